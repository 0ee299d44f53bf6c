"""A Markdown or HTML document with each sentence replaced, and all else as it was.

    Do **not** touch the [valve](v.md).      Ne **touchez** pas la [valve](v.md).

An inline mark goes round the words that stand for those which it held.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from kbmt.documents.document import Document
from kbmt.documents.excerpts import Excerpt, Mark, Span
from kbmt.documents.pieces import Kind


@dataclass
class Replacement:
    """`span_for` finds in `text` what stands for a span of the excerpt. With no text, the excerpt stays."""

    excerpt: Excerpt
    text: str
    span_for: Callable[[Span], Span | None]


class _File:
    """What has been read of it, and not written yet."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._text, self._start = "", 0
        self.at = 0

    def hear(self, line: str) -> None:
        self._lines.append(line + "\n")

    def between(self, start: int, end: int | None) -> str:
        if self._lines and (end is None or end > self._start + len(self._text)):
            self._text = "".join([self._text, *self._lines])[self.at - self._start :]
            self._lines, self._start = [], self.at
        return self._text[start - self._start : None if end is None else end - self._start]


def _paired(marks: Iterable[Mark]) -> tuple[list[tuple[Mark, Mark]], list[Mark]]:
    """The pairs, outer ones first, and the marks that have no partner."""
    pairs, waiting, single = [], list[Mark](), list[Mark]()
    for mark in marks:
        if mark.piece.kind is Kind.CLOSE and waiting:
            pairs.append((waiting.pop(), mark))
        else:
            (waiting if mark.piece.kind is Kind.OPEN else single).append(mark)
    return sorted(pairs, key=lambda pair: pair[0].piece.start), single + waiting


def _region(excerpt: Excerpt) -> Span:
    """The sentence in the file, with the marks at its edges that belong to only a part of it."""
    assert excerpt.place
    start, end = excerpt.place.start, excerpt.place.end
    for opening, closing in _paired(excerpt.marks)[0]:
        if opening.at < closing.at and (opening.at or closing.at < len(excerpt.text)):
            start, end = min(start, opening.piece.start), max(end, closing.piece.end)
    return start, end


def _nests(span: Span, pair: tuple[Mark, Mark], placed: dict[tuple[Mark, Mark], Span]) -> bool:
    """It lies inside those that held it, and apart from all others."""
    return all(
        low <= span[0] and span[1] <= high
        if other[1].piece.start >= pair[1].piece.end
        else span[1] <= low or high <= span[0]
        for other, (low, high) in placed.items()
    )


def _unbroken(marks: list[Mark], source: Callable[[Mark, Mark], str]) -> list[Mark]:
    """Editors close a mark and open it again, even inside a word."""
    needless = set()
    for one, other in pairwise(_paired(marks)[0]):
        if one[1].piece.end == other[0].piece.start and source(one[0], one[0]) == source(other[0], other[0]):
            needless |= {one[1], other[0]}
    return [mark for mark in marks if mark not in needless]


def _written(new: Replacement, marks: list[Mark], file: _File, escaped: Callable[[str], str]) -> str:
    def source(first: Mark, last: Mark) -> str:
        return file.between(first.piece.start, last.piece.end)

    (pairs, single), placed, left = (
        _paired(_unbroken(marks, source)),
        dict[tuple[Mark, Mark], Span](),
        list[tuple[Mark, Mark]](),
    )
    for pair in pairs:
        if not (left and left[-1][1].piece.start >= pair[1].piece.end):
            span = new.span_for((pair[0].at, pair[1].at))
            if span and _nests(span, pair, placed):
                placed[pair] = span
            else:
                left.append(pair)
    literals = {
        span: file.between(*new.excerpt.offsets(*old)) for old in new.excerpt.literals if (span := new.span_for(old))
    }
    cuts = sorted({0, len(new.text), *(at for span in (*placed.values(), *literals) for at in span)})
    parts = []
    for start, end in pairwise(cuts):
        parts += [source(pair[0], pair[0]) for pair, span in placed.items() if span[0] == start]
        parts.append(literals.get((start, end)) or escaped(new.text[start:end]))
        parts += [source(pair[1], pair[1]) for pair, span in reversed(placed.items()) if span[1] == end]
    single = [m for m in single if not any(one.piece.start < m.piece.start < two.piece.start for one, two in left)]
    closing, opening, void = (
        "".join(source(m, m) for m in single if m.piece.kind is kind) for kind in (Kind.CLOSE, Kind.OPEN, Kind.VOID)
    )
    kept = "".join(" " + source(*pair) for pair in left)  # a mark whose words are not found keeps those that it had
    body = "".join(parts) + kept + void
    return closing + opening + body if opening else body + closing


def rewritten(document: Document, replacements: Iterable[Replacement]) -> Iterator[str]:
    """`replacements` must read the document only as they are asked for."""
    file = _File()
    document.listener = file.hear
    for new in (new for new in replacements if new.text):
        start, end = _region(new.excerpt)
        marks = [mark for mark in new.excerpt.marks if start <= mark.piece.start < end]
        if start >= file.at:
            yield file.between(file.at, start) + _written(new, marks, file, document.escaped)
            file.at = end
    yield file.between(file.at, None)
