"""Whether the compiled core runs, or its Python source.

The compiled modules call one another directly, so it is all of them or none. They are passed over if the environment
has KBMT_PURE=1, or if any of their source has changed since they were built, as it may in a checkout.
"""

from __future__ import annotations

import os
import sys
import zlib
from collections.abc import Sequence
from importlib.machinery import EXTENSION_SUFFIXES, SOURCE_SUFFIXES, FileFinder, ModuleSpec, SourceFileLoader

RECORD = f"core{EXTENSION_SUFFIXES[0]}.txt"  # the checksum and the name of each source
_PACKAGE = os.path.dirname(os.path.dirname(__file__))


def record_of(package: str | os.PathLike[str], names: list[str]) -> str:
    lines = []
    for name in names:
        with open(os.path.join(package, name), "rb") as file:
            lines.append(f"{zlib.crc32(file.read()):08x} {name}\n")
    return "".join(lines)


def is_fresh(names: list[str] | None = None) -> bool:
    """By default, for the sources that were compiled."""
    try:
        with open(os.path.join(_PACKAGE, RECORD), encoding="utf-8") as file:
            record = file.read()
        return bool(record) and record == record_of(_PACKAGE, names or record.split()[1::2])
    except (OSError, UnicodeError):
        return False


class _SourceFinder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not (name.startswith("kbmt.") and path):
            return None
        return FileFinder(path[0], (SourceFileLoader, SOURCE_SUFFIXES)).find_spec(name)


PURE = os.environ.get("KBMT_PURE", "0") not in ("", "0")
COMPILED = not PURE and is_fresh()


def choose_core() -> None:
    if not COMPILED:
        sys.meta_path.insert(0, _SourceFinder())
