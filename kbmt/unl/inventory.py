"""The relations and attributes that a graph may use."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path

from kbmt.base.errors import KbmtError, Position
from kbmt.base.files import read_lines


@dataclass(frozen=True)
class Inventory:
    """Each name, in writing order, with its spelling in the KMITT interlingua.

    `cases` are those that projects declare, each with the relation that it stands for, or else with itself.
    """

    relations: dict[str, str]
    attributes: dict[str, str]
    cases: dict[str, str] = field(default_factory=dict)

    @cached_property
    def labels(self) -> dict[str, str]:
        """The cases that are arcs of a graph, each with its label there."""
        return {name: name for name in self.relations} | self.cases

    @cached_property
    def attributes_among(self) -> Callable[[frozenset[str]], tuple[str, ...]]:
        """Gives the attributes among some features, in writing order and without `entry`."""
        places = {name: place for place, name in enumerate(self.attributes) if name != "entry"}
        return lru_cache(maxsize=10_000)(
            lambda features: tuple(sorted(places.keys() & features, key=places.__getitem__))
        )


def _read_names(paths: Iterable[Path]) -> dict[str, str]:
    names = {}
    for path in filter(Path.exists, paths):
        for number, line in enumerate(read_lines(path), 1):
            content = line.partition(";")[0].strip()
            if found := re.fullmatch(r"@?(\w[\w-]*)(?:\s+(\w[\w-]*))?", content):
                names[found[1]] = found[2] or found[1]
            elif content:
                raise KbmtError("expected one name on the line", Position(str(path), number, 1, line))
    return names


def load_inventory(layers: list[Path]) -> Inventory:
    folders = [layer / "knowledge_base" / "unl" for layer in layers]
    return Inventory(
        _read_names([folders[0] / "relations.txt"]), _read_names(folder / "attributes.txt" for folder in folders)
    )
