"""Running a sentence again with a user's corrections, and the edits that would keep them."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis
from kbmt.base.errors import KbmtError
from kbmt.base.folders import BUILT_IN
from kbmt.engine.language.stages import STAGES
from kbmt.engine.tracing.tracer import Tracer
from kbmt.notations.shared.replay import Correction, Replay, Step
from kbmt.unl.formats import unl
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import load_inventory

Option = tuple[Correction, str, list[tuple[Correction, str, str]]]  # a reading, its label, its senses with UW and gloss
_REFUSAL = "this grammar takes no corrections; edit its rules or their weights"


@dataclass
class Edit:
    """The new `text` of a file, and the part of it that was `added`. `replaced` names the rules that went."""

    path: Path
    text: str
    added: str
    replaced: list[str] = field(default_factory=list)


@dataclass
class Lessons:
    """What is to be learnt: to give `wanted` in place of `before`. `read` gives the text of a file of the `folder`."""

    before: Graph
    wanted: Graph
    everywhere: bool  # whether to drop the conditions on other words
    folder: Path
    read: Callable[[Path], str]


class Corrector:
    """This one takes no corrections, and only shows the trace."""

    def __init__(self, analyzer: Analyzer, corrections: Sequence[Correction]) -> None:
        self.analyzer, self.corrections = analyzer, corrections

    def run(self, text: str, tracer: Tracer | None) -> Analysis:
        return self.analyzer._analyze(text, STAGES[-1], tracer)

    def replay(self, text: str) -> Replay:
        analysis = self.run(text, Tracer("rules"))
        return Replay(analysis, [Step(event, None) for event in analysis.trace])

    def options(self, replay: Replay, start: int) -> list[Option]:
        """The readings of the word that starts here."""
        raise KbmtError(_REFUSAL)

    def edits(self, lessons: Lessons) -> list[Edit]:
        """Those that keep the corrections of the last replay."""
        raise KbmtError(_REFUSAL)


def same_graph(one: Graph, other: Graph) -> bool:
    return unl.body(one) == unl.body(other)


def on_top(text: str, added: str) -> str:
    """Below the comment that a file opens with, so that it goes ahead of the rules there."""
    opening = re.match(r"(?:;.*\n)*", text)
    assert opening
    parts = [opening[0].strip(), added.strip(), text[opening.end() :].strip()]
    return "\n\n".join(filter(None, parts)) + "\n"


def passage_text(graph: Graph) -> str:
    """A sentence of a UNL document, without its [S] tags."""
    return "\n".join(unl.write(replace(graph, label="", tags=[]), 1, load_inventory([BUILT_IN]))[1:-1])
