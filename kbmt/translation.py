"""Text to text, through the graph: sentence by sentence, or within a document's markup."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from kbmt.analysis.analyzer import Analyzer, Names
from kbmt.analysis.result import Analysis
from kbmt.base.errors import KbmtError
from kbmt.documents.document import HTML, MARKDOWN, Document
from kbmt.documents.excerpts import Span
from kbmt.documents.rewriting import Replacement, rewritten
from kbmt.generation.generator import Generation, Generator

MAX_MARKS = 1000  # tags in one sentence
_LAST_MARK = re.compile(r"[,;:]?$")


def _span_for(analysis: Analysis, spans: dict[int, Span], span: Span) -> Span | None:
    """That of the nodes in the span or, for a word such as "not", of the node that it went into."""
    own = [node.id for node in analysis.graph.nodes if node.span and node.span[0] < span[1] and span[0] < node.span[1]]
    if not (found := [spans[number] for number in own if number in spans]):
        words = (word for word in analysis.words if span[0] <= word.span[0] < span[1] and word.text.isalpha())
        found = [spans[word.node] for word in words if word.node in spans]
    return (min(start for start, _ in found), max(end for _, end in found)) if found else None


def _ended_like(text: str, source: str) -> str:
    """A heading, a cell or an item of a list gets no full stop that it did not have."""
    if text.endswith(".") and (source[-1].isalnum() or source[-1] in ",;:%"):
        return text[:-1] + "".join(_LAST_MARK.findall(source))
    return text


@dataclass
class Translator:
    analyzer: Analyzer
    generator: Generator
    subject: Names | None = None
    stop_after: str | None = None
    trace: str | None = None

    def _say(self, analysis: Analysis) -> Generation:
        generation = self.generator.say(analysis.graph, self.stop_after, self.trace)
        generation.trace[:0], generation.error = analysis.trace, analysis.error or generation.error
        return generation

    def sentences(self, document: Document) -> Iterator[Generation]:
        return map(self._say, self.analyzer._analyses(document, self.subject, self.trace))

    def lines(self, document: Document) -> Iterator[list[Generation]]:
        """For each line, what is generated from its sentences."""
        return (list(self.sentences(Document([line]))) for _, line in document.lines())

    def _replacement(self, text_of: Callable[[Generation], str], analysis: Analysis) -> Replacement:
        if not any(map(str.isalpha, analysis.text)):  # a figure in a cell stays as it is
            return Replacement(analysis._excerpt, "", lambda span: None)
        if len(analysis._excerpt.marks) > MAX_MARKS:
            error = KbmtError(f"it has more than {MAX_MARKS:,} inline marks, which is the limit, and is left as it is")
            return Replacement(analysis._excerpt, text_of(Generation(analysis.graph, error=error)), lambda span: None)
        text = _ended_like(text_of(generation := self._say(analysis)), analysis.text)
        spans = {number: (start, min(end, len(text))) for number, (start, end) in generation._spans().items()}
        return Replacement(analysis._excerpt, text, partial(_span_for, analysis, spans))

    def document(self, document: Document, text_of: Callable[[Generation], str]) -> Iterator[str]:
        """In pieces. Markdown and HTML keep their markup, and other text has a line for each sentence."""
        if document.markup not in (MARKDOWN, HTML) or self.stop_after:
            return (text_of(generation) + "\n" for generation in self.sentences(document))
        analyses = self.analyzer._analyses(document, self.subject, self.trace)
        return rewritten(document, map(partial(self._replacement, text_of), analyses))
