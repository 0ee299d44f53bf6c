"""Counts over the graphs of a document."""

from __future__ import annotations

from collections import Counter

from kbmt.unl.graph import Graph


def count(graphs: list[Graph]) -> tuple[dict[str, int], dict[str, Counter[str]]]:
    """The totals, and how often each relation, attribute and UW occurs."""
    nodes = [node for graph in graphs for node in graph.nodes]
    tallies = {
        "relations": Counter(arc.label for graph in graphs for arc in graph.relations),
        "attributes": Counter("@" + name for node in nodes for name in node.attributes),
        "UWs": Counter(node.uw for node in nodes if not node.is_scope),
    }
    totals = {
        "sentences": len(graphs),
        "incomplete": sum(not graph.complete for graph in graphs),
        "nodes": tallies["UWs"].total(),
        "distinct UWs": len(tallies["UWs"]),
        "scopes": sum(node.is_scope for node in nodes),
        "relations": tallies["relations"].total(),
        "attributes": tallies["attributes"].total(),
    }
    return totals, tallies
