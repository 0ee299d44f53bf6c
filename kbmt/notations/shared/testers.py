"""Comparing what a grammar gives with what its examples expect."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis
from kbmt.base.characters import straighten
from kbmt.base.errors import KbmtError, Position
from kbmt.base.files import read_source
from kbmt.base.source import source_of
from kbmt.engine.language.examples import Example
from kbmt.engine.tracing.events import Event
from kbmt.generation.generator import Generator
from kbmt.notations.shared.outcomes import Outcome
from kbmt.unl.compare import differences
from kbmt.unl.formats.interlingua import write as write_interlingua
from kbmt.unl.formats.unl import body
from kbmt.unl.graph import VAGUEST, Graph
from kbmt.unl.interlingua import as_read
from kbmt.unl.reader import Passage, is_unl, read_document

Origin = Example | Passage


def read_examples(paths: list[Path]) -> list[Passage]:
    passages = [passage for path in paths for passage in read_document(read_source(path))]
    for error in filter(None, (passage.error for passage in passages)):
        raise error
    return passages


def graphs_of(text: str, analyzer: Analyzer, at: Position | None = None) -> list[Graph]:
    """The graphs that a text spells out if it is UNL, or else those that it means."""
    if not is_unl(text):
        return [analysis.graph for analysis in analyzer.analyze(text)] or [Graph()]
    passages = read_document(source_of(text))
    for error in filter(None, (passage.error for passage in passages)):
        raise KbmtError(error.message, at or error.position)
    return [passage.graph for passage in passages] or [Graph()]


Faults = Callable[[Analysis], float]  # how wrong an analysis is


def graph_faults(gold: Graph, is_interlingua: bool, analysis: Analysis) -> float:
    actual = as_read(analysis.graph, analysis._inventory) if is_interlingua else analysis.graph
    return sum(map(len, differences(gold, actual)))


def rules_in(trace: list[Event]) -> set[str | None]:
    """The rules that fired, and the evidence that was weighed."""
    weighed = {weight.evidence for event in trace for candidate in event.candidates for weight in candidate.evidence}
    return {*(event.rule for event in trace), *weighed}


class Tester(ABC):
    """`own_files` are those of the folder under test. `fired` has the rules of all examples, and `last` of the last."""

    quick = False  # only its own examples are traced, so which rules are idle is not known

    def __init__(self, language: str, own_files: set[str]) -> None:
        self.language, self.own_files = language, own_files
        self.fired: set[str | None] = set()
        self.last: set[str | None] = set()

    def level(self, at: Position) -> str | None:
        return None if self.quick and at.path not in self.own_files else "rules"

    def note(self, fired: set[str | None]) -> None:
        self.last = fired
        self.fired |= fired

    @abstractmethod
    def filed(self, passage: Passage) -> Outcome:
        """Run a sentence of an example file."""


class AnalysisTester(Tester):
    def __init__(self, analyzer: Analyzer, language: str, own_files: set[str]) -> None:
        super().__init__(language, own_files)
        self.engine = self.analyzer = analyzer

    def analyse(self, text: str, at: Position) -> Analysis:
        return next(self.analyzer.stream([text], lines=True, trace=self.level(at)))

    def outcome(self, text: str, at: Position, origin: Origin, expected: Graph) -> Outcome:
        """With the result, which has yet to be compared."""
        analysis = self.analyse(text, at)
        if analysis.error:
            raise analysis.error
        self.note(rules_in(analysis.trace))
        outcome = Outcome(text, at, origin, self.language, at.path in self.own_files, analysis.graph)
        if analysis.complete != expected.complete:
            outcome.notes.append(
                f"the analysis is {f'incomplete: {analysis.graph.incomplete}' if expected.complete else 'now complete'}"
            )
        return outcome

    def filed(self, passage: Passage) -> Outcome:
        outcome = self.outcome(passage.graph.text, passage.position, passage, passage.graph)
        outcome.lost, outcome.gained = differences(passage.graph, self.like(outcome, passage.is_interlingua))
        return outcome

    def like(self, outcome: Outcome, interlingua: bool) -> Graph:
        """The result in the notation of its example. Where cases are declared, a new one is kept as interlingua."""
        graph, inventory = outcome.actual, self.analyzer._inventory
        is_new = not (outcome.origin.expected if isinstance(outcome.origin, Example) else outcome.origin.span)
        if interlingua or (is_new and inventory.cases):
            outcome.interlingua = write_interlingua(graph, 1, inventory)[0]
            return as_read(graph, inventory)
        return replace(graph, relations=[replace(a, label=VAGUEST) if a.is_unmapped else a for a in graph.relations])


class GenerationTester(Tester):
    def __init__(self, generator: Generator, language: str, own_files: set[str]) -> None:
        super().__init__(language, own_files)
        self.engine = self.generator = generator

    def outcome(self, graph: Graph, text: str, at: Position, origin: Origin, expected: str) -> Outcome:
        result = self.generator.say(graph, trace=self.level(at))
        if result.error:
            raise KbmtError(result.error.message, result.error.position or at)
        self.note(rules_in(result.trace))
        outcome = Outcome(text, at, origin, self.language, at.path in self.own_files, graph, said=result.text)
        if straighten(result.text) != straighten(expected):
            outcome.lost, outcome.gained = [expected], [result.text]
        return outcome

    def filed(self, passage: Passage, graph: Graph | None = None) -> Outcome:
        """`graph` stands in for the passage's own."""
        graph = graph or passage.graph
        text = passage.graph.text or " ".join(body(graph))
        return self.outcome(graph, text, passage.position, passage, passage.graph.translations.get(self.language, text))
