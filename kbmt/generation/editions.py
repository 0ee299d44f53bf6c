"""Bringing other people's UNL to the form that kbmt writes, by knowledge_base/unl/equivalents.txt."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from kbmt.base.files import read_lines
from kbmt.base.folders import BUILT_IN
from kbmt.unl.graph import Graph, Node, Relation


@cache
def _equivalents() -> dict[str, str]:
    lines = (
        line.partition(";")[0].partition("=") for line in read_lines(BUILT_IN / "knowledge_base/unl/equivalents.txt")
    )
    return {foreign.strip(): own.strip() for foreign, _, own in lines if own}


def normalised(graph: Graph) -> Graph:
    """A copy of the graph, which the later phases may change."""
    table = _equivalents()
    copy = replace(
        graph, nodes=[], relations=[replace(arc, label=table.get(arc.label, arc.label)) for arc in graph.relations]
    )
    free = max((node.id for node in graph.nodes), default=0)
    for node in graph.nodes:
        uw, attributes = node.uw, []
        if uw == "00":
            uw = next(
                own
                for key, own in table.items()
                if key.startswith("00") and set(key.split(".@")[1:]) <= set(node.attributes)
            )
        for name in node.attributes:
            own = table.get("@" + name, "@" + name)
            if own.startswith("@") or node.is_scope:
                attributes.append(own[1:] if own.startswith("@") else name)
            else:
                label, _, word = own.partition(" ")
                copy.nodes.append(Node(free := free + 1, word, scope=node.scope))
                copy.relations.append(Relation(label, node.id, free, node.scope))
        copy.nodes.append(replace(node, uw=uw, attributes=tuple(attributes)))
    return copy
