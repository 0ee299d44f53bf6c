"""The readings that a word still has."""

from __future__ import annotations

from typing import Any, Final

from kbmt.engine.structure.bits import BITS, assign, bits_of_reading, keep, memory
from kbmt.engine.structure.profiles import Profile, profile_of
from kbmt.lexicon.reading import Reading

AMBIGUOUS: Final = "ambiguous"  # the feature of a node with more than one reading
_AMBIGUOUS: Final = assign([AMBIGUOUS])
_ALTERNATIVES: Final = memory()


def _alternatives(features: frozenset[str]) -> tuple[frozenset[str], ...]:
    found: tuple[frozenset[str], ...] | None = _ALTERNATIVES.get(features)
    if found is None:
        found = tuple([frozenset(feature.split("&")) for feature in features if "&" in feature[1:-1]])
        keep(_ALTERNATIVES, features, found)
    return found


def _meets(tags: frozenset[str], features: frozenset[str], alternatives: tuple[frozenset[str], ...]) -> bool:
    return not tags.isdisjoint(features) or any(all_of <= tags for all_of in alternatives)


def satisfies(tags: frozenset[str], features: frozenset[str]) -> bool:
    """Whether `tags` hold one of `features`, where `a&b` asks for both."""
    return _meets(tags, features, _alternatives(features))


def _bits(reading: Reading) -> int:
    if reading.bits_known != len(BITS):
        reading.bits, reading.bits_known = bits_of_reading(reading.tags), len(BITS)
    return reading.bits


class Cohort:
    """Readings, likeliest first. All the occurrences of a word share one, so it remembers its subsets."""

    def __init__(self, readings: tuple[Reading, ...] = (), profile: Profile | None = None) -> None:
        self.readings: Final = readings
        if profile is None:
            bits = _AMBIGUOUS if len(readings) > 1 else 0
            for reading in readings:
                bits |= _bits(reading)
            profile = profile_of(bits)
        self.profile: Final[Profile] = profile
        self.memory: Final[dict[object, Any]] = {}  # subsets, and what the functions that choose senses made of it
        self._spellings: tuple[tuple[str, Reading], ...] | None = None
        self._with: Final[dict[frozenset[str], Cohort]] = {}
        self._without: Final[dict[frozenset[str], Cohort]] = {}

    @property
    def tags(self) -> frozenset[str]:
        readings = self.readings
        return readings[0].tags if len(readings) == 1 else frozenset[str]().union(*[r.tags for r in readings])

    @property
    def spellings(self) -> tuple[tuple[str, Reading], ...]:
        """The lemma of each inflected reading: a word's other spellings within a longer entry."""
        if self._spellings is None:
            self._spellings = tuple([(r.lemma.lower(), r) for r in self.readings if "base" not in r.form])
        return self._spellings

    def has(self, tag: str) -> bool:
        return any(tag in reading.tags for reading in self.readings)

    def _subset(self, features: frozenset[str], wanted: bool) -> Cohort:
        alternatives = _alternatives(features)
        if len(self.readings) == 1:
            return self if _meets(self.readings[0].tags, features, alternatives) == wanted else NO_READINGS
        kept = [reading for reading in self.readings if _meets(reading.tags, features, alternatives) == wanted]
        return self if len(kept) == len(self.readings) else self.only(tuple(kept)) if kept else NO_READINGS

    def only(self, readings: tuple[Reading, ...]) -> Cohort:
        """The one cohort of these, which are some of its own."""
        return self.recall(readings) or self.note(readings, Cohort(readings))

    def by_category(self) -> list[Cohort]:
        categories: list[frozenset[str]] | None = self.memory.get(None)
        if categories is None:
            found = dict.fromkeys([reading.pos for reading in self.readings])
            categories = self.memory[None] = [frozenset([f"pos={pos}"]) for pos in found]
        return [self.having(category) for category in categories]

    def recall(self, question: object) -> Cohort | None:
        found: Cohort | None = self.memory.get(question)
        return self if found is _ITSELF else found

    def note(self, question: object, answer: Cohort) -> Cohort:
        self.memory[question] = _ITSELF if answer is self else answer
        return answer

    def _sifted(self, known: dict[frozenset[str], Cohort], features: frozenset[str], wanted: bool) -> Cohort:
        if not self.readings:  # nor would the questions put to it ever be forgotten
            return self
        subset = known.get(features)
        if subset is None:
            subset = self._subset(features, wanted)
            known[features] = _ITSELF if subset is self else subset
        return self if subset is _ITSELF else subset

    def having(self, features: frozenset[str]) -> Cohort:
        return self._sifted(self._with, features, True)

    def lacking(self, features: frozenset[str]) -> Cohort:
        return self._sifted(self._without, features, False)


NO_READINGS: Final = Cohort()
_ITSELF: Final = Cohort()  # a cohort that held itself would be freed only by the garbage collector
