"""A project's entries that can never be used, and those whose place in the hierarchy is in doubt."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from kbmt.analysis.analyzer import Analyzer
from kbmt.base.characters import fold
from kbmt.base.errors import KbmtError
from kbmt.engine.language.stages import STAGES
from kbmt.engine.structure.multiword import multiwords
from kbmt.lexicon.entry import OWN_TERM, Entry, fields_of
from kbmt.lexicon.lexicon import Lexicon
from kbmt.lexicon.reading import Reading, Sense
from kbmt.notations.shared.entries import Problem
from kbmt.unl.uw import broader

_SHOWN, _GLOSS = 3, 50  # senses, and letters of each one's gloss


def _is_of(entry: Entry, sense: Sense) -> bool:
    return any((one.line, Path(one.path).name) == (entry.line, Path(entry.path).name) for one in sense.entries)


class TermChecker:
    """`lexicon` has read what it could of the files."""

    def __init__(self, lexicon: Lexicon, layers: list[Path], language: str) -> None:
        self._lexicon, self._layers, self._language = lexicon, layers, language

    @cached_property
    def _analyzer(self) -> Analyzer | None:
        try:
            return Analyzer(self._language, self._layers[1:])
        except KbmtError:  # it is reported where it stands
            return None

    def _own(self, entry: Entry) -> list[tuple[Reading, Sense]]:
        readings = self._lexicon.lemmas(entry.key)
        return [(r, sense) for r in readings for sense in r.senses if sense.rank[0] > 0 and _is_of(entry, sense)]

    def __call__(self, entry: Entry) -> list[Problem]:
        return [*self._doubts(entry), *self._losses(entry)]

    def _doubts(self, entry: Entry) -> Iterator[Problem]:
        concepts = self._lexicon.concepts
        names = fields_of(entry.features).get("ako") or tuple(filter(None, [broader(entry.uw).lower()]))
        for _, sense in self._own(entry)[:1] if names else ():
            for name in names if sense.name is None else ():
                if (found := concepts.candidates(name, sense)[:_SHOWN])[1:]:
                    first, *others = (
                        f"{one.name} ({concepts.synset(one.concept)[2][:_GLOSS].strip()})" for one in found
                    )
                    meant = f"{name} is taken as {first}, but may be {' or '.join(others)}"
                    yield f"{meant}; say which, as in ako={found[0].name}", name

    def _why_lost(self, entry: Entry, analyzer: Analyzer) -> str:
        """The headword is analysed by itself, as far as its words."""
        for text in dict.fromkeys([entry.headword, f"{entry.headword} ."]):
            sentence = analyzer._analyze(text, STAGES[0], None)._sentence
            first = sentence.chain.start.next
            cohorts = [first.cohort, *(cohort for _, cohort in multiwords(sentence.lexicon, first))]
            if any(_is_of(entry, sense) for cohort in cohorts for r in cohort.readings for sense in r.senses):
                return ""
        analysis = analyzer.analyze(entry.headword, lines=True, stop_after=STAGES[0], trace="rules")[0]
        words = " | ".join(node.text for node in analysis._sentence.chain)
        rules = ", ".join(dict.fromkeys(event.rule for event in analysis.trace if event.rule))
        return f"the text is read as {words}" + (f", by {rules}" if rules else "")

    def _losses(self, entry: Entry) -> Iterator[Problem]:
        """A word that is plain and new cannot be lost, so a large dictionary is not analysed word by word."""
        if not entry.headword or "particle" in dict(entry.features) or entry.parts or not (own := self._own(entry)):
            return
        reading = own[0][0]
        is_plain = (
            entry.headword.isalpha()
            and entry.headword.islower()
            and self._lexicon.lemmas(fold(entry.headword)) == (reading,)
        )
        if (
            OWN_TERM in reading.tags
            and not is_plain
            and self._analyzer
            and (why := self._why_lost(entry, self._analyzer))
        ):
            yield f"this entry is never used: {why}", ""
