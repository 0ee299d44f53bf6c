"""The notations of a graph, one module each.

A module has `write(graph, number, inventory)`, which gives the lines of one sentence, and may have
a `HEADER` and a `FOOTER` for the document.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from importlib import import_module
from types import ModuleType

from kbmt.source import KbmtError
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import Inventory

FORMATS = ("unl", "json", "interlingua", "tree")


def notation(name: str) -> ModuleType:
    if name not in FORMATS:
        raise KbmtError(f"unknown format {name!r}; the formats are {', '.join(FORMATS)}")
    return import_module(f"{__name__}.{name}")


def write_document(graphs: Iterable[Graph], name: str, inventory: Inventory) -> Iterator[str]:
    """A document, in pieces that each end a line. No graphs give no document."""
    module = notation(name)
    number = 0
    try:
        for number, graph in enumerate(graphs, 1):
            header = getattr(module, "HEADER", "") if number == 1 else ""
            yield header + "\n".join(module.write(graph, number, inventory)) + "\n"
    except KbmtError:
        if number:  # what was written before the input failed stays a whole document
            yield getattr(module, "FOOTER", "")
        raise
    if number:
        yield getattr(module, "FOOTER", "")
