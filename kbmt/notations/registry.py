"""Finding the notations, and the one that a file or a user's options belong to."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from pkgutil import iter_modules

from kbmt.base.errors import KbmtError
from kbmt.notations.protocol import Notation, Options, Setup

_SYNTAXES = {".txt": "text"}  # of the files that belong to no notation


@cache
def notations() -> list[Notation]:
    package = import_module(__package__)
    names = (f"{package.__name__}.{found.name}.notation" for found in iter_modules(package.__path__) if found.ispkg)
    found: list[Notation] = [import_module(name).NOTATION for name in names if find_spec(name)]
    return sorted(found, key=lambda notation: notation.takes_the_rest)


def claims(paths: list[Path]) -> dict[Notation, dict[Path, str]]:
    """For each notation its files, with the syntax of each."""
    found = {}
    for notation in notations():
        found[notation] = own = notation.claim(paths)
        paths = [path for path in paths if path not in own]
    return found


def owner_of(path: Path) -> Notation | None:
    return next((notation for notation, own in claims([path]).items() if own), None)


def syntaxes(paths: list[Path]) -> dict[Path, str]:
    """The files that kbmt reads, each with the name of its syntax."""
    claimed = {path: syntax for own in claims(paths).values() for path, syntax in own.items()}
    return {path: syntax for path in paths if (syntax := claimed.get(path) or _SYNTAXES.get(path.suffix.lower()))}


def syntax_of(path: Path) -> str | None:
    return syntaxes([path]).get(path)


def setups_in(folder: Path, paths: list[Path], options: Options) -> list[Setup]:
    """The grammars that a folder with these files offers, the languages first."""
    claimed = sorted(claims(paths).items(), key=lambda pair: not pair[0].takes_the_rest)
    return [setup for notation, own in claimed for setup in notation.setups(folder, list(own), options)]


def setup_named(options: Options) -> Setup:
    for setup in filter(None, (notation.named(options) for notation in notations())):
        return setup
    raise KbmtError(
        "give a dictionary with T-rules, and perhaps D-rules, or for analysis a HERMETO grammar;"
        " a dictionary for the built-in rules goes in a project folder"
    )
