"""What the analyser makes of one sentence."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from kbmt.engine.sentence import Sentence
from kbmt.engine.trace import Event
from kbmt.engine.view import draw_sentence, sentence_data
from kbmt.source import KbmtError
from kbmt.unl.formats import write_document
from kbmt.unl.formats.unl import remarks
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import Inventory


@dataclass
class Analysis:
    """`graph` has no nodes if the analysis stopped before the concepts; `error` is what ended it early."""

    graph: Graph
    stage: str
    trace: list[Event] = field(repr=False)
    error: KbmtError | None
    _sentence: Sentence = field(repr=False, compare=False)
    _inventory: Inventory = field(repr=False, compare=False)

    @property
    def text(self) -> str:
        return self.graph.text

    @property
    def complete(self) -> bool:
        return self.graph.complete

    def format(self, name: str = "unl") -> str:
        """The result as `kbmt analyze --format NAME` prints it."""
        return "".join(write_analyses([self], name, self.stage, self._inventory))

    def __str__(self) -> str:
        return self.format()


def write_analyses(analyses: Iterable[Analysis], name: str, stage: str, inventory: Inventory) -> Iterator[str]:
    """Before the concepts there is no graph, so the structure is shown: as JSON, or else drawn."""
    if stage == "concepts":
        yield from write_document((analysis.graph for analysis in analyses), name, inventory)
        return
    for analysis in analyses:
        if name == "json":
            data = {"text": analysis.text, "complete": analysis.complete, "stage": stage}
            yield json.dumps(data | sentence_data(analysis._sentence), ensure_ascii=False) + "\n"
        else:
            yield "\n".join([analysis.text, *remarks(analysis.graph), *draw_sentence(analysis._sentence), "", ""])
