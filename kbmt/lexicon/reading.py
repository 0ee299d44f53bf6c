"""What a word can be: its readings, and the senses of each.

    saw ─┬─ see, verb, preterite ── see.v.01, see.v.02, …
         ├─ saw, noun, base ─────── saw.n.01, …
         └─ saw, verb, base ─────── saw.v.01

Readings are shared between sentences and never changed; narrowing one makes another.
"""

from __future__ import annotations

import sys
from functools import lru_cache
from typing import Final

from kbmt.lexicon.entry import Entry

Fields = dict[str, tuple[str, ...]]  # a bare feature has no values

PAIRED: Final = ("map", "wants", "says")  # fields of key:value pairs, which combine key by key
_ALSO_BARE: Final = ("pos", "subcat")
_NONE: Final = frozenset[str]()


@lru_cache(maxsize=20_000)
def _field_tags(name: str, values: tuple[str, ...]) -> frozenset[str]:
    tags = [name, *[f"{name}={value}" for value in values]]
    if name in _ALSO_BARE:
        tags += values
    elif name in PAIRED:
        tags += [f"{name}={value.partition(':')[0]}" for value in values]
    return frozenset([sys.intern(tag) for tag in tags])


def tags_of(fields: Fields) -> frozenset[str]:
    """Fields as the features that rules test: `plural`, `pattern=sub-v`, `pos=noun` and `noun`."""
    return frozenset().union(*map(_field_tags, fields, fields.values()))


def overlay(upper: Fields, lower: Fields) -> Fields:
    """The fields of both; where both have one, the upper's."""
    if not (upper and lower):
        return upper or lower
    fields = lower | upper
    for name in PAIRED:
        if name in upper and name in lower:
            keys = {pair.partition(":")[0] for pair in upper[name]}
            fields[name] = upper[name] + tuple(pair for pair in lower[name] if pair.partition(":")[0] not in keys)
    return fields


class Sense:
    def __init__(
        self,
        uw: str,
        name: str | None,
        concept: str,
        fields: Fields,
        own: Fields,
        own_tags: frozenset[str] = frozenset(),
        frequency: int = 0,
        rank: tuple[int, int] = (0, 0),
        entries: tuple[Entry, ...] = (),
    ) -> None:
        self.uw, self.concept, self.frequency, self.entries = uw, concept, frequency, entries
        self.name = name  # dog.n.01
        self.fields = fields  # its own, and those of its word
        self.own, self.own_tags = own, own_tags
        self.rank = rank  # project layer and priority, which come before frequency
        self.kinds: frozenset[str] | None = None


class Reading:
    def __init__(
        self,
        lemma: str,
        pos: str,
        senses: tuple[Sense, ...],
        form: Fields,
        tags: frozenset[str],
        frequency: int = 0,
        entries: tuple[Entry, ...] = (),
    ) -> None:
        self.lemma, self.pos, self.senses, self.tags, self.frequency = lemma, pos, senses, tags, frequency
        self.form = form  # the features of this form of it
        self.entries = entries  # the lines about this form
        self.given = _NONE  # the features from the rules that stripped it
        self.bits = self.bits_known = 0  # the engine's note of its tags, and of how many features had a bit then

    def inflected(self, form: Fields, entries: tuple[Entry, ...] = ()) -> Reading:
        """This base form's lemma in another form. A form's `pos` makes it a word of another category."""
        pos = (form.get("pos") or (self.pos,))[0]
        lost = ("base",) if pos == self.pos else ("base", self.pos, f"pos={self.pos}")
        return Reading(
            self.lemma, pos, self.senses, form, self.tags.difference(lost) | tags_of(form), self.frequency, entries
        )

    def narrowed(self, senses: tuple[Sense, ...]) -> Reading:
        reading = Reading(self.lemma, self.pos, senses, self.form, self.tags, self.frequency, self.entries)
        reading.given, reading.bits, reading.bits_known = self.given, self.bits, self.bits_known
        return reading

    def spelled(self, lemma: str) -> Reading:
        reading = self.narrowed(self.senses)
        reading.lemma = lemma
        return reading

    def only(self, sense: Sense) -> Reading:
        """This base form in one sense, without the features of its others."""
        tags = tags_of(sense.fields | self.form) | {tag for tag in self.tags if tag.startswith("lemma=")}
        return Reading(self.lemma, self.pos, (sense,), self.form, tags, self.frequency)

    def values(self, name: str) -> tuple[str, ...]:
        return self.form.get(name) or self.senses[0].fields.get(name, ())


def _standing(reading: Reading) -> tuple[int, int]:
    return reading.senses[0].rank[0], reading.frequency


def by_rank(readings: list[Reading]) -> tuple[Reading, ...]:
    return tuple(sorted(readings, key=_standing, reverse=True) if len(readings) > 1 else readings)


def invented(lemma: str, uw: str, fields: Fields) -> Reading:
    """A reading that no dictionary gave."""
    tags = tags_of(fields) | {f"lemma={lemma.lower()}"}
    return Reading(lemma, (fields.get("pos") or ("",))[0], (Sense(uw, None, uw, fields, {}),), {}, tags)
