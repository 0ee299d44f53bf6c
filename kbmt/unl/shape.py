"""A key for what a graph says, whatever its order, its ids and the names of its scopes.

Nodes are ranked by their UWs and attributes, and those that tie by the ranks of their neighbours, until all differ:

    agt(hit, car:01) mod(car:01, red) obj(hit, car:02) mod(car:02, blue)      one car is the agent, and so ranks first

The key is the graph written with those ranks. So two graphs with one key are always alike. Two that are alike can get
different keys only if nodes tie that no neighbour tells apart and that are still not interchangeable, which no tree has.
"""

from __future__ import annotations

from collections import Counter
from typing import Any

from kbmt.unl.graph import Graph

Arc = tuple[str, tuple[int, ...]]  # a label, with the ids of its source, its target and perhaps its scope


def _arcs(graph: Graph) -> list[Arc]:
    """A word that stands alone in a scope is tied to it by an arc with no label."""
    scopes = {node.uw[1:]: (node.id,) for node in graph.nodes if node.is_scope}
    arcs = [(arc.label, (arc.source, arc.target, *scopes.get(arc.scope or "", ()))) for arc in graph.relations]
    linked = {end for _, ends in arcs for end in ends[:2]}
    return arcs + [("", (node.id, *scopes.get(node.scope or "", ()))) for node in graph.nodes if node.id not in linked]


def _ranks(marks: dict[int, Any]) -> dict[int, int]:
    places = {mark: place for place, mark in enumerate(sorted(set(marks.values())))}
    return {node: places[mark] for node, mark in marks.items()}


def _by_neighbours(ranks: dict[int, int], arcs: list[Arc]) -> dict[int, int]:
    seen: dict[int, list[Any]] = {node: [] for node in ranks}
    for label, ends in arcs:
        for place, end in enumerate(ends):
            seen[end].append((label, place, tuple(ranks[other] for other in ends)))
    return _ranks({node: (rank, tuple(sorted(seen[node]))) for node, rank in ranks.items()})


def meaning_key(graph: Graph) -> object:
    words = {node.id: (":" if node.is_scope else node.uw, tuple(sorted(node.attributes))) for node in graph.nodes}
    ranks, arcs = _ranks(words), _arcs(graph)
    while tied := [rank for rank, count in Counter(ranks.values()).items() if count > 1]:
        if (finer := _by_neighbours(ranks, arcs)) == ranks:  # any one of the first that tie may go ahead
            least = min(tied)
            first = next(node for node, rank in ranks.items() if rank == least)
            finer = _ranks({node: (rank, node != first) for node, rank in ranks.items()})
        ranks = finer
    ranked = sorted((label, tuple(ranks[end] for end in ends)) for label, ends in arcs)
    return tuple(words[node] for node in sorted(words, key=ranks.__getitem__)), tuple(ranked)
