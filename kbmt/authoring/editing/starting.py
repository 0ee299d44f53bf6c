"""Starting a project folder."""

from __future__ import annotations

import os
from pathlib import Path

from kbmt.base import folders
from kbmt.base.errors import KbmtError, Position
from kbmt.base.files import read_source, write_text

STARTER = Path(__file__).parent / "starter"


def start(folder: Path) -> list[Path]:
    """Write a small working project into the folder, and return its files. No file is overwritten."""
    files = {folder / path.relative_to(STARTER): path for path in folders.files(STARTER, "")}
    for target in filter(os.path.lexists, files):
        raise KbmtError("this file already exists, so nothing was written", Position(str(target)))
    for target, path in files.items():
        write_text(target, read_source(path).text + "\n")
    return list(files)
