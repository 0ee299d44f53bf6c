"""What the reader of each markup gives: the prose of a file, piece by piece.

    Do **not** run `rm`.      TEXT "Do "  OPEN  TEXT "not"  CLOSE  TEXT " run "  OPEN  CODE "rm"  CLOSE  TEXT "."  BREAK

All else in the file, such as a code block or the sign of a heading, lies between the pieces.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple


class Kind(Enum):
    TEXT = auto()
    CODE = auto()  # text that is one name, and is not to be read as words
    OPEN = auto()  # the start of an inline mark
    CLOSE = auto()
    VOID = auto()  # a mark with no text, such as an image
    LINE = auto()  # a forced line end, which ends a sentence unless a small letter follows
    ITEM = auto()  # a break, before an item of a list
    BREAK = auto()  # no sentence runs across it


class Piece(NamedTuple):
    """It stands in the file from `start` to `end`. Its text may be shorter than that, as that of `&amp;` is."""

    kind: Kind
    start: int = 0
    end: int = 0
    text: str = ""


BREAK, ITEM, LINE, SPACE = Piece(Kind.BREAK), Piece(Kind.ITEM), Piece(Kind.LINE), Piece(Kind.TEXT, text=" ")
Line = tuple[int, str]  # the offset of its start, and its text without the line end
