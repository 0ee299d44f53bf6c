"""Finding the words of a language for a UW, or for the nearest UW that it has words for.

The search widens step by step: the UW itself; its synonyms; the other senses of its headword, the
nearest in the hierarchy first; and the concepts just above it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import PurePath

from kbmt.base.characters import fold
from kbmt.lexicon.entry import fields_of
from kbmt.lexicon.lexicon import REMEMBERED, Lexicon
from kbmt.lexicon.names import NUMERIC_UW
from kbmt.lexicon.reading import Reading, Sense
from kbmt.unl import uw as uws
from kbmt.unl.graph import Graph, Node

BROADER = 2  # steps up the hierarchy that the substitute for a noun may lie; a verb's lies one
SPECIFIC = 7  # concepts above a noun, at least, for it to say anything: "bird" does, and "quality" does not
_OPEN = ("noun", "verb", "adj", "adv")
# UNL's own names for the word classes, as other people's restrictions use them.
_CLASSES = {"do": "verb", "occur": "verb", "be": "verb", "act": "verb", "thing": "noun", "how": "adv"} | {
    c: c for c in _OPEN
}


@dataclass(frozen=True)
class Equivalents:
    """`uw` is the one that the readings express. With no readings, the headword passes through."""

    uw: str
    category: str
    readings: tuple[Reading, ...] = ()


def likely_categories(node: Node, graph: Graph) -> tuple[str, ...]:
    """The word classes that a node's restrictions and its place in the graph suggest, likeliest first."""
    stated = [
        _CLASSES[word]
        for word in re.findall(r">(\w+)", node.uw.partition(",")[0].partition("(agt")[0])
        if word in _CLASSES
    ]
    out = {arc.label for arc in graph.relations if arc.source == node.id}
    into = {arc.label for arc in graph.relations if arc.target == node.id}
    if {"def", "indef", "pl"} & set(node.attributes):
        first = ["noun"]
    elif out & {"agt", "obj", "gol"}:
        first = ["verb", "adj"]
    elif "aoj" in out or into == {"mod"}:
        first = ["adj", "verb"] if "aoj" in out else ["adj"]
    elif into & {"man", "tim"}:
        first = ["adv", "adj"] if "man" in into else ["adv"]
    else:
        acts = node.scope and any(
            a.label == "agt" and n.uw == f":{node.scope}"
            for n in graph.nodes
            for a in graph.relations
            if a.source == n.id
        )
        first = ["verb"] if acts or {"past", "future", "imperative", "progress"} & set(node.attributes) else []
    return tuple(dict.fromkeys([*stated[-1:], *first, *_OPEN]))


class Localiser:
    """`english` is the lexicon in which UWs have their meanings, and `first` names preferred files."""

    def __init__(self, lexicon: Lexicon, english: Lexicon, first: list[str]) -> None:
        self._lexicon, self._english, self._first = lexicon, english, first
        self.exact = lru_cache(maxsize=REMEMBERED)(self._exact)
        self.nearest = lru_cache(maxsize=REMEMBERED)(self._nearest)

    def _priority(self, reading: Reading, word: str) -> tuple[object, ...]:
        sense = reading.senses[0]
        entry, name = sense.entries[0], PurePath(sense.entries[0].path).name
        preferred = self._first.index(name) if name in self._first else len(self._first)
        variant = self._lexicon.has_wordnet and reading.lemma != word
        return preferred, -sense.rank[0], variant, -sense.rank[1], -sense.frequency, entry.path, entry.line

    def _readings(self, words: list[str], uw: str, concept: str) -> tuple[Reading, ...]:
        """Those with this UW or, for a synonym, this concept; each narrowed to that sense, best first."""
        found = [
            reading.only(sense)
            for reading in dict.fromkeys(r for word in words for r in self._lexicon.expressing(fold(word)))
            for sense in reading.senses
            if sense.uw == uw or (concept and sense.concept == concept)
        ]
        return tuple(sorted(found, key=lambda reading: self._priority(reading, words[0])))

    def _synonyms(self, concept: str) -> tuple[Reading, ...]:
        words = self._english.concepts.synset(concept)[1]
        return self._readings([*words, concept], "", concept) if words else ()

    def _exact(self, uw: str) -> Equivalents | None:
        entry = self._english.wordnet_entry(uw) if "(" in uw or NUMERIC_UW.fullmatch(uw) else None
        readings = self._readings([uws.headword(entry.uw if entry else uw)], entry.uw if entry else uw, "")
        if entry:
            synonyms = self._synonyms(entry.concept)
            # A project's word for the concept outranks a built-in word for this very UW.
            both = [
                *readings,
                *(r for r in synonyms if r.senses[0].uw != entry.uw and (r.senses[0].rank[0] or not readings)),
            ]
            readings = tuple(sorted(both, key=lambda reading: self._priority(reading, entry.headword)[:2]))
        return Equivalents(uw, readings[0].pos, readings) if readings else None

    def name(self, text: str) -> Reading | None:
        """What the English dictionary knows of a name: what it names, and a person's sex."""
        return next((reading for reading in self._english.lemmas(fold(text)) if "proper" in reading.tags), None)

    def senses(self, word: str, category: str) -> list[Sense]:
        readings = [r for r in self._english.lemmas(fold(word)) if r.pos == category and "proper" not in r.tags]
        return [sense for reading in readings for sense in reading.senses]

    def understand(self, uw: str, categories: tuple[str, ...]) -> tuple[str, str, Sense | None]:
        """The headword, the word class and the English sense that a UW most likely means."""
        entry = self._english.wordnet_entry(uw)
        word = entry.headword if entry else uws.headword(uw)
        restrictions = tuple(name.strip().lower() for name in re.findall(r"(?:icl|iof|equ)>([^(),>]+)", uw))
        for category in fields_of(entry.features)["pos"] if entry else categories:
            if senses := self.senses(word, category):
                known = [s for s in senses if s.uw == (entry.uw if entry else uw)]
                fitting = [s for s in senses if self._english.concepts.is_a(s, restrictions)] if not known else []
                return word, category, (known or fitting or senses)[0]
        return word, categories[0] if categories else "", None

    def _candidates(self, word: str, category: str, sense: Sense) -> Iterator[tuple[str, tuple[Reading, ...]]]:
        concepts = self._english.concepts
        kinds = concepts.kinds(sense)
        # Senses of one word that share more of their ancestry are nearer; otherwise the commoner is.
        for other in sorted(
            self.senses(word, category), key=lambda s: (s is not sense, -len(kinds & concepts.kinds(s)) // 3)
        ):
            found = self.exact(other.uw)
            yield other.uw, found.readings if found else ()
        above = concepts.stated(sense) or concepts.parents(sense.concept)
        for _ in range(BROADER if category == "noun" else 1):
            for concept in above:
                readings = self._synonyms(concept)
                if readings and category == "noun" and len(concepts.kinds(readings[0].senses[0])) < SPECIFIC:
                    continue
                yield readings[0].senses[0].uw if readings else "", readings
            above = [parent for concept in above for parent in concepts.parents(concept)]

    def _nearest(self, uw: str, categories: tuple[str, ...]) -> Equivalents:
        word, category, sense = self.understand(uw, categories)
        if "(" in uw and (bare := self.exact(word)):  # he(icl>person) is he
            return bare
        for near, readings in self._candidates(word, category, sense) if sense else ():
            if readings:
                return Equivalents(near, readings[0].pos, readings)
        return Equivalents(word, category)
