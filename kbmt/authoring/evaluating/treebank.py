"""Reading a treebank in CoNLL-U."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from kbmt.base.errors import KbmtError, Position
from kbmt.base.files import read_lines
from kbmt.unl.formats.conllu import CATEGORIES

_ID = re.compile(r"([0-9]{1,6})(?:([-.])([0-9]{1,6}))?")
_TEXT = re.compile(r"#\s*text\s*=\s*(.*)")
_IMPLIED = re.compile(r"(?:^|\|)([0-9]{1,6}):")
_COLUMNS, _UPOS, _HEAD = 10, 3, 6


@dataclass(slots=True)
class GoldWord:
    """Its span is that of its token, unless the token's words are its very letters."""

    form: str
    lemma: str
    upos: str
    head: int
    relation: str
    features: str
    span: tuple[int, int] = (0, 0)
    implied: tuple[int, ...] = ()  # its further heads, in the enhanced layer


@dataclass
class GoldTree:
    text: str
    line: int
    words: list[GoldWord] = field(default_factory=list)


@dataclass
class _Token:
    form: str
    spaced: bool
    at: Position
    last: int  # the id of its last word
    words: list[GoldWord] = field(default_factory=list)


def _cell(at: Position, index: int) -> Position:
    return Position(at.path, at.line, sum(len(cell) + 1 for cell in at.text.split("\t")[:index]) + 1, at.text)


def _tokens(rows: list[Position]) -> list[_Token]:
    tokens: list[_Token] = []
    count = 0
    for at in rows:
        cells = [cell.strip() for cell in at.text.split("\t")]
        cells = cells if any(cells[_COLUMNS:]) else cells[:_COLUMNS]  # a spreadsheet pads its rows
        if len(cells) != _COLUMNS:
            raise KbmtError(f"a line has {_COLUMNS} columns with tabs between them, and this one {len(cells)}", at)
        number = _ID.fullmatch(cells[0])
        if number and number[2] == ".":  # a word that is only understood
            continue
        if not number or int(number[1]) != count + 1:
            raise KbmtError(f"expected the id {count + 1}, not {cells[0]}", at)
        if not cells[1]:
            raise KbmtError("the word is empty", _cell(at, 1))
        if number[2] or not tokens or tokens[-1].last <= count:
            tokens.append(_Token(cells[1], "SpaceAfter=No" not in cells[9].split("|"), at, int(number[3] or count + 1)))
        if not number[2]:
            if not re.fullmatch("[0-9]{1,6}", cells[_HEAD]):
                raise KbmtError(f"a head is the id of a word, or 0; not {cells[_HEAD]}", _cell(at, _HEAD))
            upos, relation = cells[_UPOS].upper(), cells[7].lower()
            if upos not in CATEGORIES and upos != "_":
                raise KbmtError(f"{cells[_UPOS]} is no universal category, such as NOUN or ADP", _cell(at, _UPOS))
            tokens[-1].words.append(GoldWord(cells[1], cells[2], upos, int(cells[_HEAD]), relation, cells[5]))
            tokens[-1].words[-1].implied = tuple(map(int, _IMPLIED.findall(cells[8])))
            count += 1
    if tokens and (tokens[-1].last != count or not tokens[-1].words):
        raise KbmtError("this token names words that the sentence lacks", tokens[-1].at)
    return tokens


def _require_a_tree(words: list[GoldWord], rows: list[Position]) -> None:
    rooted = {0}
    for number, (word, at) in enumerate(zip(words, rows, strict=True), 1):
        if word.head > len(words):
            raise KbmtError(f"the head is {word.head}, but the sentence has {len(words)} words", _cell(at, _HEAD))
        path: dict[int, None] = {}
        while number not in rooted and number <= len(words):
            if number in path:
                raise KbmtError("the heads form a circle", _cell(at, _HEAD))
            path[number], number = None, words[number - 1].head
        rooted.update(path)


def _place(tokens: list[_Token], text: str) -> None:
    at = 0
    for token in tokens:
        while text[at : at + 1].isspace():
            at += 1
        if not text.startswith(token.form, at):
            raise KbmtError(f"the text has {text[at : at + 20]!r} here, and not {token.form!r}", _cell(token.at, 1))
        start, at = at, at + len(token.form)
        spelled = "".join(word.form for word in token.words) == token.form
        for word in token.words:
            word.span = (start, start := start + len(word.form)) if spelled else (start, at)
    if rest := text[at:].strip():
        raise KbmtError(f"this is the last word, but the text goes on with {rest[:20]!r}", _cell(tokens[-1].at, 1))


def _tree(lines: list[Position]) -> Iterator[GoldTree]:
    rows = [at for at in lines if not at.text.startswith("#")]
    if tokens := _tokens(rows):
        stated = next((found[1] for at in lines if (found := _TEXT.fullmatch(at.text))), "")
        text = (stated or "".join(token.form + (" " if token.spaced else "") for token in tokens)).strip()
        words = [word for token in tokens for word in token.words]
        _require_a_tree(words, [at for at in rows if at.text.partition("\t")[0].strip().isdigit()])
        _place(tokens, text)
        yield GoldTree(text, lines[0].line, words)


def read_treebank(path: Path | str) -> Iterator[GoldTree]:
    """The text of a sentence is its `# text`, or else its tokens with their spaces."""
    lines: list[Position] = []
    for number, line in enumerate(read_lines(path), 1):
        if line.strip():
            lines.append(Position(str(path), number, 1, line.strip(" ")))
        else:
            yield from _tree(lines)
            lines = []
    yield from _tree(lines)
