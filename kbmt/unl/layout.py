"""A graph laid out as trees, for the notations that nest.

In "the man who left sings", `man` is the target of two arcs. From the entry, one of them can
only be followed backwards:

    agt(sing.@entry, man)        sing                 depth 0
    agt(leave, man)                agt> man           depth 1
                                     <agt leave       depth 2, inverse
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count

from kbmt.unl.graph import Graph, Node, Relation


@dataclass(frozen=True, slots=True)
class Step:
    """One visit. It has no relation at a root, or at the entry of the scope above it."""

    depth: int
    node: Node
    relation: Relation | None = None
    inverse: bool = False
    repeated: bool = False


def lay_out(graph: Graph) -> list[Step]:
    """Every node and every relation, depth first, following as few arcs backwards as it can."""
    nodes = {node.id: node for node in graph.nodes}
    below: dict[int, list[tuple[Relation | None, int, bool]]] = defaultdict(list)
    incoming: dict[int, list[Relation]] = defaultdict(list)
    for scope, entry in graph.scope_entries().items():
        below[scope].append((None, entry, False))
    for arc in graph.relations:
        below[arc.source].append((arc, arc.target, False))
        incoming[arc.target].append(arc)

    owner: dict[int, int | None] = {}  # each node -> the node under which it is spelled out
    # The arcs into reached nodes. The first to be followed backwards are those of a list, then those from
    # a node that nothing points at, since from there most can be reached forwards.
    waiting: list[tuple[bool, bool, int, Relation]] = []
    tickets = count()

    def reach(start: int, parent: int | None) -> None:
        owner[start] = parent
        queue = [start]
        for current in queue:
            for _, child, _ in below[current]:
                if child not in owner:
                    owner[child] = current
                    queue.append(child)
        for arc in (arc for current in queue for arc in incoming.get(current, ()) if arc.source not in owner):
            heappush(waiting, (arc.label not in ("and", "or"), arc.source in incoming, next(tickets), arc))

    for root in sorted(graph.nodes, key=lambda n: (n.scope is not None, "entry" not in n.attributes, n.id in incoming)):
        if root.id not in owner:
            reach(root.id, None)
            while waiting:
                *_, arc = heappop(waiting)
                if arc.source not in owner:
                    below[arc.source] = [item for item in below[arc.source] if item[0] is not arc]
                    below[arc.target].append((arc, arc.source, True))
                    reach(arc.source, arc.target)

    steps: list[Step] = []
    spelled: set[int] = set()
    stack: list[tuple[int, int | None, Relation | None, int, bool]]
    stack = [(0, None, None, number, False) for number in reversed(owner) if owner[number] is None]
    while stack:
        depth, parent, relation, number, inverse = stack.pop()
        repeated = number in spelled or owner[number] != parent
        steps.append(Step(depth, nodes[number], relation, inverse, repeated))
        if not repeated:
            spelled.add(number)
            stack.extend((depth + 1, number, *item) for item in reversed(below[number]))
    return steps


def draw(rows: list[tuple[int, str]]) -> list[str]:
    """Lines of a drawn tree, from (depth, label) rows in depth-first order."""
    lines = []
    continuing: list[bool] = []  # by depth: does a later sibling follow?
    for depth, label in reversed(rows):
        continuing = (continuing + [False] * (depth + 1))[: depth + 1]
        stems = "".join("│  " if more else "   " for more in continuing[1:depth])
        lines.append(stems + ("" if not depth else "├─ " if continuing[depth] else "└─ ") + label)
        continuing[depth] = True
    return lines[::-1]
