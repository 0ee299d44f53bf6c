"""The notations of a graph, one module each.

A module has `write(graph, number, inventory)`, which gives the lines of one sentence, and perhaps the lines of
an `OPENING` and a `CLOSING`. If its document is more than those one after another, it has `document(graphs, inventory)`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from importlib import import_module
from itertools import chain
from types import ModuleType
from typing import TypeVar

from kbmt.base.errors import KbmtError
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import Inventory

Item = TypeVar("Item")

GRAPH_FORMATS = ("unl", "json", "interlingua", "tree", "dot", "svg", "penman", "turtle")  # a graph is enough for these
FORMATS = (*GRAPH_FORMATS, "conllu")
WITH_WORDS = ("json", "conllu")  # those that show the word layer


def require_format(name: str, source: str, has_words: bool) -> None:
    """`source` names what is to be written, as in "a UNL document"."""
    if name not in FORMATS:
        raise KbmtError(
            f"unknown format {name!r}; the formats are {', '.join(FORMATS if has_words else GRAPH_FORMATS)}"
        )
    if name not in GRAPH_FORMATS and not has_words:
        raise KbmtError(
            f"{name} needs the word layer, which only an analysis by native rules has; "
            f"the formats for {source} are {', '.join(GRAPH_FORMATS)}"
        )


def _with_alternatives(graphs: Iterable[Graph]) -> Iterator[Graph]:
    """Those of sentence 3 follow it, labelled 3.1 and so on."""
    for number, graph in enumerate(graphs, 1):
        yield graph if graph.alternatives is None else replace(graph, label=str(number))
        for rank, other in enumerate(graph.alternatives or (), 1):
            yield replace(other, label=f"{number}.{rank}")


def _text(lines: list[str]) -> str:
    return "\n".join(lines) + "\n" if lines else ""


def _whole(items: Iterable[Item], write: Callable[[Iterator[Item]], Iterable[str]]) -> Iterator[str]:
    """No items give no document, and what was written before the input failed stays a whole one."""
    failures = []

    def until_failure() -> Iterator[Item]:
        try:
            yield from items
        except KbmtError as error:
            failures.append(error)

    source = until_failure()
    if (first := next(source, None)) is not None:
        yield from filter(None, write(chain([first], source)))
    if failures:
        raise failures[0]


@cache
def _module(name: str) -> ModuleType:
    require_format(name, "a graph", has_words=True)
    return import_module(f"{__name__}.{name}")


def has_parts(name: str) -> bool:
    """Whether a document can be put together from sentences that were written apart."""
    return hasattr(_module(name), "write")


def write_part(graph: Graph, number: int, name: str, inventory: Inventory) -> str:
    return _text(_module(name).write(graph, number, inventory))


def join_parts(parts: Iterable[str], name: str) -> Iterator[str]:
    opening, closing = (_text(getattr(_module(name), end, [])) for end in ("OPENING", "CLOSING"))
    return _whole(parts, lambda found: chain([opening], found, [closing]))


def write_document(graphs: Iterable[Graph], name: str, inventory: Inventory) -> Iterator[str]:
    """A document, in pieces that each end a line."""
    module, every = _module(name), graphs if name == "json" else _with_alternatives(graphs)
    if hasattr(module, "document"):
        return _whole(every, lambda found: map(_text, module.document(found, inventory)))
    return join_parts((write_part(graph, number, name, inventory) for number, graph in enumerate(every, 1)), name)
