"""The line format of EnCo, HERMETO, IAN, EUGENE and kbmt's own dictionaries."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from kbmt.base.characters import CONTROL, straighten
from kbmt.base.errors import KbmtError, Position, Report, fail
from kbmt.base.files import read_lines
from kbmt.lexicon.entry import Entry, Features
from kbmt.unl import uw as uws

DIALECTS = ("kbmt", "hermeto", "ian")
MAX_ENTRY = 20_000  # characters

_HEADWORD = re.compile(r"\s*\[(/.+?/(?=\]\s*[{\"(])|(?:\[[^\[\]]*\]|\s)+(?=\])|\](?=\])|[^\]]*)\]")
_MIDDLE = re.compile(r'\s*(?:\{([^{}]*)\})?([^"(<;{}\[\]]*)(?:"((?:"(?:[^"\\]|\\.)*"(?="))|[^"]*)")?\s*')
_TAIL = re.compile(r"\s*(?:<([^<>]*)>)?\s*(?:;(.*))?")
_FEATURE_MARK = re.compile(r'"[^"]*"|[(),]')
_FEATURE = re.compile(r'([^=:("]*?)\s*(?:[=:]\s*(.*)|(\(.*\)))?', re.S)
_NUMBER = re.compile(r"[0-9]{1,12}")


def is_comment(line: str) -> bool:
    return not line.strip() or line.lstrip().startswith((";", "//", "#"))


def is_regex(text: str) -> bool:
    return len(text) > 2 and text[0] == text[-1] == "/"


def _split_features(text: str, start: int) -> tuple[list[str], int] | None:
    """The parts of the bracketed list that opens at `start`, and where it ends."""
    parts, depth, begin = [], 0, start + 1
    for mark in _FEATURE_MARK.finditer(text, start):
        depth += (mark[0] == "(") - (mark[0] == ")")
        if not depth or (depth == 1 and mark[0] == ","):
            parts.append(text[begin : mark.start()])
            begin = mark.end()
        if not depth:
            return parts, mark.end()
    return None


@lru_cache(maxsize=4096)
def parse_features(parts: tuple[str, ...]) -> Features:
    """Features from the parts between commas. Raises ValueError with the part that is wrong."""
    features: list[tuple[str, str]] = []
    tight = any(not part.startswith(" ") for part in parts[1:])
    for part in parts:
        text = part.strip()
        found = _FEATURE.fullmatch(text)
        if not found or (text and not found[1]):
            raise ValueError(text)
        name, value = found[1], found[2] or found[3] or ""
        # In `LEMMA=Paris, Texas` the comma belongs to the value: what follows is no feature's name.
        prose = (
            " " in name or not (name.islower() or name.isupper()) or (tight and features and features[-1][0].isupper())
        )
        if features and features[-1][1] and part.startswith(" ") and name and not value and prose:
            features[-1] = (features[-1][0], f"{features[-1][1]},{part.rstrip()}")
        elif name:
            features.append((name, value))
    return tuple(features)


def features_in(text: str) -> Features:
    """Those of a bracketed list. Raises ValueError."""
    if not (split := _split_features(text, 0)) or text[split[1] :].strip():
        raise ValueError(text)
    return parse_features(tuple(split[0]))


def parse_entry(line: str, path: str = "", number: int = 0) -> Entry:
    text = straighten(line)

    def error(message: str, offset: int) -> KbmtError:
        return KbmtError(message, Position(path, number, offset + 1, line))

    if len(text) > MAX_ENTRY:
        raise error(f"an entry may have at most {MAX_ENTRY:,} characters", 0)
    if control := CONTROL.search(text):
        raise error("the line holds a control character", control.start())
    if not (head := _HEADWORD.match(text)):
        raise error("an entry starts with its headword in square brackets, as in [dog]", 0)
    middle = _MIDDLE.match(text, head.end())
    assert middle  # every part of the pattern is optional
    headword = re.sub(r"[\[\]]", "", head[1]) if head[1].startswith("[") and len(head[1]) > 1 else head[1]
    entry = Entry(headword.strip() or headword, (middle[1] or "").strip(), middle[2].strip(), (middle[3] or "").strip())
    entry.path, entry.line, entry.parts = path, number, head[1] if headword != head[1] else ""
    if not entry.headword and not entry.id:
        raise error("the headword is empty; only a class, as in [] {name} (…), has none", 0)
    uw = "" if is_regex(entry.uw) or uws.is_complex(entry.uw) else uws.without_attributes(entry.uw)[0]
    if uw and (wrong := uws.problem(uw)):
        raise error(f"{entry.uw} is not a UW: {wrong}", middle.start(3))

    end = middle.end()
    if text.startswith("(", end):
        if not (split := _split_features(text, end)):
            raise error("this bracket is not closed", end)
        try:
            entry.features = parse_features(tuple(split[0]))
        except ValueError as part:
            raise error(f"a feature reads name or name=value, not {part}", text.find(str(part), end)) from None
        end = split[1]

    tail = _TAIL.match(text, end)
    assert tail
    if tail.end() < len(text):
        mark = text[tail.end()]
        wrong = f"this {mark} is not closed" if mark in '"{<' and tail.end() == end else f"unexpected {mark}"
        raise error(f'{wrong}; an entry reads [headword] {{id}} lemma "UW" (features) <en,0,0>; gloss', tail.end())
    if tail[1]:
        language, frequency, priority, *extra = [part.strip() for part in tail[1].split(",")] + ["", ""]
        if any(extra) or not all(_NUMBER.fullmatch(part) for part in (frequency, priority) if part):
            raise error("expected <language,frequency,priority>, with whole numbers", tail.start(1))
        if not re.fullmatch(r"(?:[A-Za-z]{2,3})?", language):
            raise error("a language code has two or three letters", tail.start(1))
        entry.language = language
        entry.frequency = int(frequency) if frequency else None
        entry.priority = int(priority) if priority else None
    if tail[2] and re.match(r"\s*\[[^\]]*\]\s*(\{|\(\w+[=:]|\"[^\"]*\"\s*\()", tail[2]):
        raise error("a second entry starts here; each needs a line of its own", tail.start(2))
    entry.gloss = line[tail.start(2) :].strip() if tail[2] else ""
    return entry


def read_entries(path: Path | str, report: Report = fail) -> Iterator[Entry]:
    """The entries of a file. A bad line goes to `report`."""
    name = str(path)
    for number, line in enumerate(read_lines(path), 1):
        if not is_comment(line):
            try:
                yield parse_entry(line, name, number)
            except KbmtError as error:
                report(error)


def format_features(features: Features, sign: str = "=", comma: str = ", ") -> str:
    def one(name: str, value: str) -> str:
        is_rule = value.startswith("(") and value.endswith(")") and not name.islower()  # FLX(PLR:=0>"s")
        return name + value if is_rule or not value else name + sign + value

    return comma.join(one(name, value) for name, value in features)


def format_entry(entry: Entry, dialect: str = "kbmt") -> str:
    """An entry as a line. kbmt's dialect leaves out the empty parts, and the others write them all."""
    numbers = ["" if number is None else str(number) for number in (entry.frequency, entry.priority)]
    features = format_features(entry.features, ":" if dialect == "hermeto" else "=", "," if dialect == "ian" else ", ")
    parts = [
        f"{{{entry.id}}}",
        entry.lemma,
        f'"{entry.uw}"',
        f"({features})",
        f"<{','.join([entry.language, *numbers])}>",
    ]
    gloss = f"; {entry.gloss}".rstrip()
    if dialect == "kbmt":
        parts, gloss = [part for part in parts if part not in ("{}", '""', "()", "<,,>")], gloss if entry.gloss else ""
    return ("" if dialect == "ian" else " ").join([f"[{entry.parts or entry.headword}]", *filter(None, parts)]) + gloss
