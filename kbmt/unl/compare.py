"""What an example expects of a graph, and how a graph differs from it."""

from __future__ import annotations

from kbmt.unl.formats.unl import labels
from kbmt.unl.graph import Graph, Node
from kbmt.unl.uw import headword

Statement = tuple[str, Node, Node | None]  # a relation with its scope, or "" and a lone word


def _statements(graph: Graph, every_node: bool = False) -> list[Statement]:
    nodes = {node.id: node for node in graph.nodes}
    linked = {end for arc in graph.relations for end in (arc.source, arc.target)}
    found: list[Statement] = [
        (arc.label + (f":{arc.scope}" if arc.scope else ""), nodes[arc.source], nodes[arc.target])
        for arc in graph.relations
    ]
    return found + [("", node, None) for node in graph.nodes if every_node or node.id not in linked]


def _same_node(wanted: Node | None, found: Node | None, exact: bool) -> bool:
    """A UW without restrictions stands for any sense of its headword."""
    if wanted is None or found is None:
        return wanted is found
    if wanted.uw != found.uw and not ("(" not in wanted.uw and wanted.uw.casefold() == headword(found.uw).casefold()):
        return False
    return set(wanted.attributes) == set(found.attributes) if exact else set(wanted.attributes) <= set(found.attributes)


def _same(wanted: Statement, found: Statement, exact: bool) -> bool:
    label = found[0] if exact or ":" in wanted[0] else found[0].partition(":")[0]
    return wanted[0] == label and _same_node(wanted[1], found[1], exact) and _same_node(wanted[2], found[2], exact)


def _written(graph: Graph, statements: list[Statement]) -> list[str]:
    names = labels(graph)
    return [f"{label}({names[a.id]}, {names[b.id]})" if b else names[a.id] for label, a, b in statements]


def missing(expected: Graph, actual: Graph) -> list[str]:
    """The relations and words of `expected` that `actual` lacks. It may have more of them, and more attributes."""
    offered = _statements(actual, every_node=True)
    return _written(expected, [s for s in _statements(expected) if not any(_same(s, o, False) for o in offered)])


def differences(expected: Graph, actual: Graph) -> tuple[list[str], list[str]]:
    """The relations and lone words that `actual` has lost, and those that it has gained."""
    lost, gained = [], _statements(actual)
    for statement in sorted(_statements(expected), key=lambda s: -sum("(" in n.uw for n in s[1:] if n)):
        twin = next((other for other in gained if _same(statement, other, True)), None)
        if twin:
            gained = [other for other in gained if other is not twin]
        else:
            lost.append(statement)
    return _written(expected, lost), _written(actual, gained)
