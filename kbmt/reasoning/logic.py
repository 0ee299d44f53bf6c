"""The sets of knowledge_base/reasoning/logic.rules, which say how a graph is read as statements."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from kbmt.base.errors import fail
from kbmt.lexicon.lexicon import WORDNET, Lexicon
from kbmt.reasoning.meanings import Meanings
from kbmt.reasoning.rules import read_rulebook
from kbmt.reasoning.statements import Concept
from kbmt.unl.inventory import load_inventory

# For each sort that a word such as "who" asks for, the sorts that it cannot stand for.
EXCLUDED = {"being": frozenset(["thing", "value"]), "thing": frozenset(["human"])}


class Logic:
    def __init__(self, layers: list[Path]) -> None:
        self.lexicon = Lexicon(layers, WORDNET.parent.name)
        self.meanings = Meanings(self.lexicon)
        self.inventory = load_inventory(layers)
        self.book = read_rulebook(layers, self.meanings, self.inventory, fail)
        self.table = cache(self._table)
        self.kind = cache(self._kind)
        self.canonical = cache(self._canonical)
        self.labels = {label: row[0] for row in self.book.sets.get("same-relations", []) for label in row}

    def _table(self, name: str) -> dict[str, tuple[str, ...]]:
        """A set's rows by their first words. An attribute loses its @."""
        return {row[0].removeprefix("@").lower(): (*row[1:], "", "") for row in self.book.sets.get(name, [])}

    def _kind(self, name: str) -> Concept:
        """The concept that accepts any member of a set."""
        return self.meanings.any_of(row[0] for row in self.book.sets.get(name, []))

    def first(self, name: str) -> Concept:
        return self.meanings.named(self.book.sets[name][0][0] if self.book.sets.get(name) else name)

    def _canonical(self, concept: Concept) -> Concept:
        """The first of the synonyms that a concept is among."""
        for first, *others in self.book.sets.get("synonyms", []):
            head = self.meanings.named(first)
            if (
                concept.word in (head.word, *others)
                and concept.category == head.category
                or any("." in other and concept.sense in self.meanings.named(other).senses for other in others)
            ):
                return self.meanings.of_uw(head.uw, ())
        return concept

    def sort_of(self, concept: Concept) -> str:
        if not concept.kinds:
            return ""
        return next((sort for sort in ("human", "animate") if self.kind(sort).accepts(concept)), "thing")

    def is_event(self, concept: object) -> bool:
        return isinstance(concept, Concept) and concept.category == "verb" and concept.word not in self.table("states")

    def is_idle(self, word: str) -> bool:
        """It says nothing of when, where or how."""
        return any(word in self.table(name) for name in ("idle-words", "denials", "hedges"))

    def sex_of(self, concept: Concept) -> str:
        return next((sex for sex in ("male", "female") if self.kind(sex).accepts(concept)), "")
