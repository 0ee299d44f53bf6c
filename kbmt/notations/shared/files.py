"""The files that a user names for another system's grammar."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, fields
from pathlib import Path

from kbmt.engine.running.knowledge import Folder

Paths = Folder | Iterable[Folder]


def paths_of(paths: Paths) -> tuple[str, ...]:
    return (os.fspath(paths),) if isinstance(paths, str | os.PathLike) else tuple(os.fspath(path) for path in paths)


@dataclass(frozen=True, kw_only=True)
class GrammarFiles:
    """Another system's grammar, to use in place of the built-in rules. Each field is a file or several."""

    dictionary: Paths = ()
    t_rules: Paths = ()
    d_rules: Paths = ()
    hermeto: Paths = ()

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, paths_of(getattr(self, field.name)))

    def __bool__(self) -> bool:
        return bool(every_path(self))


def every_path(files: GrammarFiles) -> list[Path]:
    return [Path(path) for field in fields(files) for path in getattr(files, field.name)]


NO_FILES = GrammarFiles()
