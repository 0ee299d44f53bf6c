"""The sentences of a text or of a UNL document, each with its graph and its place."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from kbmt import folders
from kbmt.analysis.analyzer import Analyzer
from kbmt.source import Position, Source, straighten
from kbmt.unl.formats.unl import body
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import load_inventory
from kbmt.unl.reader import is_unl, read_document
from kbmt.unl.validation import problems


@dataclass
class Sentence:
    graph: Graph
    position: Position

    @property
    def text(self) -> str:
        return self.graph.text or " ".join(body(self.graph))


def _doubts(graph: Graph) -> int:
    return (not graph.complete) + sum("guessed name" not in word for word in graph.unknown)


class Texts:
    """With no language given, each sentence is read in the one that understands it best."""

    def __init__(self, layers: list[Path], first: str) -> None:
        self._layers, self._first = layers, first
        self._analyzer = cache(lambda language: Analyzer(language, layers[1:]))

    def sentences(self, source: Source, language: str | None) -> Iterator[Sentence]:
        if source.path.lower().endswith(".unl") or is_unl(source.text):
            yield from self._document(source)
            return
        order = [language] if language else list(dict.fromkeys([self._first, *folders.languages(self._layers)]))
        at, whole = 0, straighten(source.text)
        for text in self._analyzer(order[0])._sentences(source.text.split("\n"), False):
            graph = self._best(text, order)
            order.sort(key=lambda other: other != graph.language)
            found = whole.find(straighten(text).partition(" ")[0], at)
            place = source.position(at := max(found, at))
            at += len(text)  # spaces and line ends only make it longer in the file
            yield Sentence(graph, Position(place.path, place.line))

    def _best(self, text: str, languages: list[str]) -> Graph:
        graphs = []
        for language in languages:
            graphs.append(next(self._analyzer(language).stream([text], lines=True)).graph)
            if not _doubts(graphs[-1]):
                break
        return min(graphs, key=_doubts)

    def _document(self, source: Source) -> Iterator[Sentence]:
        inventory = load_inventory(self._layers)
        for passage in read_document(source):
            found = [passage.error.message] if passage.error else list(problems(passage.graph, inventory))
            passage.graph.incomplete = passage.graph.incomplete or "; ".join(found) or None
            yield Sentence(passage.graph, Position(passage.position.path, passage.position.line))
