"""The dictionaries and the example files that lie beside another system's grammar."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from kbmt.base import folders
from kbmt.base.errors import Report
from kbmt.base.files import read_source
from kbmt.notations.shared.entries import check_entries
from kbmt.unl.reader import read_document

_SYNTAXES = {".dic": "dictionary", ".unl": "unl"}


def companions(paths: list[Path], is_grammar: Callable[[Path], object]) -> dict[Path, str]:
    paths = [path for path in paths if path.suffix.lower() in _SYNTAXES]
    homes = {home for home in {path.parent for path in paths} if any(map(is_grammar, folders.files_in(home)))}
    return {path: _SYNTAXES[path.suffix.lower()] for path in paths if path.parent in homes}


def check_companion(path: Path, report: Report) -> None:
    """Only its form, since its categories, relations and attributes are the grammar's own."""
    if path.suffix.lower() == ".dic":
        check_entries([path], report)
    else:
        for error in filter(None, (passage.error for passage in read_document(read_source(path)))):
            report(error)
