"""The names by which a folder's files are known."""

from __future__ import annotations

from pathlib import Path

from kbmt.base import folders
from kbmt.notations.shared.files import GrammarFiles

DIRECTIONS = ("analysis", "generation")


def kind_of(path: Path) -> str | None:
    """`t_rules` or `d_rules`, for a file that is named as ours are or as the community's are."""
    name = path.name.lower()
    return next((f"{k}_rules" for k in "td" if name.endswith(f".{k}rules") or f"{k}grammar" in name), None)


def serving(folder: Path, direction: str) -> list[Path]:
    """A file serves both directions unless its name starts with one."""
    others = tuple(name for name in DIRECTIONS if name != direction)
    return [path for path in folders.files_in(folder) if not path.name.lower().startswith(others)]


def folder_files(folder: Path, direction: str) -> GrammarFiles:
    paths = serving(folder, direction)
    return GrammarFiles(
        dictionary=[path for path in paths if path.suffix.lower() == ".dic"],
        t_rules=[path for path in paths if kind_of(path) == "t_rules"],
        d_rules=[path for path in paths if kind_of(path) == "d_rules"],
    )
