"""From a document's pieces to its sentences, each with the way back from its text to the file."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from kbmt.base.characters import clean
from kbmt.base.source import Place
from kbmt.documents.document import Document
from kbmt.documents.pieces import BREAK, ITEM, SPACE, Kind, Piece

_WINDOW = 20_000  # characters of a paragraph in which sentence ends are sought at one time
_STRETCH, _WORD = re.compile(r"\S+(?: \S+){0,200}"), re.compile(r"\S+")
_LETTERING = re.compile(r"\s*\((?:[a-z]|[ivx]+|\d{1,2})\)\s+(?=\S)")  # of an item that no markup made one
_BREAKS = (Kind.BREAK, Kind.ITEM)

Span = tuple[int, int]


class Run(NamedTuple):
    """So many characters of the text, from `at`, stand for those of the file from `start` to `end`."""

    at: int
    length: int
    start: int
    end: int

    def offset(self, at: int, ending: bool) -> int:
        if self.length == self.end - self.start:
            return min(max(self.start + at - self.at, self.start), self.end)
        return self.end if ending else self.start


class Mark(NamedTuple):
    at: int  # in the text
    piece: Piece


@dataclass(slots=True)
class Excerpt:
    """A sentence of a document. `literals` are the spans of its text that are each one name."""

    text: str
    place: Place | None = None
    runs: tuple[Run, ...] = ()
    literals: tuple[Span, ...] = ()
    marks: tuple[Mark, ...] = ()
    subjects: tuple[str, ...] | None = None  # of its document; with None, those that the project names
    opens: bool = False  # it is the first of its paragraph
    is_item: bool = False  # or a part of one

    def __reduce__(self) -> tuple[type[Excerpt], tuple[object, ...]]:
        """Quicker than the default, for the batches that go to other processes."""
        return Excerpt, (
            self.text,
            self.place,
            self.runs,
            self.literals,
            self.marks,
            self.subjects,
            self.opens,
            self.is_item,
        )

    def offsets(self, start: int, end: int) -> Span:
        """In the file, of a span of the text."""
        starts = [run.at for run in self.runs]
        first, last = (
            self.runs[max(bisect_right(starts, start) - 1, 0)],
            self.runs[max(bisect_left(starts, end) - 1, 0)],
        )
        return first.offset(start, False), last.offset(end, True)


class _Paragraph:
    """The text that is not cut into sentences yet. Places in it count from the start of the paragraph."""

    def __init__(self, document: Document, is_item: bool = False) -> None:
        self.document, self.is_item = document, is_item
        self.parts: list[str] = []
        self.begin = self.size = self.searched = 0
        self.gap = False  # a space is due before the next word
        self.runs: deque[Run] = deque()
        self.literals: deque[Span] = deque()
        self.marks: deque[Mark] = deque()

    def write(self, text: str, start: int, end: int) -> None:
        if text:
            self.parts.append(" " + text if self.gap and self.size else text)
            self.size += len(self.parts[-1])
            self.runs.append(Run(self.size - len(text), len(text), start, end))
            self.gap = False

    def add(self, piece: Piece) -> Iterator[None]:
        """It pauses now and then, so that a long piece can be cut as it comes."""
        if piece.kind not in (Kind.TEXT, Kind.CODE):
            due = self.gap and self.size > 0 and piece.kind is Kind.OPEN
            self.marks.append(Mark(self.size + due, piece))
            return
        text, at = piece.text, 0
        exact, plain = len(text) == piece.end - piece.start, text.isascii() or clean(text) == text
        for found in (_STRETCH if plain else _WORD).finditer(text):
            self.gap = self.gap or found.start() > at
            start, end = (piece.start + found.start(), piece.start + found.end()) if exact else (piece.start, piece.end)
            self.write(words := found[0] if plain else clean(found[0]), start, end)
            if piece.kind is Kind.CODE and words:
                joined = self.literals and (at or self.literals[-1][1] == self.size - len(words))
                self.literals.append((self.literals.pop()[0] if joined else self.size - len(words), self.size))
            at = found.end()
            yield
        self.gap = self.gap or at < len(text)

    def _take(self, text: str, start: int, end: int) -> Excerpt:
        runs, literals, marks = [], [], []
        while self.runs and (run := self.runs[0]).at < end:
            low, high = max(start, run.at), min(end, run.at + run.length)
            runs += [Run(low - start, high - low, run.offset(low, False), run.offset(high, True))] if low < high else []
            if run.at + run.length > end:
                break
            self.runs.popleft()
        while self.literals and self.literals[0][0] < end:
            low, high = self.literals.popleft()
            literals.append((low - start, min(high, end) - start))
        while self.marks and self.marks[0].at <= end:
            mark = self.marks.popleft()
            marks.append(Mark(max(mark.at - start, 0), mark.piece))
        place = Place(self.document.path, self.document.line_at(runs[0].start), runs[0].start, runs[-1].end)
        return Excerpt(text, place, tuple(runs), tuple(literals), tuple(marks), opens=not start, is_item=self.is_item)

    def cut(self, find_ends: Callable[[str], list[int]], last: bool) -> Iterator[Excerpt]:
        """Whether the very last mark ends a sentence depends on what follows, so the rest waits."""
        text, begin, start = "".join(self.parts), self.begin, 0
        inside = {at - begin for low, high in self.literals for at in range(low + 1, high + 1)}
        ends = [end for end in find_ends(text) if end < len(text) and end not in inside] if text else []
        for end in [*ends, len(text)] if last or len(text) - max(ends, default=0) > 5 * _WINDOW else ends:
            if sentence := text[start:end].strip():
                at = begin + text.index(sentence[0], start)
                yield self._take(sentence, at, at + len(sentence))
            start = end
        self.parts, self.begin, self.searched = [text[start:]], begin + start, self.size


def _resolved(pieces: Iterator[Piece]) -> Iterator[Piece]:
    """With each forced line end made a space or a break, and each paragraph that is lettered made an item."""
    held: list[Piece] | None = None  # the marks after a line end
    fresh = True
    for piece in pieces:
        if piece.kind is Kind.LINE:
            held = held or []
            continue
        words = piece.text.lstrip()
        if held is not None and not words and piece.kind not in _BREAKS:
            held.append(piece)
            continue
        if held is not None:
            goes_on = words[:1].islower() and not _LETTERING.match(words)
            yield from (SPACE if goes_on else BREAK, *held)
            held, fresh = None, fresh or not goes_on
        if (
            fresh
            and piece.kind is Kind.TEXT
            and len(piece.text) == piece.end - piece.start
            and (found := _LETTERING.match(piece.text))
        ):
            yield ITEM
            piece = Piece(Kind.TEXT, piece.start + found.end(), piece.end, piece.text[found.end() :])
        fresh = piece.kind in _BREAKS or (fresh and not words)
        yield piece


def sentences(document: Document, find_ends: Callable[[str], list[int]]) -> Iterator[Excerpt]:
    paragraph = _Paragraph(document)
    for piece in _resolved(document.pieces()):
        if piece.kind not in _BREAKS:
            for _ in paragraph.add(piece):
                if paragraph.size - paragraph.searched > _WINDOW:
                    yield from paragraph.cut(find_ends, False)
        else:
            yield from paragraph.cut(find_ends, True)
            paragraph = _Paragraph(document, piece is ITEM or (paragraph.is_item and not paragraph.size))
    yield from paragraph.cut(find_ends, True)


def lines(document: Document) -> Iterator[Excerpt]:
    """Each line as it stands, whatever the markup."""
    for number, (offset, line) in enumerate(document.lines(), 1):
        text, end = clean(line).strip(), offset + len(line.rstrip())
        start = end - len(line.strip())
        yield Excerpt(text, Place(document.path, number, start, end), (Run(0, len(text), start, end),))
