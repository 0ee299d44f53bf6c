"""Reading HUpars's configuration, messages, lexicon and rules."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from kbmt.base.errors import KbmtError, Position, Report, attempt, file_errors
from kbmt.base.files import read_source
from kbmt.base.outside import is_inside
from kbmt.base.source import Source
from kbmt.notations.chart.grammar import Grammar, Label, OutOfRange, Part, Rule, Test, Values

MESSAGES = {
    1: "Sentence",
    2: "Parses",
    3: "No parse",
    4: "Unknown words",
    5: "Analysis list",
    6: "Type a sentence. An empty line ends.",
    7: "Parses not shown; raise --limit to see them",
}
_CATEGORY = re.compile(r"\s*([^\W\d][\w-]*)((?:\s*[^\W\d][\w-]*\s*\([^()]*\))*)\s*")
_SUBCATEGORY = re.compile(r"([^\W\d][\w-]*)\s*\(([^()]*)\)")
_TRIPLE = re.compile(r"\s*\(\s*([0-9]{1,3})\s*,\s*([0-9]{1,3})\s*,\s*([0-9]{1,3})\s*\)")

Subcategories = list[tuple[str, Values | None]]


@dataclass(frozen=True)
class Lexeme:
    text: str
    label: Label
    semanteme: str
    position: Position


@dataclass
class Configuration:
    messages: dict[int, str]
    word_boundaries: str
    sentence_boundaries: str
    grammar: Grammar
    lexicon: list[Lexeme]
    endings: list[Lexeme]


def _category(source: Source, start: int, end: int) -> tuple[str, Subcategories]:
    found = _CATEGORY.match(source.text, start, end)
    if not found or found.end() < end:
        raise KbmtError(
            "expected a category, such as SUBS NUM(1) CAS(1,4)", source.position(found.end() if found else start)
        )
    subcategories: Subcategories = []
    for one in _SUBCATEGORY.finditer(source.text, *found.span(2)):
        if not re.fullmatch(r"\s*([0-9]{1,9}(\s*,\s*[0-9]{1,9})*\s*)?", one[2]):
            raise KbmtError("the values of a subcategory are numbers, parted by commas", source.position(one.start(2)))
        subcategories.append((one[1].upper(), frozenset(str(int(v)) for v in re.findall("[0-9]+", one[2])) or None))
    return found[1].upper(), subcategories


def _lines(source: Source) -> Iterator[re.Match[str]]:
    """Those that are neither blank nor comments."""
    return re.finditer(r"^[ \t]*([^\s$].*?)[ \t]*$", source.text, re.M)


def read_lexicon(source: Source, report: Report) -> list[Lexeme]:
    lexemes = []

    def read(line: re.Match[str]) -> None:
        start, end = line.span(1)
        if (sign := source.text.find("=", start + 1, end)) < 0:
            raise KbmtError("an entry reads WORD=CATEGORY SUB(1), perhaps with :SEMANTEME", source.position(start))
        colon = source.text.find(":", sign, end)
        name, subcategories = _category(source, sign + 1, end if colon < 0 else colon)
        label = name, tuple(sorted({name: values for name, values in subcategories if values}.items()))
        semanteme = "" if colon < 0 else source.text[colon + 1 : end].strip()
        lexemes.append(Lexeme(" ".join(source.text[start:sign].split()), label, semanteme, source.position(start)))

    for line in _lines(source):
        attempt(report, read, line)
    return lexemes


def _rule(source: Source, start: int, end: int, report: Report) -> Rule:
    text, at = source.text, source.position(start)
    sign, semicolon = text.find("=", start, end), text.find(";", start, end)
    semicolon = end if semicolon < 0 else semicolon
    if not 0 <= sign < semicolon or text.count("+", start, sign) > 1:
        raise KbmtError("a rule reads A + B = C; (1, 1, 1) . or A = C; .", at)
    plus = text.find("+", start, sign)
    spans = [(start, sign)] if plus < 0 else [(start, plus), (plus + 1, sign)]
    sides = [_category(source, *span) for span in (*spans, (sign + 1, semicolon))]
    tests = [[Test(name, values) for name, values in subcategories if values] for _, subcategories in sides]
    offset, variable = semicolon + 1, 0
    while triple := _TRIPLE.match(text, offset, end):
        first, second, third = map(int, triple.groups())
        where = source.position(triple.start(1))
        if plus < 0 and second not in (0, first):
            report(OutOfRange("this triple is out of range: the rule has no second part, so write 0 for it", where))
        for (name, subcategories), own, place in zip(
            sides, tests, (first, third) if plus < 0 else (first, second, third), strict=True
        ):
            if place > len(subcategories):
                has = f"{name} has {len(subcategories)} subcategories here, not {place}"
                report(OutOfRange(f"this triple is out of range: {has}", where))
            elif place:
                own.append(Test(*subcategories[place - 1], variable))
        offset, variable = triple.end(), variable + 1
    if text[offset:end].strip():
        raise KbmtError(
            "expected a triple, such as (1, 1, 1), or the full stop",
            source.position(end - len(text[offset:end].lstrip())),
        )
    parts = tuple(Part(name, tuple(own)) for (name, _), own in zip(sides[:-1], tests, strict=False))
    return Rule(sides[-1][0], parts, at, tuple(tests[-1]))


def read_rules(source: Source, report: Report) -> Grammar:
    bare = Source(source.path, re.sub(r"\$.*", lambda comment: " " * len(comment[0]), source.text))
    rules: dict[object, Rule] = {}

    def read(found: re.Match[str]) -> None:
        if not found[2]:
            raise KbmtError("this rule does not end with a full stop", bare.position(found.start()))
        rule = _rule(bare, found.start(1), found.end(1), report)
        rules.setdefault((rule.category, rule.parts, rule.result), rule)

    for found in re.finditer(r"([^\s.][^.]*)(\.?)", bare.text):
        attempt(report, read, found)
    return Grammar(list(rules.values()))


def beside(folder: Path, name: str) -> Path:
    """The file of that name, in any letter case."""
    path = folder / name.replace("\\", "/")
    if os.path.exists(path) or not os.path.isdir(path.parent):
        return path
    with file_errors(path.parent, "read the folder"):
        return next(
            (path.with_name(n) for n in sorted(os.listdir(path.parent)) if n.lower() == path.name.lower()), path
        )


def _messages(path: Path) -> dict[int, str]:
    lines = [line[1] for line in _lines(read_source(path))] if os.path.isfile(path) else []
    numbered = [re.fullmatch(r"(?:([0-9]{1,6})\s*[=:.\s]\s*)?(.*)", line) for line in lines]
    return MESSAGES | {int(found[1] or place): found[2] for place, found in enumerate(numbered, 1) if found}


def read_configuration(path: Path, report: Report) -> Configuration:
    source = read_source(beside(Path(), str(path)))
    lines = source.text.rstrip().split("\n")
    if len(lines) != 6:
        parts = "messages, word boundaries, sentence boundaries, rules, lexicon and endings"
        raise KbmtError(
            f"a configuration has six lines, not {len(lines)}: {parts}", Position(source.path, min(len(lines), 7))
        )

    def characters(number: int) -> str:
        codes = lines[number - 1].replace(",", " ").split()
        if not all(re.fullmatch("[0-9]{1,7}", code) and 0 < int(code) < 0x110000 for code in codes):
            raise KbmtError(
                "expected the decimal codes of characters, as in 33,46,63",
                Position(source.path, number, 1, lines[number - 1]),
            )
        return "".join(chr(int(code)) for code in codes)

    def named(number: int) -> Source:
        file = beside(path.parent, lines[number - 1].strip())
        if not os.path.isfile(file):
            raise KbmtError(f"there is no file {file}", Position(source.path, number, 1, lines[number - 1]))
        return read_source(file)

    wording = beside(path.parent, lines[0].strip())
    # Any text at all would pass for messages and be printed, so none are taken from outside.
    messages = _messages(wording) if is_inside(wording, [path.parent]) else MESSAGES
    return Configuration(
        messages,
        characters(2),
        characters(3),
        read_rules(named(4), report),
        read_lexicon(named(5), report),
        read_lexicon(named(6), report),
    )
