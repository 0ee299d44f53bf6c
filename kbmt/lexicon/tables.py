"""Dictionaries as tables: CSV and TSV as spreadsheets save them, and dBASE files."""

from __future__ import annotations

import csv
import io
import re
import struct
from collections.abc import Iterable, Iterator
from pathlib import Path

from kbmt.base.characters import clean, straighten
from kbmt.base.errors import KbmtError, Position, Report, file_errors
from kbmt.base.files import read_lines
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
_FORMULA = re.compile(r"'*[=+\-@]")  # a spreadsheet would run a cell that starts so
_WHOLE = re.compile(r"(\d{1,3}(?:[,. ']\d{3})+|\d+)(?:[.,]00?)?")


def _column(header: str) -> str:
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
        cells[name] = value[1:] if value.startswith("'") and _FORMULA.match(value) else value
    if not cells.get("headword") and not cells.get("id"):
        raise KbmtError("the headword is empty", at)
    for name in ("frequency", "priority"):
        if number := cells.get(name):
            if not (whole := _WHOLE.fullmatch(number)):
                raise KbmtError(f"the {name} must be a whole number, not {number}", at)
            cells[name] = re.sub(r"\D", "", whole[1])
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
            columns = [_column(cell) for cell in next(csv.reader([line[:10_000]], delimiter=delimiter), [])]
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


def read_table(path: Path | str, report: Report) -> Iterator[Entry]:
    lines = [line.replace("\0", "\x01") for line in read_lines(path)]
    start, delimiter, columns = _header(lines, str(path))
    start += 1
    while start < len(lines):
        rest = (lines[index] + "\n" for index in range(start, len(lines)))
        rows = csv.reader(rest, delimiter=delimiter, strict=True, skipinitialspace=False)
        at = Position(str(path), start + 1)
        try:
            values = next(rows)
            inside = [line for value in values for line in value.split("\n")[1:]]
            if len(columns) > 2 and any(line.count(delimiter) == len(columns) - 1 for line in inside):
                raise csv.Error("a quotation mark in it runs on into the next rows")
        except csv.Error as error:  # an open quotation mark would swallow the rows after it
            report(KbmtError(f"the row cannot be read: {error}", at))
            start += 1
            continue
        start += rows.line_num
        if any(map(str.strip, values)) and [_column(value) for value in values] != columns:
            try:
                yield entry_of(columns, values, at)
            except KbmtError as error:
                report(error)


def write_table(entries: Iterable[Entry], delimiter: str) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerow(COLUMNS)
    for e in entries:
        split = int(bool(e.features) and e.features[0][0] == "pos" and bool(e.features[0][1]))
        pos, features = e.features[0][1] if split else "", format_features(e.features[split:])
        row = (e.parts or e.headword, e.id, e.lemma, e.uw, pos, features, e.language, e.frequency, e.priority, e.gloss)
        writer.writerow("'" + cell if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row)
    return text.getvalue()


def read_dbase(path: Path | str, report: Report) -> Iterator[Entry]:
    """The records of a .dbf file, which are numbered in place of lines."""
    from dbfread.dbf import DBF
    from dbfread.field_parser import FieldParser, InvalidValue

    class Forgiving(FieldParser):
        def parse(self, field: object, data: bytes) -> object:
            try:
                return super().parse(field, data)  # type: ignore[no-untyped-call]
            except ValueError:
                return InvalidValue(data)

    try:
        with file_errors(path, "read the file"):
            table = DBF(str(path), ignorecase=False, parserclass=Forgiving, char_decode_errors="surrogateescape")  # type: ignore[no-untyped-call]
            table.encoding = "utf-8" if table.encoding == "ascii" else table.encoding
            columns, records = list(map(_column, table.field_names)), [list(record.values()) for record in table]
    except (ValueError, TypeError, LookupError, struct.error, AttributeError, OverflowError) as error:
        raise KbmtError(f"this is not a dBASE file that can be read: {error}", Position(str(path))) from None
    if "headword" not in columns:
        raise KbmtError(
            f"no field is named ENTRY, WORD or HEADWORD; the fields are {', '.join(columns)}", Position(str(path))
        )
    if table.header and len(records) + len(table.deleted) < table.header.numrecords:
        report(KbmtError(f"the file ends early: it should hold {table.header.numrecords} records", Position(str(path))))
    for number, record in enumerate(records, 1):
        cells = [
            v.decode("ascii", "replace") if isinstance(v, bytes) else "" if v is None else clean(str(v)) for v in record
        ]
        try:
            yield entry_of(columns, cells, Position(str(path), number))
        except KbmtError as error:
            report(error)
