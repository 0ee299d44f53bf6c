"""The notations of a graph, one module each.

A module has `write(graph, number, inventory)`, which gives the lines of one sentence. If its document
is more than its sentences one after another, it has `document(graphs, inventory)` instead.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from importlib import import_module
from itertools import chain

from kbmt.base.errors import KbmtError
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import Inventory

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


def write_document(graphs: Iterable[Graph], name: str, inventory: Inventory) -> Iterator[str]:
    """A document, in pieces that each end a line. No graphs give no document."""
    require_format(name, "a graph", has_words=True)
    module = import_module(f"{__name__}.{name}")
    failures = []

    def until_failure() -> Iterator[Graph]:
        """What was written before the input failed stays a whole document."""
        try:
            yield from graphs if name == "json" else _with_alternatives(graphs)
        except KbmtError as error:
            failures.append(error)

    source = until_failure()
    if (first := next(source, None)) is not None:
        whole = chain([first], source)
        if hasattr(module, "document"):
            pieces = module.document(whole, inventory)
        else:
            pieces = (module.write(graph, number, inventory) for number, graph in enumerate(whole, 1))
        yield from ("\n".join(lines) + "\n" for lines in pieces if lines)
    if failures:
        raise failures[0]
