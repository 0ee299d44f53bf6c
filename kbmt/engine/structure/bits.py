"""The features that rules test, as the bits of an integer.

A node's features change many times in an analysis, and are tested far more often still. As bits they are
combined and tested at a fraction of the cost of a set.
A feature gets its bit when a grammar that tests it is loaded; the others need none.
"""

from __future__ import annotations

import threading
from collections.abc import Iterable
from typing import Any, Final, TypeVar

Value = TypeVar("Value")


class _Conjunction:
    def __init__(self, feature: str) -> None:
        self.parts, self.bit = frozenset(feature.split("&")), BITS[feature]


BITS: Final[dict[str, int]] = {}
FIELD_BITS: Final[dict[str, int]] = {}  # of all the values of a field
_memories: Final[list[dict[Any, Any]]] = []
_CONJUNCTIONS: Final[dict[str, list[_Conjunction]]] = {}  # by their first parts
_lock: Final = threading.Lock()


def is_conjunction(feature: str) -> bool:
    """Whether it is written as a&b, which a reading has if it has both."""
    return "&" in feature[1:-1] and not feature.startswith(("word=", "lemma="))


def assign(features: Iterable[str]) -> int:
    """The bits of these features, given out now to those that have none."""
    features = list(features)
    with _lock:
        for feature in features:
            if feature not in BITS:
                BITS[feature] = 1 << len(BITS)
                name, is_field, _ = feature.partition("=")
                if is_conjunction(feature):
                    _CONJUNCTIONS.setdefault(feature.partition("&")[0], []).append(_Conjunction(feature))
                elif is_field:
                    FIELD_BITS[name] = FIELD_BITS.get(name, 0) | BITS[feature]
                for memory in _memories:
                    memory.clear()
    return bits_of(features)


def bits_of(features: Iterable[str]) -> int:
    bits = 0
    for feature in features:
        bit = BITS.get(feature)
        if bit is not None:
            bits |= bit
    return bits


def bits_of_reading(tags: frozenset[str]) -> int:
    bits = bits_of(tags)
    for tag in tags:
        conjunctions = _CONJUNCTIONS.get(tag)
        if conjunctions is not None:
            for conjunction in conjunctions:
                bits = bits | conjunction.bit if conjunction.parts <= tags else bits
    return bits


def number_of(feature: str) -> int:
    return BITS[feature].bit_length() - 1


def memory() -> dict[Any, Any]:
    """For results that hold bits, which are put in with `keep`. It is emptied whenever more bits are given out."""
    _memories.append({})
    return _memories[-1]


def keep(memory: dict[Any, Any], key: object, value: Value, most: int = 16_000) -> Value:
    if len(memory) >= most:
        memory.clear()
    memory[key] = value
    return value
