"""Scoring graphs against a reference, as the UNL community does. docs/unl.md gives the method."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from kbmt.unl.graph import Graph
from kbmt.unl.uw import identity
from kbmt.unl.validation import pieces

TOLERATED = 0.3  # a correct graph has every discrepancy below this
_WEIGHTS = (3, 2, 1)  # of relations, UWs and attributes
_IGNORED = ("def", "indef")

Items = Counter[tuple[str, ...]]


def _items(graph: Graph) -> tuple[Items, Items, Items]:
    """Relations, UWs and attributes. A scope is ignored by letting its entry stand for it."""
    names = {node.id: identity(node.uw, node.attributes) for node in graph.nodes}
    entries = graph.scope_entries()

    def word(number: int) -> int:
        for _ in entries:
            number = entries.get(number, number)
        return number

    arcs = [(arc.label, word(arc.source), word(arc.target)) for arc in graph.relations]
    roles = {(role, number) for _, *ends in arcs for role, number in zip(("source", "target"), ends, strict=True)}
    linked = {number for _, number in roles}
    roles |= {("alone", node.id) for node in graph.nodes if node.id not in linked and not node.is_scope}
    marks = {
        (word(node.id), name)
        for node in graph.nodes
        for name in node.attributes
        if name not in _IGNORED and not (name == "entry" and node.scope)
    }
    return (
        Counter((label, names[source], names[target]) for label, source, target in arcs),
        Counter((role, names[number]) for role, number in roles),
        Counter((names[number], name) for number, name in marks),
    )


def _ratio(part: float, whole: float) -> float:
    return part / whole if whole else 0.0


@dataclass
class Score:
    expected: int = 0
    returned: int = 0
    correct: int = 0
    shared_relations: int = 0
    all_relations: int = 0  # on both sides

    def add(self, expected: Graph, actual: Graph) -> None:
        pairs = list(zip(_items(expected), _items(actual), strict=True))
        wrong = [((one - other) + (other - one)).total() for one, other in pairs]
        sizes = [one.total() + other.total() for one, other in pairs]
        overall = _ratio(*(sum(w * n for w, n in zip(_WEIGHTS, counts, strict=True)) for counts in (wrong, sizes)))
        returned = len(pieces(actual)) == 1 and actual.complete and not actual.unknown
        self.expected += 1
        self.returned += returned
        self.correct += returned and max(_ratio(wrong[0], sizes[0]), _ratio(wrong[1], sizes[1]), overall) < TOLERATED
        self.shared_relations += (sizes[0] - wrong[0]) // 2
        self.all_relations += sizes[0]

    def figures(self) -> dict[str, float]:
        precision, recall = _ratio(self.correct, self.returned), _ratio(self.correct, self.expected)
        return {
            "expected": self.expected,
            "returned": self.returned,
            "correct": self.correct,
            "precision": precision,
            "recall": recall,
            "f-measure": _ratio(2 * precision * recall, precision + recall),
            "relation-f1": _ratio(2 * self.shared_relations, self.all_relations) if self.all_relations else 1.0,
        }
