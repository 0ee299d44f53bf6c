"""Starting a project folder."""

from __future__ import annotations

import os
import re
from pathlib import Path

from kbmt.base import folders
from kbmt.base.errors import KbmtError, Position
from kbmt.base.files import read_source, write_text
from kbmt.unl.reader import read_document

STARTERS = Path(__file__).parent / "starters"
_PLACEHOLDER = "LANG"


def _starter(language: str) -> Path:
    """A language's own, or one that adds to any that is built in, or one that begins from nothing."""
    if not re.fullmatch("[a-z]{2,3}", language) or language == folders.SHARED:
        raise KbmtError(f"a language is named by its code of two or three small letters, such as th; not {language!r}")
    if (STARTERS / language).is_dir():
        return STARTERS / language
    return STARTERS / ("built-in" if folders.is_built_in(language) else "from-nothing")


def start(folder: Path, language: str = folders.DEFAULT_LANGUAGE) -> list[Path]:
    """Write a small working project into the folder, and return its files. No file is overwritten."""
    starter = _starter(language)
    files = {
        folder / path.relative_to(starter).as_posix().replace(_PLACEHOLDER, language): path
        for path in folders.files(starter, "")
    }
    for target in filter(os.path.lexists, files):
        raise KbmtError("this file already exists, so nothing was written", Position(str(target)))
    for target, path in files.items():
        write_text(target, read_source(path).text.replace(_PLACEHOLDER, language) + "\n")
    return list(files)


def first_command(folder: Path, language: str) -> str:
    """Something to try with a project that has just been started."""
    if not (examples := folders.files(_starter(language), ".unl")):
        return f'kbmt translate --kb {folder} --to {language} "The cobot sleeps."'
    option = "" if language == folders.DEFAULT_LANGUAGE else f" --lang {language}"
    return f'kbmt analyze --kb {folder}{option} "{read_document(read_source(examples[0]))[0].graph.text}"'
