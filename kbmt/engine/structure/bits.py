"""The features that rules test, as the bits of an integer.

A node's features change many times in an analysis, and are tested far more often still. As one integer
they are combined, tested and used as the key of the rule index at a fraction of the cost of a set.
A feature gets its bit when a grammar that tests it is loaded; the others need none.
"""

from __future__ import annotations

import threading
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

BITS: dict[str, int] = {}
FIELD_BITS: dict[str, int] = defaultdict(int)  # of all the values of a field
_ASSIGNED: set[str] = set()  # the keys of BITS, as a set is quicker to intersect
_memories: list[Any] = []
_lock = threading.Lock()


def assign(features: Iterable[str]) -> int:
    """The bits of these features, given out now to those that have none."""
    features = list(features)
    with _lock:
        for feature in features:
            if feature not in BITS:
                BITS[feature] = 1 << len(BITS)
                _ASSIGNED.add(feature)
                if "=" in feature:
                    FIELD_BITS[feature.partition("=")[0]] |= BITS[feature]
                for memory in _memories:
                    memory.cache_clear()
    return bits_of(features)


def bits_of(features: Iterable[str]) -> int:
    return sum(map(BITS.__getitem__, _ASSIGNED.intersection(features)))


def number_of(feature: str) -> int:
    return BITS[feature].bit_length() - 1


def row_of(bits: int) -> bytes:
    """One byte is tested without making a new integer, as a test of the whole would."""
    return bits.to_bytes((bits.bit_length() + 7) >> 3, "little")


def remembered(function: Function) -> Function:
    """A cache for results that hold bits. It is emptied whenever more are given out."""
    _memories.append(lru_cache(maxsize=20_000)(function))
    return cast(Function, _memories[-1])
