"""The graph drawn as a tree, for reading on a terminal."""

from __future__ import annotations

from kbmt.unl.formats.unl import labels, remarks
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import Inventory
from kbmt.unl.layout import draw, lay_out


def write(graph: Graph, number: int, inventory: Inventory) -> list[str]:
    written = labels(graph)
    rows = []
    for step in lay_out(graph):
        case = f"{step.relation.label}{'-of' if step.inverse else ''} " if step.relation else ""
        rows.append((step.depth, case + written[step.node.id] + (" (same)" if step.repeated else "")))
    return [graph.text, *remarks(graph), *draw(rows), ""]
