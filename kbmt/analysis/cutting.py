"""Cutting a run of letters into words by the dictionary, in the scripts that are written without spaces.

    ตากลม     ตา | กลม     2 words, the commoner
              ตาก | ลม     2 words

The best cut leaves the fewest letters unknown, then has the fewest words, then the commonest ones.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from heapq import nsmallest
from math import log

from kbmt.analysis.text import UNSPACED
from kbmt.engine.structure.cohort import Cohort

MAX_LETTERS = 30  # in a word
KEPT = 3  # cuts, for the trace to show what lost

_UNIT = rf"[^{UNSPACED}]+|."  # a word of another script among them is never cut
_SCRIPT = f"[{UNSPACED}]"  # both are slow to compile, and so wait until they are used


@dataclass(frozen=True, order=True)
class Cut:
    unknown: int = 0  # letters
    words: int = 0
    rarity: float = 0
    ends: tuple[int, ...] = ()
    open: bool = False  # its last word is unknown, and so may grow

    def pieces(self, text: str) -> list[str]:
        return [text[start:end] for start, end in zip((0, *self.ends), self.ends, strict=False)]

    def describe(self, text: str) -> str:
        unknown = f", with {self.unknown} unknown letters" if self.unknown else ""
        return f"{' | '.join(self.pieces(text))} ({self.words} words{unknown})"


def is_unspaced(text: str) -> bool:
    return not text.isascii() and bool(re.search(_SCRIPT, text))


def cuts(text: str, look_up: Callable[[str], Cohort]) -> list[Cut]:
    """The best ways to cut a text, best first."""
    starts = [unit.start() for unit in re.finditer(_UNIT, text) if unicodedata.category(unit[0][0])[0] != "M"]
    places = sorted({0, *starts, len(text)})
    best: list[list[Cut]] = [[Cut()]]
    for index, end in enumerate(places[1:], 1):
        size = end - places[index - 1]
        found = [
            Cut(c.unknown + size, c.words + (not c.open), c.rarity, (*(c.ends[:-1] if c.open else c.ends), end), True)
            for c in best[-1]
        ]
        for before in range(index - 1, -1, -1):
            if end - places[before] > MAX_LETTERS:
                break
            if readings := look_up(text[places[before] : end]).readings:
                rarity = -log(1 + sum(reading.frequency for reading in readings))
                found += [Cut(c.unknown, c.words + 1, c.rarity + rarity, (*c.ends, end)) for c in best[before]]
        best.append(nsmallest(KEPT, found))
    return best[-1]
