"""How sure each relation of a graph is, from the ratings that rules gave to the links of the syntax tree."""

from __future__ import annotations

from kbmt.analysis.words.syntax import Syntax
from kbmt.engine.structure.sentence import Node
from kbmt.unl.formats.unl import statement
from kbmt.unl.graph import Graph

LEAST, MOST = 0.01, 0.99  # nothing is certain


def _path(syntax: Syntax, node: Node | None) -> list[Node]:
    """From a node up to its root, as the syntax left them. A scope that was made later stands for its first node."""
    while node and node not in syntax.states and node.inner:
        node = node.first
    path = []
    while node and node in syntax.states:
        path.append(node)
        node = syntax.states[node][0]
    return path


def _confidence(syntax: Syntax, trust: dict[Node, float], one: Node, other: Node) -> float | None:
    """A relation rests on the links between its ends: the subject of an adjective on two, by way of the copula. They mostly
    stand or fall together, so it is as sure as the weakest."""
    first, second = _path(syntax, one), _path(syntax, other)
    while first and second and first[-1] is second[-1]:
        first.pop()
        second.pop()
    rated = [trust[node] for node in first + second if node in trust]
    return min(MOST, max(LEAST, round(min(rated), 2))) if rated else None


def rate_relations(graph: Graph, ids: dict[Node, int], syntax: Syntax, trust: dict[Node, float]) -> None:
    if not trust:
        return
    nodes = {number: node for node, number in ids.items()}
    for relation in graph.relations:
        relation.confidence = _confidence(syntax, trust, nodes[relation.source], nodes[relation.target])


def doubt(graph: Graph, least: float, leave_out: bool) -> None:
    """Mark the relations that are less sure than `least`, or take them out and say so. One with no rating is in doubt."""
    for relation in graph.relations:
        relation.doubtful = (relation.confidence or 0) < least
    if leave_out and (gone := [statement(graph, relation) for relation in graph.relations if relation.doubtful]):
        graph.relations = [relation for relation in graph.relations if not relation.doubtful]
        graph.incomplete = "; ".join(filter(None, [graph.incomplete, f"left out as doubtful: {', '.join(gone)}"]))
