"""Finding the project folder that a path lies in, and its languages."""

from __future__ import annotations

from pathlib import Path

from kbmt.base import folders
from kbmt.base.folders import DEFAULT_LANGUAGE


def is_project(folder: Path) -> bool:
    return any((folder / name).is_dir() for name in folders.PARTS)


def locate(path: Path) -> tuple[Path | None, str | None]:
    """The project folder that holds a path, and the language that the path is about, where it shows."""
    if is_project(path):
        return path, None
    for full in (path, path.absolute()):
        for parent in (full, *full.parents):
            if parent.name in folders.PARTS:
                below = full.relative_to(parent).parts
                return parent.parent, below[0] if len(below) > (not path.is_dir()) else None
    return None, None


def sharing(folder: Path, family: str) -> list[str]:
    """The languages that name a family's folder in their family.txt."""
    homes = {home.name for layer in (folders.BUILT_IN, folder) for home in layer.glob("knowledge_base/*/")}
    return sorted(name for name in homes if family != folders.SHARED and family in folders.families(folder, name))


def languages(folder: Path) -> list[str]:
    """Those for which the folder has rules, entries or examples."""
    found = {home.name for part in folders.PARTS for home in (folder / part).glob("*/") if home.is_dir()}
    found = {
        name
        for name in found
        if name not in (folders.SHARED, folders.REASONING) and any(folders.language_files(folder, name))
    }
    return sorted({language for name in found for language in sharing(folder, name) or [name]})


def layers_around(path: Path) -> list[Path]:
    """The built-in folder, and the project folder that holds a path, if one does."""
    folder = locate(path)[0]
    return folders.layers([folder] if folder else [])


def languages_of(path: Path) -> list[str]:
    """Those that read a file of a project folder."""
    folder, home = locate(path)
    return (folder and home and sharing(folder, home)) or [
        home if home and home != folders.SHARED else DEFAULT_LANGUAGE
    ]


def contents(folder: Path) -> list[Path]:
    """The files that a folder offers. Of a checkout of kbmt, that is the built-in knowledge alone."""
    homes = [folder / part for part in folders.PARTS] if folder.resolve() == folders.BUILT_IN else [folder]
    return [path for home in homes for path in folders.walk(home)]
