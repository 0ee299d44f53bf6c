"""A text with the name of its file, and places in it."""

from __future__ import annotations

import io
import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from kbmt.base.characters import clean
from kbmt.base.errors import Position


@dataclass(frozen=True)
class Source:
    """The text of one file."""

    path: str
    text: str

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(end.end() for end in re.finditer("\n", self.text)), len(self.text) + 1]

    def position(self, offset: int) -> Position:
        number = min(bisect_right(self._starts, offset), len(self._starts) - 1)
        start = self._starts[number - 1]
        return Position(self.path, number, offset - start + 1, self.text[start : self._starts[number] - 1])


@dataclass(frozen=True, slots=True)
class Place:
    """Where a sentence stands: its first line, and its offsets in characters. `path` is None outside a file."""

    path: str | None
    line: int
    start: int
    end: int

    def __reduce__(self) -> tuple[type[Place], tuple[str | None, int, int, int]]:
        """Quicker than the default, for the batches that go to other processes."""
        return Place, (self.path, self.line, self.start, self.end)


def split_lines(text: str) -> list[str]:
    """The lines of a string, as `read_lines` would give them from a file."""
    return [clean(line.removesuffix("\n")) for line in io.StringIO(text, newline=None)]


def source_of(text: str) -> Source:
    """A string, as `read_source` would give it from a file."""
    return Source("<text>", "\n".join(split_lines(text)))


def splice(text: str, edits: Iterable[tuple[int, int, str]]) -> str:
    """The text with each stretch, from a start to an end, replaced."""
    pieces, at = [], 0
    for start, end, new in sorted(edits):
        pieces += [text[at:start], new]
        at = end
    return "".join([*pieces, text[at:]])
