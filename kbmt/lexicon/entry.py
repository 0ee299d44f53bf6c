"""One line of a dictionary."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import Final

from kbmt.base.characters import fold

Features = tuple[tuple[str, str], ...]  # (name, value); a bare feature has the value ""

# The other systems' spellings of kbmt's field names and categories.
_FIELDS: Final = {"cat": "pos", "category": "pos", "subcategory": "subcat", "mapping": "map"}
_CATEGORIES: Final = {"nou": "noun", "ver": "verb", "aav": "adv", "adjective": "adj", "adverb": "adv"}


@dataclass(slots=True, init=False)
class Entry:
    """`[headword] {id} lemma "uw" (features) <language,frequency,priority> ; gloss`"""

    headword: str
    id: str
    lemma: str
    uw: str
    features: Features
    language: str
    frequency: int | None
    priority: int | None
    gloss: str
    path: str
    line: int
    concept: str  # the numeric UW of a WordNet synset
    parts: str  # a compound headword as it was written: [give] [up]

    # Written out because the one that a dataclass would make is not compiled, and every sense of a word has an entry.
    def __init__(
        self, headword: str, id: str = "", lemma: str = "", uw: str = "", features: Features = (), language: str = "",
        frequency: int | None = None, priority: int | None = None, gloss: str = "", path: str = "", line: int = 0,
        concept: str = "", parts: str = "",
    ) -> None:  # fmt: skip
        self.headword, self.id, self.lemma, self.uw, self.features = headword, id, lemma, uw, features
        self.language, self.frequency, self.priority, self.gloss = language, frequency, priority, gloss
        self.path, self.line, self.concept, self.parts = path, line, concept, parts

    @property
    def key(self) -> str:
        """What the entry is found under: the headword with its particle, or a class's name."""
        if not self.headword:
            return class_key(self.id)
        words = fold(self.headword).split()
        for name, value in self.features:
            if name.lower() == "particle" and value and not fold(self.headword).endswith(" " + fold(value)):
                words += fold(value).split()
        return " ".join(words) or self.headword

    @property
    def identity(self) -> tuple[object, ...]:
        """What two entries share if one is a duplicate of the other."""
        fields = frozenset((name, frozenset(values)) for name, values in fields_of(self.features).items())
        return self.headword, self.id, self.lemma, self.uw, fields, self.language.lower(), self.frequency, self.priority


def class_key(name: str) -> str:
    return "\tclass " + name.lower()


def fields_of(features: Features) -> dict[str, tuple[str, ...]]:
    """Features as rules see them: in lower case, each name with all its values.

    The paper's `pattern=(SUB V DOB)` and `map=(SUB=AGT, DOB=OBJ)` become `sub-v-dob` and
    `sub:agt dob:obj`.
    """
    fields: dict[str, tuple[str, ...]] = {}
    for name, value in features:
        name, value = name.lower(), fold(value)
        name = _FIELDS.get(name, name) if value else name
        if value.startswith("(") and name == "pattern":
            value = " ".join("-".join(part.strip(" (,").split()) for part in value.split(")"))
        elif value.startswith("(") and name == "map":
            value = "".join(value.strip("()").split()).replace("=", ":").replace(",", " ")
        elif name == "pos":
            value = _CATEGORIES.get(value, value)
        fields[name] = (*fields.get(name, ()), *value.split())
    return fields


OWN_TERM: Final = "own-term"  # the feature of a word or a sense that a project has brought in
COUNTS: Final = "counts"  # the field of a line that is no sense, but says what has been counted of a word


def counts_of(entry: Entry) -> dict[str, int]:
    """From pairs such as as/verb:40. Thousands of words have the same keys, which are therefore shared."""
    pairs = [pair.rpartition(":") for pair in entry.features[0][1].lower().split()]
    return {
        sys.intern(key): int(number)
        for key, _, number in pairs
        if key and number.isascii() and number.isdigit() and len(number) < 16
    }
