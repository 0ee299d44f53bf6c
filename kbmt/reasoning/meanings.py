"""The concepts behind UWs and behind the words of rules, by the English dictionary."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from kbmt.base.characters import fold
from kbmt.generation.localise import Localiser
from kbmt.lexicon.entry import fields_of
from kbmt.lexicon.lexicon import Lexicon
from kbmt.lexicon.names import NUMERIC_UW, SENSE_NAME
from kbmt.lexicon.reading import Sense
from kbmt.reasoning.statements import Concept
from kbmt.unl import uw as uws

COMMON = 4  # a noun also stands for its senses that are at least a quarter as frequent as its first


class Meanings:
    def __init__(self, english: Lexicon) -> None:
        self._lexicon, self._concepts = english, english.concepts
        self._localiser = Localiser(english, english, [])
        self.of_uw = cache(self._of_uw)
        self.named = cache(self._named)

    def _of_sense(self, word: str, category: str, sense: Sense | None) -> Concept:
        if sense is None:
            return Concept(word, category, frozenset([word]), uw=uws.for_text(word))
        others = self._localiser.senses(word, category) if category == "noun" else []
        top = max((other.frequency for other in others), default=0)
        common = [other.concept for other in others if top and other.frequency * COMMON >= top]
        senses = frozenset([sense.concept, *common])
        return Concept(word, category, frozenset([word]), senses, self._concepts.kinds(sense), sense.concept, sense.uw)

    def _of_uw(self, uw: str, categories: tuple[str, ...]) -> Concept:
        word, category, sense = self._localiser.understand(uw, categories)
        return self._of_sense(fold(word), category, sense)

    def _named(self, name: str) -> Concept:
        """A sense such as go.v.01 stands for itself. A bare word stands for that word, and for its class."""
        if (SENSE_NAME.fullmatch(name) or NUMERIC_UW.fullmatch(name) or "(" in name) and (
            entry := self._lexicon.wordnet_entry(name)
        ):
            found = self.of_uw(entry.uw, fields_of(entry.features)["pos"])
            return replace(found, words=frozenset(), senses=frozenset([found.sense]))
        word, senses = fold(uws.headword(name)).replace("_", " "), self._concepts.named(name)
        readings = self._lexicon.lemmas(word)
        if readings and readings[0].pos != "noun" and not self._lexicon.class_fields(name):
            return Concept(word, "", frozenset([word]), uw=word)
        kinds = self._concepts.above(senses[0]) if senses else frozenset()
        return Concept(word, "", frozenset([word]), frozenset(senses), kinds, senses[0] if senses else "", word)

    def any_of(self, names: Iterable[str]) -> Concept:
        members = [self.named(name) for name in names]
        words, senses = (frozenset().union(*(getattr(one, part) for one in members)) for part in ("words", "senses"))
        return Concept(members[0].word if members else "", "", words, senses)

    def kind(self, name: str) -> Concept:
        """As `named`, but a bare word that is no class stands for all its senses as a noun, and for a class that it leads."""
        concept = self.named(name)
        if concept.words and not self._lexicon.class_fields(name):
            senses = frozenset(sense.concept for sense in self._lexicon.english_nouns(concept.word))
            classes = map(self._concepts.named, self._lexicon.class_names())
            return replace(concept, senses=senses.union(*(one for one in classes if one[:1] == (concept.sense,))))
        return concept

    def is_known(self, name: str) -> bool:
        if SENSE_NAME.fullmatch(name):
            return self._lexicon.wordnet_entry(name) is not None
        return bool(self.named(name).senses or self._lexicon.lemmas(self.named(name).word))

    def of_name(self, name: str) -> tuple[Concept | None, str]:
        """What the dictionary says that a name names, and a person's sex."""
        reading = self._localiser.name(name)
        if reading is None:
            return None, ""
        sense = reading.senses[0]
        above = self._concepts.stated(sense) or self._concepts.parents(sense.concept)
        return self.named(above[0]) if above else None, "".join(reading.values("sex")[:1])

    def as_nouns(self, concept: Concept) -> list[Concept]:
        """The nouns that are spelled like an adjective: red is a colour."""
        return [self._of_sense(concept.word, "noun", sense) for sense in self._localiser.senses(concept.word, "noun")]

    def path(self, narrow: Concept, broad: Concept) -> list[str]:
        """The words of the concepts that lead up from one to the other, both included."""
        paths = [[narrow.sense]]
        for path in paths:
            if path[-1] in broad.senses:
                words = [(self._concepts.synset(step)[1] or [uws.headword(step)])[0] for step in path[1:]]
                return [
                    narrow.word,
                    *words[:-1],
                    broad.word if broad.category and broad.words else (words or [broad.word])[-1],
                ]
            paths += [[*path, parent] for parent in self._concepts.parents(path[-1]) if parent not in path]
        return [narrow.word, broad.word]
