"""The sentences of a text or of a UNL document, each with its graph and its place."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from kbmt.analysis.analyzer import Analyzer
from kbmt.base import folders
from kbmt.base.characters import straighten
from kbmt.base.errors import Position
from kbmt.base.source import Source
from kbmt.unl.formats.unl import body
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import load_inventory
from kbmt.unl.reader import is_unl, read_document
from kbmt.unl.validation import problems

_OF_A_CLAUSE = ("agt", "aoj", "obj")
_QUOTATION_MARK = re.compile(r'(?<![^\s(])(")(?=\w)|"')


@dataclass
class Sentence:
    graph: Graph
    position: Position
    quoted: bool = False  # a quotation runs on into it, or on from it

    @property
    def text(self) -> str:
        return self.graph.text or " ".join(body(self.graph))


def _doubts(graph: Graph) -> int:
    """A guessed name is no doubt, unless it may only have its capital from opening the sentence."""
    guesses = [word.rpartition(" (") for word in graph.unknown]
    words = sum(4 if "name" not in kind else graph.text.startswith(word) for word, _, kind in guesses)
    has_clause = any(arc.label in _OF_A_CLAUSE for arc in graph.relations)
    return words + (0 if graph.complete else 4) + (0 if has_clause else 2)


class Texts:
    """With no language given, each sentence is read in the one that understands it best."""

    def __init__(self, layers: list[Path], first: str) -> None:
        self._layers, self._first = layers, first
        self._analyzer = cache(self._load)

    def _load(self, language: str) -> Analyzer:
        analyzer = Analyzer(language, self._layers[1:])
        analyzer._rating = False
        return analyzer

    def sentences(self, source: Source, language: str | None) -> Iterator[Sentence]:
        if source.path.lower().endswith(".unl") or is_unl(source.text):
            yield from self._document(source)
            return
        order = [language] if language else list(dict.fromkeys([self._first, *folders.languages(self._layers)]))
        at, whole, inside = 0, straighten(source.text), False
        for text in self._analyzer(order[0])._sentences(source.text.split("\n"), False):
            graph = self._best(text, order)
            order.sort(key=lambda other: other != graph.language)
            found = whole.find(straighten(text).partition(" ")[0], at)
            inside = inside and not re.search(r"\n\s*\n", whole[at : max(found, at)])
            opens = [bool(mark[1]) for mark in _QUOTATION_MARK.finditer(straighten(text))]
            quoted, inside = inside or any(opens[-1:]), opens[-1] if opens else inside
            place = source.position(at := max(found, at))
            at += len(text)  # spaces and line ends only make it longer in the file
            yield Sentence(graph, Position(place.path, place.line), quoted)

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
