"""The concept hierarchy: what is a kind of (AKO) what."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from kbmt.unl import uw as uws

if TYPE_CHECKING:
    from kbmt.lexicon.lexicon import Lexicon
    from kbmt.lexicon.reading import Sense

SENSE_NAME = re.compile(r"(.+)\.[nvar]\.\d\d")
NUMERIC_UW = re.compile(r"[1-4]\d{8}")
DIGITS = {"n": "1", "v": "2", "a": "3", "s": "3", "r": "4"}  # the first of a numeric UW, by WordNet's word class


def concept_key(concept: str) -> str:
    return "\tconcept " + concept


def _closure(start: str, step: Callable[[str], list[str]]) -> list[str]:
    """All that can be reached from `start`, depth first. Users' entries may form a cycle."""
    found: dict[str, None] = {}
    stack = [start]
    while stack:
        if (item := stack.pop()) not in found:
            found[item] = None
            stack += reversed(step(item))
    return list(found)


class Concepts:
    """A concept is a WordNet synset, known by its numeric UW, or else an entry's own UW."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._named: dict[str, tuple[str, ...]] = {}
        self._parents: dict[str, list[str]] = {}
        self._kinds: dict[str, frozenset[str]] = {}
        self._own: dict[str, Sense] = {}  # the senses behind concepts that WordNet lacks

    def forget(self) -> None:
        self._parents.clear()
        self._kinds.clear()

    def synset(self, concept: str) -> tuple[list[str], list[str], str]:
        """The parents, words and gloss of a WordNet concept."""
        wordnet = self._lexicon.wordnet
        found = wordnet.get(concept_key(concept)) if wordnet and NUMERIC_UW.fullmatch(concept) else None
        return (found[0], found[1], found[2]) if found else ([], [], "")

    def named(self, name: str) -> tuple[str, ...]:
        """The concepts that a class, a sense (dog.n.01), a UW or a plain word stands for."""
        if name not in self._named:
            self._named[name] = ()  # an entry may name itself
            names = _closure(name, lambda item: list(self._lexicon.class_fields(item).get("covers", ())))
            leaves = (item for item in names if "covers" not in self._lexicon.class_fields(item))
            self._named[name] = tuple(filter(None, map(self._concept, leaves)))
        return self._named[name]

    def _concept(self, name: str) -> str:
        if NUMERIC_UW.fullmatch(name):
            return name
        if entry := self._lexicon.wordnet_entry(name):
            return entry.concept
        word = uws.headword(name).replace("_", " ").lower()
        if not self._lexicon.has_wordnet and (entry := self._lexicon.wordnet_entry(f"{word.replace(' ', '_')}.n.01")):
            return entry.concept  # the names of concepts are English in every language
        readings = self._lexicon.lemmas(word)
        for reading in sorted(readings, key=lambda reading: reading.pos != "noun"):
            for sense in reading.senses:
                if "(" not in name or sense.uw.lower() == name.lower():
                    self._own[sense.concept] = sense
                    return sense.concept
        return ""

    def stated(self, sense: Sense) -> list[str]:
        """The concepts that an entry puts above its sense, by `ako` or else by its UW's restriction."""
        names = sense.fields.get("ako") or (
            [] if NUMERIC_UW.fullmatch(sense.concept) else [uws.broader(sense.uw).lower()]
        )
        return [concept for name in names if name for concept in self.named(name)[:1]]

    def parents(self, concept: str) -> list[str]:
        if concept not in self._parents:
            own = None if NUMERIC_UW.fullmatch(concept) else self._own.get(concept)
            self._parents[concept] = self.stated(own) if own else self.synset(concept)[0]
        return self._parents[concept]

    def above(self, concept: str) -> frozenset[str]:
        if concept not in self._kinds:
            self._kinds[concept] = frozenset(_closure(concept, self.parents))
        return self._kinds[concept]

    def kinds(self, sense: Sense) -> frozenset[str]:
        """The sense's concept and all those above it."""
        if sense.kinds is None:
            own = self.above(sense.concept) if NUMERIC_UW.fullmatch(sense.concept) else frozenset([sense.concept])
            stated = self.stated(sense)
            sense.kinds = own.union(*map(self.above, stated)) if stated else own
        return sense.kinds

    def is_a(self, sense: Sense, names: tuple[str, ...]) -> bool:
        kinds = sense.kinds or self.kinds(sense)
        for name in names:
            if not kinds.isdisjoint(self._named.get(name) or self.named(name)):
                return True
        return False
