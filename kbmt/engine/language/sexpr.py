"""S-expressions with their positions, read by sexpdata.

sexpdata gives meanings to quotes, square brackets and backslashes that a grammar needs as plain
letters. So it is shown a mask of the file, of the same length, in which only round brackets,
strings and comments are special, and each atom is cut from the real text.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

import sexpdata

from kbmt.base.characters import CONTROL
from kbmt.base.errors import KbmtError, Position, Report
from kbmt.base.source import Source

MAX_NESTING = 50

_OPENER = re.compile(r"\((rule|set|condition|stage|phase)\b|\((?:retired|evidence|table|level|feature|case) ")
_NEXT_FORM = re.compile(r"^\(", re.M)
_BETWEEN_FORMS = re.compile(r"(?:\s+|;.*)*")
_STRING = re.compile(r'"((?:[^"\\]|\\.)*+)"|[“”„]((?:[^"“”\\]|\\.)*+)["“”]', re.S)
_MASK = str.maketrans({"'": "_", "[": "_", "]": "_", "\\": "_", ",": " ", "“": '"', "”": '"', "„": '"'})


@dataclass(slots=True)
class Atom:
    text: str
    source: Source
    start: int
    end: int
    quoted: bool = False


@dataclass(slots=True)
class Group:
    items: list[Expression]
    source: Source
    start: int
    end: int

    @property
    def keyword(self) -> str:
        """The bare word that the list starts with, if it does."""
        first = self.items[0] if self.items else None
        return first.text if isinstance(first, Atom) and not first.quoted else ""


Expression = Atom | Group


def position(expression: Expression) -> Position:
    return expression.source.position(expression.start)


def written(expression: Expression) -> str:
    """The expression as it stands in the file, on one line."""
    return " ".join(expression.source.text[expression.start : expression.end].split())


def mistake(message: str, expression: Expression) -> KbmtError:
    return KbmtError(message, position(expression))


class _Unclosed(Exception):
    """The top-level form has run on into the next one."""


class _Parser(sexpdata.Parser):
    def __init__(self, source: Source) -> None:
        super().__init__(source.text.translate(_MASK))  # type: ignore[no-untyped-call]
        self.brackets, self.closing_brackets = {"(": ")"}, {")"}
        self.source = source
        self.open: list[int] = []

    def error(self, message: str, offset: int) -> KbmtError:
        return KbmtError(message, self.source.position(offset))

    def parse_str(self, i: int) -> tuple[int, Atom]:
        found = _STRING.match(self.source.text, i)
        if not found or re.search(r"\n\s*\(", found[0]):
            raise self.error("this string is not closed", i)
        text = re.sub(r'\\(["\\])', r"\1", found[1] or found[2] or "")
        return found.end(), Atom(text, self.source, i, found.end(), quoted=True)

    def parse_atom(self, i: int) -> tuple[int, Atom]:
        end, _ = super().parse_atom(i)  # type: ignore[no-untyped-call]
        return end, Atom(self.source.text[i:end], self.source, i, end)

    def atom(self, token: str) -> str:
        return token  # nil, t and 1e3 are words like any other

    def parse_sexp(self, i: int) -> tuple[int, Group]:
        start = i - 1
        opener = _OPENER.match(self.string, start) if self.open and self.string[start - 1] == "\n" else None
        if opener and not (opener[1] == "phase" and self.string.startswith("(stage", self.open[0])):
            raise _Unclosed
        if len(self.open) >= MAX_NESTING:
            raise self.error(f"brackets may nest at most {MAX_NESTING} deep", start)
        self.open.append(start)
        end, items = super().parse_sexp(i)  # type: ignore[no-untyped-call]
        if end >= len(self.string):
            raise _Unclosed
        self.open.pop()
        return end, Group(items, self.source, start, end + 1)

    def form(self, start: int) -> Group:
        if self.string[start] != "(":
            stray = self.string[start] == ")"
            raise self.error("this bracket closes nothing" if stray else "expected an opening bracket", start)
        self.open = []
        try:
            return self.parse_sexp(start + 1)[1]
        except _Unclosed:
            raise self.error("this bracket is not closed", start) from None


def read_forms(source: Source, report: Report) -> Iterator[Group]:
    """The top-level lists of a file. After a mistake, reading goes on at the next one."""
    parser = _Parser(source)
    if control := CONTROL.search(source.text):
        report(parser.error("the file holds a control character", control.start()))
        return
    offset = 0
    while (gap := _BETWEEN_FORMS.match(parser.string, offset)) and (offset := gap.end()) < len(source.text):
        try:
            form = parser.form(offset)
        except KbmtError as error:
            report(error)
            following = _NEXT_FORM.search(source.text, offset + 1)
            offset = following.start() if following else len(source.text)
        else:
            yield form
            offset = form.end


def quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'
