"""The features that a spelling, a case or a rule's action gives a node. Each is worked out once."""

from __future__ import annotations

from typing import Final

from kbmt.base.characters import fold
from kbmt.base.errors import Overwork
from kbmt.engine.structure.bits import BITS, FIELD_BITS, bits_of, keep, memory
from kbmt.engine.structure.profiles import profile_of
from kbmt.lexicon.reading import Fields

MAX_WORD: Final = 1000  # letters; a longer word matches no pattern, and no rule lengthens it
MAX_VALUES: Final = 2000  # that one action may give a node
SHAPES: Final = ("letters", "digits", "mixed", "mark")

_SPELLINGS: Final = memory()
_GIFTS: Final = memory()
_PARTS: Final = memory()
_CASES: Final = memory()


def _shape_tags(text: str) -> list[str]:
    letters = text.isalpha() or any(map(str.isalpha, text))
    digits = not text.isalpha() and any(map(str.isdigit, text))
    shape = "mixed" if letters and digits else "letters" if letters else "digits" if digits else "mark"
    tags = ["shape=" + shape]
    if text[:1].isupper():
        tags.append("capital")
    if len(text) > 1 and text.isupper():
        tags.append("all-capitals")
    return tags


class Spelling:
    """The word, which is the folded text until a rule changes it, and the features that the two show."""

    def __init__(self, text: str, word: str) -> None:
        self.word = word
        self.profile = profile_of(bits_of([*_shape_tags(text), "word=" + word, "last-letter=" + word[-1:]]))


def spelling_of(text: str, word: str = "") -> Spelling:
    spelling: Spelling | None = _SPELLINGS.get(text)
    if spelling is None:
        spelling = Spelling(text, fold(text))
        if len(text) < MAX_WORD:  # longer ones would fill the memory
            keep(_SPELLINGS, text, spelling)
    return Spelling(text, word) if word and word != spelling.word else spelling


def field_tags(fields: Fields) -> list[str]:
    return [*fields, *[f"{name}={value}" for name, values in fields.items() for value in values]]


def hidden_by(fields: Fields) -> int:
    bits = 0
    for name in fields:
        bits |= FIELD_BITS.get(name, 0)
    return bits


class Gift:
    """The bare features and the fields among some features, and the profile of them all."""

    def __init__(self, features: tuple[str, ...]) -> None:
        if len(features) > MAX_VALUES:
            raise Overwork(f"it gives a node more than {MAX_VALUES:,} features at once")
        self.bare = frozenset([feature for feature in features if "=" not in feature])
        self.fields: Fields = {}
        for name, _, value in [feature.partition("=") for feature in features if "=" in feature]:
            self.fields[name] = (*self.fields.get(name, ()), value)
        self.profile = profile_of(bits_of(self.bare) | bits_of(field_tags(self.fields)), hidden_by(self.fields))


def gift_of(features: tuple[str, ...]) -> Gift:
    gift: Gift | None = _GIFTS.get(features)
    return keep(_GIFTS, features, Gift(features)) if gift is None else gift


class Parts:
    def __init__(self, feature: str) -> None:
        self.name, _, self.value = feature.partition("=")
        self.bit = BITS.get(feature, 0)


def parts_of(feature: str) -> Parts:
    parts: Parts | None = _PARTS.get(feature)
    return keep(_PARTS, feature, Parts(feature)) if parts is None else parts


def case_bit(label: str) -> int:
    """Its number, or -1 if it has none."""
    bit: int | None = _CASES.get(label)
    return keep(_CASES, label, BITS.get("case=" + label, 0).bit_length() - 1) if bit is None else bit
