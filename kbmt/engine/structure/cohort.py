"""The readings that a word still has."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from kbmt.engine.structure.bits import assign, bits_of
from kbmt.lexicon.reading import Reading

AMBIGUOUS = "ambiguous"  # the feature of a node with more than one reading
_AMBIGUOUS = assign([AMBIGUOUS])


@lru_cache(maxsize=4096)
def _alternatives(features: frozenset[str]) -> tuple[frozenset[str], ...]:
    return tuple(frozenset(feature.split("&")) for feature in features if "&" in feature[1:-1])


def satisfies(tags: frozenset[str], features: frozenset[str]) -> bool:
    """Whether `tags` hold one of `features`, where `a&b` asks for both."""
    return not tags.isdisjoint(features) or any(map(tags.issuperset, _alternatives(features)))


class Cohort:
    """Readings, likeliest first. All the occurrences of a word share one, so it remembers its subsets."""

    __slots__ = ("readings", "tags", "bits", "spellings", "memory", "_with", "_without")

    def __init__(self, readings: tuple[Reading, ...] = (), bits: int | None = None) -> None:
        self.readings = readings
        self.tags = readings[0].tags if len(readings) == 1 else frozenset[str]().union(*[r.tags for r in readings])
        self.bits = (bits_of(self.tags) if bits is None else bits) | (_AMBIGUOUS if len(readings) > 1 else 0)
        # The lemma of each inflected reading: a word's other spellings within a longer entry.
        self.spellings = [(r.lemma.lower(), r) for r in readings if "base" not in r.form]
        self.memory: dict[object, Any] = {}  # for the functions that choose senses
        self._with: dict[frozenset[str], Cohort] = {}
        self._without: dict[frozenset[str], Cohort] = {}

    def _subset(self, features: frozenset[str], wanted: bool) -> Cohort:
        if _alternatives(features):
            kept = tuple([reading for reading in self.readings if satisfies(reading.tags, features) == wanted])
        else:
            kept = tuple([reading for reading in self.readings if reading.tags.isdisjoint(features) != wanted])
        return self if len(kept) == len(self.readings) else Cohort(kept) if kept else NO_READINGS

    def having(self, features: frozenset[str]) -> Cohort:
        subset = self._with.get(features)
        if subset is None:
            subset = self._with[features] = self._subset(features, True)
        return subset

    def lacking(self, features: frozenset[str]) -> Cohort:
        if features not in self._without:
            self._without[features] = self._subset(features, False)
        return self._without[features]


NO_READINGS = Cohort()
