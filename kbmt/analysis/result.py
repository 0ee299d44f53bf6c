"""What the analyser makes of one sentence."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, field

from kbmt.analysis.words.tree import Tree
from kbmt.base.errors import KbmtError
from kbmt.base.source import Place
from kbmt.documents.excerpts import Excerpt
from kbmt.engine.language.stages import STAGES
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.view import draw_sentence, sentence_data
from kbmt.engine.tracing.events import Event
from kbmt.unl.formats import WITH_WORDS, write_document
from kbmt.unl.formats.unl import remarks, statements
from kbmt.unl.graph import Graph, Word
from kbmt.unl.inventory import Inventory

STRUCTURE_FORMATS = ("unl", "tree", "json")  # the first, which is the default, draws the tree too


@dataclass
class Analysis:
    """`graph` has no nodes if the analysis stopped before the concepts; `error` is what ended it early."""

    graph: Graph
    stage: str
    trace: list[Event] = field(repr=False)
    error: KbmtError | None
    _sentence: Sentence = field(repr=False, compare=False)
    _inventory: Inventory = field(repr=False, compare=False)
    _ids: dict[Node, int] = field(default_factory=dict, repr=False, compare=False)  # in the graph
    _tree: Tree | None = field(default=None, repr=False, compare=False)  # of the words, once they are made
    _excerpt: Excerpt = field(default_factory=lambda: Excerpt(""), repr=False, compare=False)
    _make_words: Callable[[], list[Word]] | None = field(default=None, repr=False, compare=False)
    _make_others: Callable[[], Iterator[Analysis]] | None = field(default=None, repr=False, compare=False)

    @property
    def words(self) -> list[Word]:
        """Every word of the text, made when it is first asked for. Only a whole analysis by native rules has them."""
        if self.graph.words is None and self._make_words:
            self.graph.words = self._make_words()
        return self.graph.words or []

    def alternatives(self, count: int) -> list[Analysis]:
        """Up to so many analyses with other graphs, the likeliest first. Each one's `graph.differs` names its choice."""
        found: list[Analysis] = []
        others = self._make_others() if self._make_others else iter(())
        while len(found) < count and (other := next(others, None)):
            if not other.error and all(statements(other.graph) != statements(one.graph) for one in (self, *found)):
                found.append(other)
        return found

    def _discard(self) -> None:
        """Free all but the graph, the trace and the error now."""
        self._make_words = self._make_others = None
        self._sentence.discard()
        if self._tree:
            self._tree.sentence.discard()

    def graph_for(self, name: str) -> Graph:
        """The graph, with its words if the format shows them."""
        if name in WITH_WORDS:
            self.words  # noqa: B018
        return self.graph

    @property
    def text(self) -> str:
        return self.graph.text

    @property
    def place(self) -> Place | None:
        return self.graph.place

    @property
    def complete(self) -> bool:
        return self.graph.complete

    def format(self, name: str = "unl") -> str:
        """The result as `kbmt analyze --format NAME` prints it."""
        if self.stage == STAGES[-1]:
            return "".join(write_document([self.graph_for(name)], name, self._inventory))
        if name not in STRUCTURE_FORMATS:
            raise KbmtError(f"before the concepts there is no graph to write as {name}; the formats are tree and json")
        if name == "json":
            data = {"text": self.text, "complete": self.complete, "stage": self.stage}
            data |= asdict(self.place) if self.place else {}
            return json.dumps(data | sentence_data(self._sentence), ensure_ascii=False) + "\n"
        return "\n".join([self.text, *remarks(self.graph), *draw_sentence(self._sentence), "", ""])

    def __str__(self) -> str:
        return self.format()

    def _repr_svg_(self) -> str | None:
        """A notebook draws the graph."""
        return self.format("svg") if self.stage == STAGES[-1] else None
