"""A graph as linked parts, with its scopes opened and its concepts looked up."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from kbmt.base.characters import fold
from kbmt.generation.editions import normalised
from kbmt.generation.localise import likely_categories
from kbmt.reasoning.logic import Logic
from kbmt.reasoning.statements import Concept
from kbmt.unl import uw as uws
from kbmt.unl.graph import Graph

JOINERS = ("and", "or")
_NUMBER = re.compile(r"-?\d{1,8}(\.\d+)?")


class Link(NamedTuple):
    label: str
    part: Part
    written: str  # the label before same-relations were merged
    feature: str
    confidence: float | None = None


@dataclass(eq=False)
class Part:
    uw: str
    word: str
    concept: Concept
    attributes: frozenset[str]
    order: int
    id: int = 0  # of its node
    scoped: bool = False  # it stood for a whole scope
    out: list[Link] = field(default_factory=list)
    into: list[Link] = field(default_factory=list)

    @property
    def is_name(self) -> bool:
        return self.uw.startswith('"')

    @property
    def number(self) -> float | None:
        return float(self.word) if _NUMBER.fullmatch(self.word) else None

    def below(self, *labels: str) -> list[Part]:
        return [link.part for link in self.out if link.label in labels]

    def members(self) -> tuple[list[Part], str]:
        """The list that it belongs to, in the order of the text, and the relation that joins that list."""
        found, joiner = [self], JOINERS[0]
        for part in found:
            for link in (*part.out, *part.into):
                if link.label in JOINERS and link.part not in found:
                    found.append(link.part)
                    joiner = link.label if link.label != JOINERS[0] else joiner
        return sorted(found, key=lambda part: part.order) if found[1:] else found, joiner


def parts_of(source: Graph, logic: Logic) -> tuple[Part | None, list[Part]]:
    """The entry, and all the parts. What is said of a scope is said of each member of the list in it."""
    graph, parts = normalised(source), {}
    for node in (node for node in graph.nodes if not node.is_scope):
        word = fold(uws.headword(node.uw))
        if node.uw.startswith('"'):
            concept = Concept(word, "name")
        else:
            concept = logic.canonical(
                logic.meanings.of_uw(node.uw, () if node.sense else likely_categories(node, graph))
            )
        order = node.span[0] if node.span else node.id if not source.nodes[0].span else -1
        parts[node.id] = Part(
            node.uw,
            word if "(" not in node.uw and not word.isdigit() or not concept.sense else concept.word,
            concept,
            frozenset(node.attributes) - {"entry"},
            order,
            node.id,
        )
    entries = graph.scope_entries()

    def inner(number: int) -> Part | None:
        for _ in entries:
            number = entries.get(number, number)
        return parts.get(number)

    for arc in sorted(graph.relations, key=lambda arc: arc.label not in JOINERS):
        head, depender = inner(arc.source), inner(arc.target)
        if head and depender and head is not depender:
            for one in head.members()[0] if arc.source in entries and arc.label not in JOINERS else [head]:
                label, feature = logic.labels.get(arc.label, arc.label), arc.feature or ""
                one.out.append(Link(label, depender, arc.label, feature, arc.confidence))
                depender.into.append(Link(label, one, arc.label, feature, arc.confidence))
    for node in graph.nodes:
        if node.is_scope and (part := inner(node.id)):
            for member in part.members()[0]:
                member.attributes |= frozenset(node.attributes) - {"entry"}
                member.scoped = True
    entry = next((node.id for node in graph.nodes if node.scope is None and "entry" in node.attributes), 0)
    return inner(entry), list(parts.values())
