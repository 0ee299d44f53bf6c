"""Whether a graph is well-formed UNL."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from kbmt.base.errors import did_you_mean
from kbmt.unl.graph import Graph, Node
from kbmt.unl.inventory import Inventory


def pieces(graph: Graph) -> list[list[Node]]:
    """The connected parts of a graph. A scope is connected to its entry."""
    nodes = {node.id: node for node in graph.nodes}
    neighbours = defaultdict(list)
    for one, other in [*((arc.source, arc.target) for arc in graph.relations), *graph.scope_entries().items()]:
        neighbours[one].append(other)
        neighbours[other].append(one)
    found = []
    for start in list(nodes):
        if start in nodes:
            found.append([nodes.pop(start)])
            for node in found[-1]:
                found[-1] += [nodes.pop(near) for near in dict.fromkeys(neighbours[node.id]) if near in nodes]
    return found


def _scope_problems(graph: Graph) -> Iterator[str]:
    used = {node.uw[1:]: node.scope for node in graph.nodes if node.is_scope}
    entries: dict[str | None, list[str]] = defaultdict(list)
    for node in graph.nodes:
        if "entry" in node.attributes:
            entries[node.scope].append(node.uw)
    defined = dict.fromkeys([*entries, *(arc.scope for arc in graph.relations)])
    for scope in defined:
        if len(entries[scope]) != 1:
            which = f"{len(entries[scope])} entries: {', '.join(entries[scope])}" if entries[scope] else "no @entry"
            yield f"{f'scope :{scope}' if scope else 'the graph'} has {which}"
        if scope and scope not in used:
            yield f"scope :{scope} is defined but never used"
    for scope in used:
        around = [scope]
        while (outer := used.get(around[-1])) and outer not in around:
            around.append(outer)
        if scope not in defined:
            yield f"scope :{scope} is used but never defined"
        elif outer == scope:
            yield f"scope :{scope} lies inside itself"


def problems(graph: Graph, inventory: Inventory) -> list[str]:
    if not graph.nodes:
        return ["the graph is empty"]
    found = list(_scope_problems(graph))
    if len(parts := pieces(graph)) > 1:
        found.append(
            f"the graph is not connected: it has {len(parts)} parts, at {', '.join(p[0].uw for p in parts[:6])}"
        )
    for label, unmapped in {
        a.label: a.is_unmapped for a in graph.relations if a.label not in inventory.relations
    }.items():
        if unmapped:
            how = f'a project gives it one by (case {label.upper()} "meaning" (relation …))'
            found.append(f"the case {label.upper()} has no UNL relation; {how}")
        else:
            found.append(f"unknown relation {label}{did_you_mean(label, inventory.relations)}")
    for name in dict.fromkeys(a for node in graph.nodes for a in node.attributes if a not in inventory.attributes):
        found.append(f"unknown attribute @{name}{did_you_mean('@' + name, ('@' + a for a in inventory.attributes))}")
    return found
