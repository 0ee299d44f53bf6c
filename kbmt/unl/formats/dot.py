"""Graphviz's DOT language, one digraph a sentence. A scope is a cluster."""

from __future__ import annotations

from kbmt.unl.formats.unl import remarks
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import Inventory


def _string(*lines: str) -> str:
    escaped = (line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines if line)
    return '"' + "\\n".join(escaped) + '"'


def write(graph: Graph, number: int, inventory: Inventory) -> list[str]:
    lines = [f"digraph s{number} {{", f"  label={_string(graph.text, *remarks(graph))};", "  labelloc=t;"]
    lines.append("  node [shape=box, style=rounded];")
    for cluster, scope in enumerate(dict.fromkeys(node.scope for node in graph.nodes)):
        members = [
            f"n{node.id} [label={_string(node.uw, ' '.join('@' + name for name in node.attributes))}"
            f"{', penwidth=2' if 'entry' in node.attributes else ''}];"
            for node in graph.nodes
            if node.scope == scope
        ]
        if scope:
            inside = [f"label={_string(':' + scope)};", "style=dashed;", *members]
            members = [f"subgraph cluster_{cluster} {{", *(f"  {line}" for line in inside), "}"]
        lines += [f"  {line}" for line in members]
    for arc in graph.relations:
        style = ", style=dashed" if arc.doubtful else ""
        lines.append(f"  n{arc.source} -> n{arc.target} [label={_string(arc.label)}{style}];")
    lines += [
        f"  n{scope} -> n{entry} [style=dashed, arrowhead=none];" for scope, entry in graph.scope_entries().items()
    ]
    return [*lines, "}"]
