"""Dictionaries in dBASE files, as the KMITT system kept them."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from pathlib import Path

from kbmt.base.characters import clean
from kbmt.base.errors import KbmtError, Position, Report, file_errors
from kbmt.lexicon.entry import Entry
from kbmt.lexicon.tables import column_of, entry_of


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
            columns, records = list(map(column_of, table.field_names)), [list(record.values()) for record in table]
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
