"""HTML, by the standard library's parser, which reads it as it comes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from html import unescape
from html.parser import HTMLParser

from kbmt.documents.pieces import BREAK, ITEM, LINE, Kind, Line, Piece

_CHUNK = 50_000  # characters that are parsed at one time
_SKIPPED_BLOCKS = frozenset(["script", "style", "pre", "template", "noscript", "textarea", "iframe", "object", "div"])
_SKIPPED = _SKIPPED_BLOCKS - {"div"} | {"svg", "math", "del", "s", "strike"}
_HIDDEN = re.compile(r"\shidden[\s=>]|display:\s*none|line-through", re.I)
_CODE = frozenset(["code", "kbd", "samp", "tt", "var"])
_VOID = frozenset(["img", "input", "wbr"])
_INLINE = _CODE | frozenset(
    "a abbr acronym b bdi bdo big cite data del dfn em font i ins mark nobr q s small span strike strong sub sup time u".split()  # noqa: SIM905
)
_RAISED = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")
_REFERENCE = re.compile(r"(&#?\w{1,32};?)")
_TAG = re.compile(r"<(/?)([a-zA-Z][\w-]*)")


def raised(text: str) -> str:
    """Raised digits stay so, or 10 to the power of 6 would be read as 106."""
    return text.translate(_RAISED) if text.isdigit() or text[1:].isdigit() else text


class Tags:
    """What the tags so far have made of the text that follows. Markdown may hold tags too."""

    def __init__(self) -> None:
        self._skipped, self._depth, self._since = "", 0, 0
        self._code = self._raised = False
        self._link_end = -1

    def _skipping(self, name: str, closing: bool, end: int) -> list[Piece]:
        """An element inside a sentence is one mark. If it is never closed, the end of its block closes it."""
        if self._skipped in _INLINE and name not in _INLINE | _VOID | {"br"}:
            self._depth = 0
            return [BREAK]
        self._depth += (name == self._skipped) * (-1 if closing else 1)
        if self._depth:
            return []
        return [BREAK] if name in _SKIPPED_BLOCKS else [Piece(Kind.VOID, self._since, end)]

    def tag(self, source: str, start: int, end: int) -> list[Piece]:
        """For a tag, a comment or a declaration."""
        if not (found := _TAG.match(source)):
            return [] if self._depth else [Piece(Kind.VOID, start, end)]
        closing, name, empty = bool(found[1]), found[2].lower(), source.endswith("/>")
        if self._depth:
            return [] if empty else self._skipping(name, closing, end)
        if not (closing or empty) and (name in _SKIPPED or (name in ("span", "div") and _HIDDEN.search(source))):
            self._skipped, self._depth, self._since = name, 1, start
            return [BREAK] if name in _SKIPPED_BLOCKS else []
        if name == "br":
            return [Piece(Kind.VOID, start, end), LINE]
        if name in _VOID or name in _SKIPPED or (empty and name in _INLINE):
            return [Piece(Kind.VOID, start, end)]
        if name not in _INLINE:
            self._code = self._raised = False
            return [ITEM if name == "li" and not closing else BREAK]
        self._code = not closing if name in _CODE else self._code
        self._raised = not closing if name == "sup" else self._raised
        is_in_a_menu = name == "a" and start == self._link_end
        self._link_end = end if name == "a" and closing else -1
        return [*([BREAK] if is_in_a_menu else []), Piece(Kind.CLOSE if closing else Kind.OPEN, start, end)]

    def text(self, text: str, start: int, end: int) -> list[Piece]:
        if self._depth:
            return []
        return [Piece(Kind.CODE if self._code else Kind.TEXT, start, end, raised(text) if self._raised else text)]


class Parser(HTMLParser):
    """The base class says what it has met, and then how far that reached."""

    def __init__(self, offset: int, tags: Tags) -> None:
        super().__init__()
        self._at, self._tags, self._is_text = offset, tags, False
        self._found: list[Piece] = []

    def handle_data(self, data: str) -> None:
        self._is_text = True

    def updatepos(self, i: int, j: int) -> int:
        source, is_text, self._is_text = self.rawdata[i:j], self._is_text, False
        for part in filter(None, _REFERENCE.split(source) if is_text else [source]):
            start, self._at = self._at, self._at + len(part)
            found = (
                self._tags.text(unescape(part), start, self._at) if is_text else self._tags.tag(part, start, self._at)
            )
            self._found += found
        return super().updatepos(i, j)

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        """Word's `<![if …]>` and any other such section is a comment to a browser. The base class may raise."""
        return self.parse_bogus_comment(i, report)

    def read(self, source: str, last: bool) -> list[Piece]:
        self.feed(source)
        if last and self.rawdata:  # `close` would try each < in what was never closed again, in quadratic time
            self._is_text = not self.rawdata.startswith("<!--")
            self.updatepos(0, len(self.rawdata))
        found, self._found = self._found, []
        return found


def pieces(lines: Iterable[Line]) -> Iterator[Piece]:
    parser, held, size = Parser(0, Tags()), list[str](), 0
    for _, line in lines:
        for at in range(0, len(line) + 1, _CHUNK):
            held.append(line[at : at + _CHUNK] + ("\n" if at + _CHUNK > len(line) else ""))
            size += len(held[-1])
            if size >= max(_CHUNK, len(parser.rawdata)):  # what is not closed yet is parsed again each time
                yield from parser.read("".join(held), False)
                held, size = [], 0
    yield from parser.read("".join(held), True)


def escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
