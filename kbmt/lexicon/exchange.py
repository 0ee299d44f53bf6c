"""Dictionaries in and out: which reader and which writer a file needs, and tidying a file."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from kbmt.base.errors import KbmtError, Position, Report, ignore
from kbmt.base.files import read_lines, write_text
from kbmt.lexicon.dbase import read_dbase
from kbmt.lexicon.entry import Entry
from kbmt.lexicon.lines import DIALECTS, format_entry, is_comment, parse_entry, read_entries
from kbmt.lexicon.omw import read_omw
from kbmt.lexicon.tables import read_table, write_table

READERS = {"lines": read_entries, "csv": read_table, "tsv": read_table, "dbf": read_dbase, "omw": read_omw}
WRITERS = (*DIALECTS, "csv", "tsv")
_BY_SUFFIX = {".dic": "lines", ".csv": "csv", ".tsv": "tsv", ".dbf": "dbf"}


def detect(path: Path | str) -> str:
    """The format that a file's name shows or, failing that, its first line of content."""
    if Path(path).suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise KbmtError("a workbook cannot be read; save the sheet as CSV", Position(str(path)))
    if kind := _BY_SUFFIX.get(Path(path).suffix.lower()):
        return kind
    first = next((line.lstrip() for line in read_lines(path) if not is_comment(line)), "[")
    if first[:8].isdigit() and first[8:9] == "-":
        return "omw"
    return "lines" if any(line.lstrip().startswith("[") for line in read_lines(path)) or first == "[" else "csv"


def read_any(path: Path | str, kind: str | None, report: Report) -> Iterator[Entry]:
    return READERS[kind or detect(path)](path, report)


def write_entries(entries: Iterable[Entry], kind: str) -> str:
    if kind in DIALECTS:
        return "".join(format_entry(entry, kind) + "\n" for entry in entries)
    return write_table(entries, "," if kind == "csv" else "\t")


def _require_lines(path: Path) -> None:
    if _BY_SUFFIX.get(path.suffix.lower(), "lines") != "lines" or (path.is_file() and detect(path) != "lines"):
        raise KbmtError("this is not a dictionary in the line format, so it was left as it is", Position(str(path)))


def add_to_file(path: Path, entries: Iterable[Entry]) -> int:
    """Append to a dictionary the entries that it lacks, and return how many those were."""
    _require_lines(path)
    lines = list(read_lines(path)) if path.is_file() else []
    known = {entry.identity for entry in read_entries(path, ignore)} if lines else set()
    before = len(lines)
    for entry in entries:
        if (identity := entry.identity) not in known:
            known.add(identity)
            lines.append(format_entry(entry))
    write_text(path, "".join(line + "\n" for line in lines))
    return len(lines) - before


@dataclass
class _Item:
    entry: Entry
    line: str
    above: list[str] = field(default_factory=list)


def _alphabetical(item: _Item) -> tuple[str, str]:
    key = item.entry.key
    return "".join(c for c in unicodedata.normalize("NFD", key) if not unicodedata.combining(c)), key


def sort_file(path: Path, report: Report) -> tuple[str, int]:
    """The file in order of headwords, and the number of duplicates left out.

    The opening comment stays on top. Any other comment, and any line that cannot be read, moves with
    the entry below it. Entries of one word keep their order, since that ranks its senses.
    """
    _require_lines(path)
    header: list[str] | None = None
    pending: list[str] = []
    items: dict[tuple[object, ...], _Item] = {}
    count = 0
    for number, line in enumerate(read_lines(path), 1):
        try:
            entry = None if is_comment(line) else parse_entry(line, str(path), number)
        except KbmtError as error:
            report(error)
            entry = None
        if entry is None:
            pending.append(line)
            continue
        if header is None:
            cut = max((index + 1 for index, text in enumerate(pending) if not text.strip()), default=len(pending))
            header, pending = pending[:cut], pending[cut:]
        count += 1
        item = items.setdefault(entry.identity, _Item(entry, line))
        item.above += filter(str.strip, pending)
        pending = []
        if entry.gloss not in item.entry.gloss:
            item.entry = replace(item.entry, gloss="; ".join(filter(None, (item.entry.gloss, entry.gloss))))
            item.line = format_entry(item.entry)
    body = [line for item in sorted(items.values(), key=_alphabetical) for line in (*item.above, item.line)]
    top = header or []
    if body and is_comment(body[0]) and (not top or top[-1].strip()):
        top.append("")  # or the first entry's comment would pass for part of the opening one
    return "".join(line + "\n" for line in (*top, *body, *pending)), count - len(items)
