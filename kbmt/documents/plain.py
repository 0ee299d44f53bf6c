"""Plain text: a line end is a space, and a blank line or an item of a list ends a sentence."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from kbmt.documents.pieces import BREAK, ITEM, SPACE, Kind, Line, Piece

_ITEM = re.compile(r"\s*(?:[-*•◦▪‣]|\(?\d{1,2}[.)]|\(?[a-z]\)|\([ivx]+\))\s+(?=\S)")
_NUMBERED_HEADING = re.compile(r"\d{1,2}\. +\w+(?: \w+){0,2}")
_UNDERLINE = re.compile(r"\s*([-=~_])\1{2,}\s*")
_BROKEN_WORD = re.compile(r"[^\W\d_]-$")


def _is_item(line: str, before: str, listing: bool) -> bool:
    """A dash or a number may begin a line by chance, so a list must follow a blank line, a stop, a colon or a title."""
    return bool(_ITEM.match(line)) and (listing or not before or before[-1] in ".:!?" or before.isupper())


def pieces(lines: Iterable[Line]) -> Iterator[Piece]:
    before, listing = "", False
    for offset, line in lines:
        if not line.strip() or _UNDERLINE.fullmatch(line):
            before, listing = "", False
            yield BREAK
            continue
        item = _ITEM.match(line) if _is_item(line, before, listing) else None
        if item or (listing and line[0].isupper() and _NUMBERED_HEADING.fullmatch(before)):
            yield ITEM if item else BREAK
        elif not (_BROKEN_WORD.match(before[-2:]) and line.lstrip()[0].islower()):
            yield SPACE
        start, end = item.end() if item else len(line) - len(line.lstrip()), len(line.rstrip())
        yield Piece(Kind.TEXT, offset + start, offset + end, line[start:end])
        before, listing = line[:end], listing or bool(item)
