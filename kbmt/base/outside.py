"""Files that a link or an include brings in from outside a project.

A project may come from a stranger, and may name any file of its user's. Such a file is read, since
grammars do share files. But a mistake in it is not described, as that would print its contents.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from kbmt.base.errors import KbmtError, Position, Report
from kbmt.base.projects import locate

_OUTSIDE = "this file lies outside the project folder and has a mistake; to see it, run kbmt check on the real file"


def is_inside(path: Path | str, folders: Iterable[Path]) -> bool:
    if "\0" in str(path):
        return False
    real = Path(os.path.realpath(path))
    return any(real.is_relative_to(os.path.realpath(folder)) for folder in folders)


def concealed(error: KbmtError, folders: Iterable[Path]) -> KbmtError:
    """The error, without its words if it is about the text of a file that is in none of the folders."""
    at = error.position
    return KbmtError(_OUTSIDE, Position(at.path)) if at and at.line and not is_inside(at.path, folders) else error


def discreet(error: KbmtError) -> KbmtError:
    """The same for a file that seems to be in a project folder."""
    project = locate(Path(error.position.path))[0] if error.position else None
    return concealed(error, [project]) if project else error


@contextmanager
def concealing(report: Report, file: Path) -> Iterator[Report]:
    """While a file and those that it names are read: the mistakes beyond its folder, reported or raised."""
    folders = [file.parent, file]
    try:
        yield lambda error: report(concealed(error, folders))
    except KbmtError as error:
        raise concealed(error, folders) from None
