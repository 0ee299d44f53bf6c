"""A file or a text, with the markup that it is to be read by."""

from __future__ import annotations

import io
import os
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib import import_module
from itertools import chain, islice
from pathlib import Path

from kbmt.base.characters import decoded
from kbmt.base.errors import KbmtError, Position, file_errors
from kbmt.base.files import read_lines
from kbmt.documents.pieces import Line, Piece

PLAIN, MARKDOWN, HTML, WORD = MARKUPS = ("text", "markdown", "html", "docx")
_MODULES = {PLAIN: "plain", MARKDOWN: "markdown", HTML: "html", WORD: "word"}
_SUFFIXES = dict.fromkeys((".md", ".markdown", ".mdown", ".mkd"), MARKDOWN)
_SUFFIXES |= dict.fromkeys((".html", ".htm", ".xhtml"), HTML) | {".docx": WORD}

Text = str | os.PathLike[str]  # a text itself, or the path of its file


class Document:
    """It is read once, line by line. An offset counts characters, with one for a line end and none for a byte-order mark.

    `path` is None for a text that came from no file. If `again` is given, it reads the same lines anew.
    """

    def __init__(
        self,
        lines: Iterable[str],
        path: str | None = None,
        markup: str | None = None,
        again: Callable[[], Iterable[str]] | None = None,
    ) -> None:
        if markup not in (*MARKUPS, None):
            raise KbmtError(f"unknown markup {markup!r}; choose from {', '.join(MARKUPS)}")
        self.path, self.markup = path, markup or PLAIN
        self._source, self._again = iter(lines), again
        self._starts = array("q")
        self.listener: Callable[[str], object] | None = None  # is given each line as it is read

    def head(self, count: int) -> str:
        """The first lines, which are still read in their turn."""
        first = list(islice(self._source, count))
        self._source = chain(first, self._source)
        return "\n".join(first)

    def lines(self) -> Iterator[Line]:
        offset = 0
        for line in self._source:
            line = decoded(line.rstrip("\r\n") if self._starts else line.rstrip("\r\n").removeprefix("\ufeff"))
            self._starts.append(offset)
            if self.listener:
                self.listener(line)
            yield offset, line
            offset += len(line) + 1

    def line_at(self, offset: int) -> int:
        return bisect_right(self._starts, offset)

    def pieces(self) -> Iterator[Piece]:
        reader = import_module(f"kbmt.documents.{_MODULES[self.markup]}")
        if self.markup != MARKDOWN:
            yield from reader.pieces(self.lines())
            return
        if self._again is None:
            self._source = iter(held := list(self._source))
        yield from reader.pieces(self.lines(), reader.labels_in(enumerate(self._again() if self._again else held)))

    def escaped(self, text: str) -> str:
        """As it must be written to stay text in this markup."""
        return str(import_module(f"kbmt.documents.{_MODULES[self.markup]}").escaped(text))


def _paragraphs(path: str) -> Iterator[str]:
    from kbmt.documents.word import paragraphs

    with file_errors(path, "read the file"), open(path, "rb") as stream:
        yield from paragraphs(stream, path)


def of_file(path: str, markup: str | None = None) -> Document:
    """By default its suffix tells its markup."""
    markup = markup or _SUFFIXES.get(Path(path).suffix.lower())
    read = partial(_paragraphs, path) if markup == WORD else partial(read_lines, path, decoded)
    return Document(read(), path, markup, read if os.path.isfile(path) else None)


def of_stream(lines: Iterable[str], name: str | None = None, markup: str | None = None) -> Document:
    if markup == WORD:
        raise KbmtError("docx is read only from a named file", Position(name) if name else None)
    return Document(lines, name, markup)


def document_of(text: Text | Iterable[str], markup: str | None = None) -> Document:
    """Of a path, a string or some lines."""
    if isinstance(text, os.PathLike):
        return of_file(os.fspath(text), markup)
    if isinstance(text, bytes) or (isinstance(text, list | tuple) and not all(isinstance(line, str) for line in text)):
        raise KbmtError("a text is a string, its lines, or the pathlib.Path of one file")
    return of_stream(io.StringIO(text, newline=None) if isinstance(text, str) else text, None, markup)
