"""The files of one folder, for a front end that must lose nothing and touch nothing outside it."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from kbmt.authoring.editing.symbols import form_at
from kbmt.base import folders
from kbmt.base.characters import decoded
from kbmt.base.drafts import reading
from kbmt.base.errors import KbmtError, Position, file_errors
from kbmt.base.files import read_lines, read_source, write_text
from kbmt.notations.registry import syntax_of, syntaxes

BUILT_IN = "kbmt:"  # what the name of a built-in file starts with
ABSENT = ""  # the version of a file that does not exist
MAX_FILE = 4_000_000  # bytes in a file that can be edited
MAX_NAME = 230  # bytes; file systems allow 255, and the scratch file of a save has a longer name
MAX_WALKED = 20_000  # files of any kind that a listing looks at
_KNOWLEDGE = [folders.BUILT_IN / part for part in folders.PARTS]


class Forbidden(KbmtError):
    """A name that leads to no file of the project's."""


class Conflict(KbmtError):
    """The file has changed since it was read."""


@dataclass
class File:
    name: str
    text: str
    version: str
    syntax: str


class Workspace:
    def __init__(self, folder: Path) -> None:
        if not folder.is_dir():
            raise KbmtError("there is no such folder; kbmt init starts one", Position(str(folder)))
        self.folder = folder.resolve()

    def reading(self, drafts: Mapping[Path, str] | None = None) -> AbstractContextManager[None]:
        """In this, not even a link or a grammar's include leads outside."""
        return reading(drafts or {}, [self.folder, *_KNOWLEDGE])

    def path_of(self, name: str, writing: bool = False) -> Path:
        built_in = name.startswith(BUILT_IN)
        parts = PurePosixPath(name.removeprefix(BUILT_IN)).parts
        if not parts or len(name) > 1000 or any(p.startswith((".", "/")) or set(p) & set("\\:\0") for p in parts):
            raise Forbidden(f"{name[:200]!r} is not the name of a file in the project folder")
        if any(len(part.encode(errors="replace")) > MAX_NAME for part in parts):
            raise Forbidden(f"the name of a file or a folder may have at most {MAX_NAME} bytes")
        path = Path(folders.BUILT_IN if built_in else self.folder, *parts)
        real = Path(os.path.realpath(path))
        if not any(map(real.is_relative_to, _KNOWLEDGE if built_in else [self.folder])):
            raise Forbidden(f"{name} leads outside the project folder")
        if built_in and writing:
            raise Forbidden("a built-in file is not changed; copy the rule or the entry into the project")
        if not (syntax_of(path) and syntax_of(real)) or (os.path.exists(real) and not os.path.isfile(real)):
            raise Forbidden(f"{name} is no file of rules, entries, UNL or text")
        return path

    def name_of(self, path: Path | str) -> str:
        path = Path(path)
        if path.is_relative_to(self.folder):
            return path.relative_to(self.folder).as_posix()
        inside = path.is_relative_to(folders.BUILT_IN)
        return BUILT_IN + path.relative_to(folders.BUILT_IN).as_posix() if inside else path.name

    def files(self) -> dict[Path, str]:
        """The project's files, each with its syntax."""
        found = syntaxes(folders.walk(self.folder, MAX_WALKED)).items()
        return {path: syntax for path, syntax in found if path.is_file() and path.resolve().is_relative_to(self.folder)}

    def built_in_files(self) -> list[Path]:
        if self.folder == folders.BUILT_IN:
            return []
        return [*folders.files(_KNOWLEDGE[0], ".rules"), *folders.files(_KNOWLEDGE[1], ".dic")]

    def version(self, path: Path) -> str:
        with file_errors(self.name_of(path), "read the file"):
            if not path.exists():
                return ABSENT
            with open(path, "rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()[:20]

    def read(self, name: str) -> File:
        """A file that does not exist yet is empty."""
        path = self.path_of(name)
        version = self.version(path)  # first, so that a change in between is a conflict and not a loss
        if version and path.stat().st_size > MAX_FILE:
            raise KbmtError(f"{name} has more than {MAX_FILE:,} bytes, which is the limit for editing here")
        lines = read_lines(path, decoded) if version else ()  # not cleaned, since it will be written back
        return File(name, "".join(line + "\n" for line in lines).removeprefix("\ufeff"), version, syntax_of(path) or "")

    def save(self, name: str, text: str, version: str) -> str:
        """`version` is that of the text that was edited. Returns the new one."""
        path = self.path_of(name, writing=True)
        if self.version(path) != version:
            raise Conflict(f"{name} has been changed elsewhere since it was opened here")
        write_text(path, text)
        return self.version(path)

    def with_copy(self, name: str, line: int, draft: str | None = None) -> tuple[File, int]:
        """The project's file that goes with a built-in one, with a copy of the rule at a line, and its line there.

        Nothing is saved. `draft` is that file's text, if it is being edited already.
        """
        source = read_source(self.path_of(name))
        if not (name.startswith(BUILT_IN) and (found := form_at(source, line))):
            raise KbmtError("there is no built-in rule here to copy")
        (form, phase), file = found, self.read(name.removeprefix(BUILT_IN))
        written = source.text[form.start : form.end]
        text = (file.text if draft is None else draft) or ";; Each of these replaces the built-in one of its name.\n"
        opening = " ".join(written.split()[:2])
        lines = [number for number, own in enumerate(text.split("\n"), 1) if f"{own} ".startswith(f"{opening} ")]
        if not lines:
            text = "\n\n".join(filter(None, [text.rstrip(), phase, ""])) + "\n\n"
            lines, text = [text.count("\n") + 1], text + written + "\n"
        file.text = text
        return file, lines[0]
