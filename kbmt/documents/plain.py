"""Plain text: a line end is a space, and a blank line or an item of a list ends a sentence."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from kbmt.documents.pieces import BREAK, SPACE, Kind, Line, Piece

_ITEM = re.compile(r"\s*(?:[-*•◦▪‣]|\(?\d{1,2}[.)])\s+(?=\S)")
_UNDERLINE = re.compile(r"\s*([-=~_])\1{2,}\s*")
_BROKEN_WORD = re.compile(r"[^\W\d_]-$")


def pieces(lines: Iterable[Line]) -> Iterator[Piece]:
    """A dash or a number may also begin a line by chance, so a list must follow a blank line, a stop or a colon."""
    before, listing = "", False
    for offset, line in lines:
        item = _ITEM.match(line) if listing or not before or before[-1] in ".:!?" else None
        if not line.strip() or _UNDERLINE.fullmatch(line):
            before, listing = "", False
            yield BREAK
            continue
        if item:
            yield BREAK
        elif not (_BROKEN_WORD.match(before) and line.lstrip()[0].islower()):
            yield SPACE
        start, end = item.end() if item else len(line) - len(line.lstrip()), len(line.rstrip())
        yield Piece(Kind.TEXT, offset + start, offset + end, line[start:end])
        before, listing = line[max(0, end - 2) : end], listing or bool(item)
