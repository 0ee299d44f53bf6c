"""The concept hierarchy: what is a kind of (AKO) what."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, Protocol

from kbmt.lexicon.entry import Entry
from kbmt.lexicon.names import NUMERIC_UW, SENSE_NAME, concept_key
from kbmt.lexicon.reading import Fields, Reading, Sense
from kbmt.lexicon.store import Store
from kbmt.lexicon.subjects import AREA, Subjects
from kbmt.unl import uw as uws

CLEAR: Final = 4  # a sense is plainly meant as a kind if it has so many times the kinds of any other


class Vocabulary(Protocol):
    """What the hierarchy asks of a lexicon, to find the concept behind a name."""

    wordnet: Store
    has_wordnet: bool
    subjects: Subjects

    def lemmas(self, key: str) -> tuple[Reading, ...]: ...
    def class_fields(self, name: str) -> Fields: ...
    def wordnet_entry(self, name: str) -> Entry | None: ...
    def english_nouns(self, word: str) -> tuple[Sense, ...]: ...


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

    def __init__(self, lexicon: Vocabulary) -> None:
        self._lexicon = lexicon
        self._named: dict[str, tuple[str, ...]] = {}
        self._wanted: dict[tuple[str, ...], frozenset[str]] = {}
        self._parents: dict[str, list[str]] = {}
        self._kinds: dict[str, frozenset[str]] = {}
        self._own: dict[str, Sense] = {}  # the senses behind concepts that WordNet lacks

    def forget(self) -> None:
        self._wanted.clear()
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

    def _size(self, concept: str) -> int:
        found = self._lexicon.wordnet.get(concept_key(concept)) if NUMERIC_UW.fullmatch(concept) else None
        return found[3] if found else 0

    def plausible(self, word: str, below: str) -> list[Sense]:
        """The senses in which a noun may be meant as what `below` is a kind of, the likeliest first.

        A project's own sense is meant, then one that is above the last word of `below` (a hex bolt is a bolt), then one
        of the project's subject or of another word's (a fan guard is no sentry). Among those that are left, it is the one
        that has the most kinds.
        """
        lexicon, head = self._lexicon, below.rpartition(" ")[2]
        senses = lexicon.english_nouns(word)
        if own := [sense for sense in senses if sense.rank[0] > 0]:
            return own[:1]
        heads = [s.concept for s in lexicon.english_nouns(head) if head != word and NUMERIC_UW.fullmatch(s.concept)]
        senses = tuple(sense for sense in senses if any(sense.concept in self.above(one) for one in heads)) or senses
        if senses[1:] and lexicon.subjects.always:
            senses = lexicon.subjects.among(senses, lexicon.subjects.always) or senses
        elif senses[1:]:
            others = (sense for other in below.split() if other != word for sense in lexicon.english_nouns(other))
            areas = tuple(area for sense in others for area in sense.fields.get(AREA, ()))
            senses = tuple(sense for sense in senses if lexicon.subjects.states(sense, areas)) or senses
        sizes = {sense: self._size(sense.concept) for sense in senses}
        ranked = sorted(senses, key=lambda sense: -sizes[sense])
        return [sense for sense in ranked if sense is ranked[0] or (sizes[sense] + 1) * CLEAR > sizes[ranked[0]] + 1]

    def candidates(self, name: str, sense: Sense) -> list[Sense]:
        """What the name of a kind may mean in a noun's entry, if it is a plain word."""
        plain = "(" not in name and not SENSE_NAME.fullmatch(name) and not self._lexicon.class_fields(name)
        is_noun = sense.fields.get("pos", ("noun",)) == ("noun",)
        found = self.plausible(name.replace("_", " "), uws.headword(sense.uw).lower()) if plain and is_noun else []
        return [one for one in found if one.concept != sense.concept]

    def _kind(self, name: str, sense: Sense) -> str:
        if not (found := self.candidates(name, sense)):
            return next(iter(self.named(name)), "")
        self._own.setdefault(found[0].concept, found[0])
        return found[0].concept

    def stated(self, sense: Sense) -> list[str]:
        """The concepts that an entry puts above its sense, by `ako` or else by its UW's restriction."""
        if names := sense.fields.get("ako"):  # a name that no concept has is a kind of its own
            return [self._kind(name, sense) or name for name in names]
        above = "" if NUMERIC_UW.fullmatch(sense.concept) else uws.broader(sense.uw).lower()
        return [kind] if above and (kind := self._kind(above, sense)) else []

    def parents(self, concept: str) -> list[str]:
        if concept not in self._parents:
            own = None if NUMERIC_UW.fullmatch(concept) else self._own.get(concept)
            self._parents[concept] = self.stated(own) if own else self.synset(concept)[0]
        return self._parents[concept]

    def above(self, concept: str) -> frozenset[str]:
        kinds = self._kinds.get(concept)
        if kinds is None:
            found, stack = {concept}, [concept]
            while stack:
                for parent in self.parents(stack.pop()):
                    if (known := self._kinds.get(parent)) is not None:
                        found |= known
                    elif parent not in found:
                        found.add(parent)
                        stack.append(parent)
            kinds = self._kinds[concept] = frozenset(found)
        return kinds

    def kinds(self, sense: Sense) -> frozenset[str]:
        """The sense's concept and all those above it."""
        if sense.kinds is None:
            own = self.above(sense.concept) if NUMERIC_UW.fullmatch(sense.concept) else frozenset([sense.concept])
            stated = self.stated(sense)
            sense.kinds = own.union(*map(self.above, stated)) if stated else own
        return sense.kinds

    def is_a(self, sense: Sense, names: tuple[str, ...]) -> bool:
        kinds, wanted = self.kinds(sense), self._wanted.get(names)
        if wanted is None:
            wanted = frozenset([concept for name in names for concept in self.named(name) or (name,)])
            self._wanted[names] = wanted
        return not kinds.isdisjoint(wanted)
