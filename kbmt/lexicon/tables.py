"""Dictionaries as tables: CSV and TSV, as spreadsheets and people save them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path

from kbmt.base.characters import straighten
from kbmt.base.errors import Advice, KbmtError, Position, Report
from kbmt.base.files import read_lines
from kbmt.base.spreadsheets import FORMULA, cell
from kbmt.lexicon.entry import Entry
from kbmt.lexicon.lines import format_features, parse_entry

COLUMNS = ("headword", "id", "lemma", "uw", "pos", "features", "language", "frequency", "priority", "gloss")
_OTHER_NAMES = {
    "headword": "word entry lexical-entry lexeme form nlw",
    "uw": "universal-word concept lexicon-concept",
    "pos": "cat category part-of-speech",
    "subcat": "subcategory",
    "pattern": "verb-pattern",
    "particle": "adverb-particle",
    "map": "mapping",
    "language": "lang",
    "frequency": "freq fre",
    "priority": "pri",
    "gloss": "comment comments note notes definition",
}
_COLUMN = {other: name for name, others in _OTHER_NAMES.items() for other in others.split()}
_TITLE_ROWS = 30  # above the header, at most
_GUARD = re.compile(FORMULA.pattern + "'")  # what keeps a spreadsheet from running a cell
_FENCE, _RULE = re.compile(r"\s*(```|~~~)[`~\w ]*"), re.compile(r"\s*(:?-{3,}:?)?\s*")
_TOTAL = re.compile(r"(grand |sub-?)?(totals?|totaal|totale|sum|summe|gesamt|count)\b(:.*|[ (]+\d.*)?$", re.I)
_FIGURE = re.compile(r"=.*|[\d.,' ]+(e\+?\d+)?( \w+)?", re.I)
_DESCRIBING = ("id", "uw", "pos", "features")  # columns that an entry fills with more than figures
_SCIENTIFIC = re.compile(r"\d(?:[.,]\d{1,15})?e\+?\d{1,2}", re.I)
_WHOLE = re.compile(r"(\d{1,3}(?:[,. ']\d{3})+|\d+)(?:[.,]00?)?")

Row = tuple[Position, list[str]]


def _whole(text: str) -> int | None:
    """A whole number, as a spreadsheet may write one: 1200, 1,200, 1200.00 or 1.2E+03."""
    if _SCIENTIFIC.fullmatch(text := text.strip()):
        number = Decimal(text.replace(",", "."))
        return int(number) if number == int(number) else None
    found = _WHOLE.fullmatch(text) if len(text) < 100 else None
    return int(re.sub(r"\D", "", found[1])) if found else None


def column_of(header: str) -> str:
    name = "-".join(re.findall(r"[^\W_]+", header.lower()))
    return _COLUMN.get(name, name)


def _feature(name: str, value: str) -> str:
    """A column of the user's own as a feature. The paper's SUB V DOB and SUB=AGT, DOB=OBJ need brackets."""
    if value.lower() in ("yes", "true", "no", "false") and name not in ("ako", "particle"):
        return name if value.lower() in ("yes", "true") else ""
    if "(" in value or name not in ("pattern", "map", "ako"):
        return f"{name}={value}"
    as_in_paper = (name == "pattern" and "-" not in value) or (name == "map" and "=" in value)
    return f"{name}=({value})" if as_in_paper else f"{name}={value.replace(',', ' ')}"


def entry_of(columns: list[str], values: list[str], at: Position) -> Entry:
    """The entry of one row. It is written as a line and read back, so that one reader judges both."""
    if any(value.strip() for value in values[len(columns) :]):
        raise KbmtError(f"the row has {len(values)} cells, and the header {len(columns)}", at)
    cells = {}
    for name, value in zip(columns, values, strict=False):
        value = " ".join(value.split()) or (value[:1] if name == "headword" and any(map(str.strip, values)) else "")
        cells[name] = _GUARD.sub("", value)
    if not cells.get("headword") and not cells.get("id"):
        raise KbmtError("the headword is empty", at)
    for name in ("frequency", "priority"):
        if number := cells.get(name):
            if (whole := _whole(number)) is None:
                raise KbmtError(f"the {name} must be a whole number, not {number}", at)
            cells[name] = str(whole)
    own = [
        (name, straighten(value))
        for name, value in cells.items()
        if value and name and (name == "pos" or name not in COLUMNS)
    ]
    features = ", ".join(filter(None, [*(_feature(*pair) for pair in own), cells.get("features")]))
    line = '[{headword}] {{{id}}} {lemma} "{uw}" ({}) <{language},{frequency},{priority}>; {gloss}'
    try:
        entry = parse_entry(line.format(features, **(dict.fromkeys(COLUMNS, "") | cells)), at.path, at.line)
    except KbmtError as error:
        raise KbmtError(error.message, at) from None
    return entry


def _header(lines: list[str], path: str) -> tuple[int, str, list[str]]:
    """The index of the header's line, the delimiter, and the columns."""
    found = []
    for index, line in enumerate(lines[:_TITLE_ROWS]):
        for delimiter in ",;\t|":
            columns = [column_of(cell) for cell in next(csv.reader([line[:10_000]], delimiter=delimiter), [])]
            if "headword" not in columns and "lemma" in columns:
                columns[columns.index("lemma")] = "headword"
            # A row of data may hold "word" too, so a doubtful header may have only titles above it.
            sure = len({*COLUMNS, *_OTHER_NAMES}.intersection(columns)) > 1
            if "headword" in columns and (
                sure or all(delimiter not in above.rstrip(delimiter) for above in lines[:index])
            ):
                found.append((min(2, len(set(filter(None, columns)))), -index, delimiter, columns))
    if not found:
        raise KbmtError(
            f"no header row names a headword column; the columns are {', '.join(COLUMNS)}", Position(path, 1)
        )
    _, index, delimiter, columns = max(found, key=lambda candidate: candidate[:2])
    if twice := next((name for name in columns if name and columns.count(name) > 1), None):
        raise KbmtError(f"two columns both mean {twice}", Position(path, 1 - index))
    return -index, delimiter, columns


