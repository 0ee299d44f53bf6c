"""What a node holds: its string, headword, UW and features."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import lru_cache

from kbmt.base.characters import straighten
from kbmt.lexicon.entry import Entry
from kbmt.notations.ian.engine.affixes import Inflection, inflect

STRING, HEADWORD, UW = '"', "[", "[["  # the keys for these start with their marks
TEMP, ATTRIBUTE, CATEGORY = "TEMP", "att", "LEX"
MARKERS = ("SHEAD", "STAIL", "CHEAD", "CTAIL")

Feature = tuple[str, str]  # a bare feature has the value ""


def key_of(mark: str, text: str) -> str:
    return mark + (" " if mark == HEADWORD else "") + straighten(text)


@lru_cache(maxsize=20_000)
def _testable(
    text: str, headword: str, uw: str, features: tuple[Feature, ...]
) -> tuple[frozenset[str], frozenset[str]]:
    names = frozenset([name for pair in features for name in pair if name])
    pairs = [f"{name}={value}" for name, value in features if value]
    return names, names.union(pairs, (key_of(STRING, text), key_of(HEADWORD, headword), key_of(UW, uw)))


@dataclass(frozen=True)
class Content:
    """Never changed, so that nodes share it and an earlier state can be put back."""

    text: str = ""
    headword: str = ""
    uw: str = ""
    features: tuple[Feature, ...] = ()
    inflections: tuple[tuple[str, tuple[Inflection, ...]], ...] = ()
    parts: tuple[Content, ...] = ()  # of a compound entry, with the blanks between them
    entry: Entry | None = field(default=None, compare=False)
    names: frozenset[str] = field(init=False, compare=False, repr=False)  # a bare name matches an attribute or a value
    keys: frozenset[str] = field(init=False, compare=False, repr=False)  # all that needs no regular expression

    def __post_init__(self) -> None:
        vars(self)["names"], vars(self)["keys"] = _testable(self.text, self.headword, self.uw, self.features)

    @property
    def attributes(self) -> list[str]:
        return list(dict.fromkeys(name[1:] for pair in self.features for name in pair if name.startswith("@")))

    def values(self, name: str) -> list[str]:
        return [value for own, value in self.features if own == name and value]

    def but(self, **changes: object) -> Content:
        """As dataclasses.replace, at a third of its cost."""
        copy = object.__new__(Content)
        vars(copy).update(vars(self), **changes)
        copy.__post_init__()
        return copy

    def plus(self, *features: Feature) -> Content:
        new = [feature for feature in dict.fromkeys(features) if feature not in self.features]
        return self.but(features=(*self.features, *new)) if new else self

    def minus(self, name: str, value: str = "") -> Content:
        """Without an attribute and its values, or without one value, whose attribute stays."""
        if name not in self.names:
            return self
        kept = [
            (own, "" if (own == name and held == value) or (not value and held == name) else held)
            for own, held in self.features
            if value or own != name
        ]
        kept = [(own, held) for own, held in kept if held or not any(o == own and h for o, h in kept)]
        inflections = tuple(pair for pair in self.inflections if value or pair[0] != name)
        return self.but(features=tuple(dict.fromkeys(kept)), inflections=inflections)

    def rules(self, name: str) -> tuple[Inflection, ...]:
        return tuple(rule for own, rules in self.inflections if own == name for rule in rules)

    def inflected(self, name: str) -> Content:
        """In a compound entry, the parts with rules of their own are inflected."""
        if any(part.rules(name) for part in self.parts):
            parts = tuple(p.but(text=inflect(p.text, p.rules(name), self.names | p.names)) for p in self.parts)
            return self.but(text="".join(part.text for part in parts), parts=parts)
        return self.but(text=inflect(self.text, self.rules(name), self.names))

    def part(self, number: int) -> Content | None:
        """A part of a compound entry, counted from 1, with the features of the whole. The first has the UW."""
        parts = [part for part in self.parts if part.headword]
        if not 0 < number <= len(parts):
            return None
        own = parts[number - 1]
        taken = {name for other in parts for name, _ in other.inflections}.union(name for name, _ in own.features)
        shared = [pair for pair in self.features if pair[0] not in taken and not pair[0].startswith("#")]
        return own.but(uw=self.uw if number == 1 else "", features=(*own.features, *shared), entry=self.entry)

    def joined(self, other: Content) -> Content:
        return Content(
            self.text + other.text,
            self.headword + other.headword,
            self.uw + other.uw,
            self.plus(*other.features).features,
            self.inflections + other.inflections,
            entry=self.entry or other.entry,
        )

    def __str__(self) -> str:
        named = ([f'"{self.text}"'] if self.text else []) + ([f"[[{self.uw}]]"] if self.uw else [])
        return ",".join([*named, *(f"{name}={value}" if value else name for name, value in self.features)])


def attributed(attributes: list[str] | tuple[str, ...]) -> list[Feature]:
    return [(ATTRIBUTE, "@" + name) for name in attributes]
