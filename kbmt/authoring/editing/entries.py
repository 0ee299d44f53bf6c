"""Dictionary files as the rows of a table."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from kbmt.base.characters import fold
from kbmt.base.errors import KbmtError
from kbmt.base.files import read_lines
from kbmt.lexicon.entry import Entry
from kbmt.lexicon.lines import features_in, format_entry, format_features, is_comment, parse_entry

COLUMNS = ("headword", "id", "lemma", "uw", "features", "frequency", "priority", "gloss")


def cells_of(entry: Entry) -> dict[str, str]:
    cells = {name: "" if (value := getattr(entry, name)) is None else str(value) for name in COLUMNS}
    return cells | {"headword": entry.parts or entry.headword, "features": format_features(entry.features)}


def line_of(cells: dict[str, str], language: str, dialect: str) -> str:
    """The line for a row. It must read back as that row, so that no cell spills into another."""
    cell = {
        name: " ".join(cells.get(name, "").split()) or (cells.get(name, "")[:1] if name == "headword" else "")
        for name in COLUMNS
    }
    if not all(
        not cell[name] or (cell[name].isascii() and cell[name].isdigit() and len(cell[name]) < 13)
        for name in ("frequency", "priority")
    ):
        raise KbmtError("frequency and priority are whole numbers")
    try:
        features = features_in(f"({cell['features']})")
    except ValueError:
        raise KbmtError("features read name or name=value, with commas between them") from None
    frequency, priority = (int(cell[name]) if cell[name] else None for name in ("frequency", "priority"))
    entry = Entry(
        cell["headword"], cell["id"], cell["lemma"], cell["uw"], features, "", frequency, priority, cell["gloss"]
    )
    line = format_entry(
        replace(entry, language=language if dialect == "ian" or (frequency, priority) != (None, None) else ""), dialect
    )
    try:
        back = cells_of(parse_entry(line))
    except KbmtError as error:
        raise KbmtError(error.message) from None
    for name in (name for name in ("headword", "id", "lemma", "uw") if fold(back[name]) != fold(cell[name])):
        raise KbmtError(f"the {name} holds a bracket or a quotation mark that it may not")
    return line


def matching(paths: list[Path], query: str) -> Iterator[Entry]:
    """The entries whose lines hold the text. A line or a file that cannot be read is passed over."""
    wanted = fold(query)
    for path in paths:
        with suppress(KbmtError):
            for number, line in enumerate(read_lines(path), 1):
                if wanted in fold(line) and not is_comment(line):
                    with suppress(KbmtError):
                        yield parse_entry(line, str(path), number)
