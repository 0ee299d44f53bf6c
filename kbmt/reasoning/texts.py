"""The sentences of a text or of a UNL document, each with its graph and its place."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from kbmt.analysis.analyzer import Analyzer, Names
from kbmt.analysis.result import Analysis
from kbmt.base import folders
from kbmt.base.characters import clean, straighten
from kbmt.base.errors import Position
from kbmt.base.source import Source
from kbmt.documents.document import PLAIN, Document
from kbmt.documents.excerpts import Excerpt
from kbmt.unl.formats.unl import body
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import load_inventory
from kbmt.unl.reader import is_unl, read_document
from kbmt.unl.validation import problems

UNNAMED = "<text>"
_HEAD = 1000  # lines, in which a UNL document shows itself
_OF_A_CLAUSE = ("agt", "aoj", "obj")
_QUOTATION_MARK = re.compile(r'(?<![^\s(])(")(?=\w)|"')


@dataclass
class Sentence:
    graph: Graph
    position: Position
    quoted: bool = False  # a quotation runs on into it, or on from it
    analysis: Analysis | None = None  # unless it came as UNL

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
        self.analyzer = cache(lambda language: Analyzer(language, self._layers[1:]))

    def languages(self, language: str | None) -> list[str]:
        return [language] if language else list(dict.fromkeys([self._first, *folders.languages(self._layers)]))

    def sentences(
        self, document: Document, language: str | None, subject: Names | None = None, rating: bool = False
    ) -> Iterator[Sentence]:
        """With `rating`, their relations have confidences."""
        name = document.path or UNNAMED
        if name.lower().endswith(".unl") or (document.markup == PLAIN and is_unl(document.head(_HEAD))):
            yield from self._document(Source(name, "\n".join(clean(line) for _, line in document.lines())))
            return
        order, inside = self.languages(language), False
        for excerpt in self.analyzer(order[0])._excerpts(document, subject=subject):
            analysis = self.best(excerpt, order, rating)
            order.sort(key=lambda other: other != analysis.graph.language)
            inside = inside and not excerpt.opens
            opens = [bool(mark[1]) for mark in _QUOTATION_MARK.finditer(straighten(excerpt.text))]
            quoted, inside = inside or any(opens[-1:]), opens[-1] if opens else inside
            yield Sentence(analysis.graph, Position(name, excerpt.place.line if excerpt.place else 0), quoted, analysis)

    def best(self, excerpt: Excerpt, languages: list[str], rating: bool = False) -> Analysis:
        found = []
        for analyzer in map(self.analyzer, languages):
            analyzer._rating = rating
            found.append(analyzer._read(excerpt))
            if not _doubts(found[-1].graph):
                break
        return min(found, key=lambda analysis: _doubts(analysis.graph))

    def _document(self, source: Source) -> Iterator[Sentence]:
        inventory = load_inventory(self._layers)
        for passage in read_document(source):
            found = [passage.error.message] if passage.error else list(problems(passage.graph, inventory))
            passage.graph.incomplete = passage.graph.incomplete or "; ".join(found) or None
            yield Sentence(passage.graph, Position(passage.position.path, passage.position.line))