def _row(lines: list[str], start: int, delimiter: str, width: int) -> tuple[list[str], int]:
    """The cells of the row that starts at a line, and the number of lines that it takes."""
    rest = (lines[index] + "\n" for index in range(start, len(lines)))
    rows = csv.reader(rest, delimiter=delimiter, strict=True, skipinitialspace=False)
    try:
        values = next(rows)
        inside = [line for value in values for line in value.split("\n")[1:]]
        if width > 1 + (delimiter != "\t") and any(line.count(delimiter) == width - 1 for line in inside):
            raise csv.Error("a quotation mark in it runs on into the next rows")
    except csv.Error:
        if delimiter != "\t":
            raise
        return lines[start].split(delimiter), 1  # most programs quote nothing in TSV, so the mark is text
    return values, rows.line_num


def _rows(path: Path | str, report: Report) -> tuple[list[str], list[Row]]:
    """The columns, and the rows under the header. A Markdown fence is no row, and ends the table that it opened."""
    lines = [line.replace("\0", "\x01") for line in read_lines(path)]
    header, delimiter, columns = _header(lines, str(path))
    fenced, rows, start = sum(map(bool, map(_FENCE.fullmatch, lines[:header]))) % 2 == 1, [], header + 1
    inside = True
    while start < len(lines):
        at, length = Position(str(path), start + 1), 1
        try:
            if _FENCE.fullmatch(lines[start]):
                inside = not (fenced and inside)
            elif not inside and lines[start].strip():
                report(Advice("this line stands outside the fenced table, and is left out", at))
            else:
                values, length = _row(lines, start, delimiter, len(columns))
                ruled = len(values) > 1 and all(map(_RULE.fullmatch, values))
                if any(map(str.strip, values)) and [column_of(value) for value in values] != columns and not ruled:
                    rows.append((at, values))
        except csv.Error as error:  # an open quotation mark would swallow the rows after it
            report(KbmtError(f"the row cannot be read: {error}", at))
        start += length
    return columns, rows


def _holds_totals(columns: list[str], values: list[str], above: list[Row]) -> bool:
    """Whether a row is a label and figures that sum up the others. "total" may also be a word to import."""
    label, *figures = [value.strip() for value in values if value.strip()]
    if not (above and _TOTAL.match(label)) or not all(map(_FIGURE.fullmatch, figures)):
        return False
    if any(cell.strip() for name, cell in zip(columns, above[-1][1], strict=False) if name in _DESCRIBING):
        return True
    sums = (
        (_whole(value), sum(_whole(row[place]) or 0 for _, row in above if place < len(row)))
        for place, value in enumerate(values)
    )
    return any(stated in (total, len(above)) for stated, total in sums if stated) or ":" in label


def read_table(path: Path | str, report: Report) -> Iterator[Entry]:
    mistakes: list[KbmtError] = []
    columns, rows = _rows(path, mistakes.append)
    above: list[Row] = []
    for at, values in rows:
        try:
            if _holds_totals(columns, values, above):
                raise Advice("this row holds totals, and is left out", at)
            above.append((at, values))
            yield entry_of(columns, values, at)
        except KbmtError as error:
            mistakes.append(error)
    for mistake in sorted(mistakes, key=lambda error: error.position.line if error.position else 0):
        report(mistake)


def write_table(entries: Iterable[Entry], delimiter: str) -> str:
    lines = [delimiter.join(COLUMNS)]
    for e in entries:
        split = int(bool(e.features) and e.features[0][0] == "pos" and bool(e.features[0][1]))
        pos, features = e.features[0][1] if split else "", format_features(e.features[split:])
        row = (e.parts or e.headword, e.id, e.lemma, e.uw, pos, features, e.language, e.frequency, e.priority, e.gloss)
        lines.append(delimiter.join(cell("" if value is None else str(value), delimiter) for value in row))
    return "".join(line + "\n" for line in lines)
