"""Running the examples of a knowledge base: those inside rules, and those in example files."""

from __future__ import annotations

import re
from pathlib import Path

from kbmt import folders
from kbmt.analysis.analyzer import Analyzer
from kbmt.authoring import project
from kbmt.authoring.outcomes import Outcome, Run
from kbmt.authoring.stories import run_stories
from kbmt.engine.grammar import GENERATION_STAGES, STAGES
from kbmt.engine.reader import read_rules
from kbmt.engine.rules import Example, Rule
from kbmt.engine.sexpr import position
from kbmt.generation.generator import Generator
from kbmt.lexicon.lexicon import WORDNET
from kbmt.source import KbmtError, Position, Source, fail, read_source, source_of, straighten
from kbmt.unl.compare import differences, missing
from kbmt.unl.formats.unl import body
from kbmt.unl.graph import Graph
from kbmt.unl.reader import Passage, is_unl, read_document
from kbmt.unl.statements import read_statements

NO_SENTENCE = "this example has no {org} block with its sentence, and no block of its language"


def expectation(example: Example) -> Graph:
    graph, text = Graph(), "\n".join(example.expected)
    try:
        read_statements(Source("", text), 0, len(text), graph, lone_words=True)
    except KbmtError as error:
        raise KbmtError(f"the expected UNL cannot be read: {error.message}", position(example.source)) from None
    return graph


def _nearby(lost: list[str], actual: Graph) -> list[str]:
    """The statements of the result that are about the same words as those that it lacks."""

    def words(line: str) -> set[str]:
        ends = re.sub(r"^\w+(:\w+)?\((.*, .*)\)$", r"\2", line).split(", ")
        return {re.split(r"[(.]", end)[0].strip('"').lower() for end in ends}

    lines = differences(Graph(), actual)[1]
    return [line for line in lines if any(words(one) <= words(line) for one in lost)] or (lines if lost else [])


class Tester:
    """Runs a language's examples of analysis."""

    generation = False
    quick = False  # only its own examples are traced, so which rules are idle is not known

    def __init__(self, analyzer: Analyzer, language: str, own_files: set[str]) -> None:
        self.analyzer, self.language, self.own_files = analyzer, language, own_files
        self.fired: set[str | None] = set()

    def level(self, at: Position) -> str | None:
        return None if self.quick and at.path not in self.own_files else "rules"

    def require_firing(self, outcome: Outcome, rule: Rule, fired: set[str | None]) -> Outcome:
        # A project may do a built-in rule's work itself, so long as the result is the same.
        if outcome.own and rule.name not in fired:
            outcome.acceptable = False
            to = f"--to {self.language} " * self.generation
            outcome.notes.append(f"its rule did not fire; see kbmt explain {to}--why-not {rule.name}")
        return outcome

    def concerns(self, passage: Passage) -> bool:
        """A sentence with a block of the language is an example of generation, and one in it of analysis."""
        if passage.error or not (passage.graph.text or self.language in passage.graph.translations):
            raise passage.error or KbmtError(NO_SENTENCE, passage.position)
        return (self.language in passage.graph.translations) == self.generation

    def outcome(
        self, text: str, at: Position, origin: Example | Passage, expected: Graph
    ) -> tuple[Outcome, set[str | None]]:
        analysis = next(self.analyzer.stream([text], lines=True, trace=self.level(at)))
        fired = {event.rule for event in analysis.trace}
        self.fired |= fired
        outcome = Outcome(text, at, origin, self.language, at.path in self.own_files, analysis.graph)
        if analysis.error:
            raise analysis.error
        if analysis.complete != expected.complete:
            outcome.notes.append(
                f"the analysis is {f'incomplete: {analysis.graph.incomplete}' if expected.complete else 'now complete'}"
            )
        return outcome, fired

    def inline(self, rule: Rule, example: Example) -> Outcome:
        expected = expectation(example)
        outcome, fired = self.outcome(example.text, position(example.source), example, expected)
        outcome.lost = missing(expected, outcome.actual)
        outcome.gained = _nearby(outcome.lost, outcome.actual)
        outcome.acceptable = outcome.actual.complete or not outcome.own
        return self.require_firing(outcome, rule, fired)

    def filed(self, passage: Passage) -> Outcome:
        outcome, _ = self.outcome(passage.graph.text, passage.position, passage, passage.graph)
        outcome.lost, outcome.gained = differences(passage.graph, outcome.actual)
        return outcome

    def run(self, layers: list[Path], run: Run) -> None:
        files = [folders.rule_files(layer, self.language, self.generation) for layer in layers]
        rules = read_rules(files, fail, GENERATION_STAGES if self.generation else STAGES).rules
        paths = [path for layer in layers for path in folders.example_files(layer, self.language)]
        outcomes = [
            self.inline(rule, example)
            for rule in rules
            for example in rule.examples
            if example.language in ("", self.language)
        ]
        outcomes += [
            self.filed(passage)
            for path in paths
            for passage in read_document(read_source(path))
            if self.concerns(passage)
        ]
        overridden = {outcome.text for outcome in outcomes if outcome.own and isinstance(outcome.origin, Passage)}
        run.outcomes += [outcome for outcome in outcomes if outcome.own or outcome.text not in overridden]
        own = {(position(r.source), r.name): None for r in rules if r.bodies and r.source.source.path in self.own_files}
        run.fired.update(rule for rule in own if rule[1] in self.fired)
        run.idle = [rule for rule in dict.fromkeys([*run.idle, *own]) if rule not in run.fired]


class GenerationTester(Tester):
    """Runs a language's examples of generation. Their source is UNL, or English to be analysed first."""

    generation = True

    def __init__(self, analyzer: Analyzer, generator: Generator, language: str, own_files: set[str]) -> None:
        super().__init__(analyzer, language, own_files)
        self.generator = generator

    def compare(
        self, graph: Graph, text: str, at: Position, origin: Example | Passage, expected: str
    ) -> tuple[Outcome, set[str | None]]:
        result = self.generator.say(graph, trace=self.level(at))
        if result.error:
            raise KbmtError(result.error.message, result.error.position or at)
        fired = {event.rule for event in result.trace}
        self.fired |= fired
        outcome = Outcome(text, at, origin, self.language, at.path in self.own_files, graph, said=result.text)
        if straighten(result.text) != straighten(expected):
            outcome.lost, outcome.gained = [expected], [result.text]
        return outcome, fired

    def inline(self, rule: Rule, example: Example) -> Outcome:
        at = position(example.source)
        graph = graphs_of(example.text, self.analyzer, at)[0]
        outcome, fired = self.compare(graph, example.text, at, example, " ".join(example.expected))
        return self.require_firing(outcome, rule, fired)

    def filed(self, passage: Passage) -> Outcome:
        graph = passage.graph if passage.span else graphs_of(passage.graph.text, self.analyzer, passage.position)[0]
        text = passage.graph.text or " ".join(body(graph))
        return self.compare(
            graph, text, passage.position, passage, passage.graph.translations.get(self.language, text)
        )[0]


def graphs_of(text: str, analyzer: Analyzer, at: Position | None = None) -> list[Graph]:
    """The graphs that a text spells out if it is UNL, or else those that it means."""
    if not is_unl(text):
        return [analysis.graph for analysis in analyzer.analyze(text)] or [Graph()]
    passages = read_document(source_of(text))
    for error in filter(None, (passage.error for passage in passages)):
        raise KbmtError(error.message, at or error.position)
    return [passage.graph for passage in passages] or [Graph()]


def own_files(layer: Path, language: str) -> set[str]:
    rules = folders.rule_files(layer, language) + folders.rule_files(layer, language, True)
    return set(map(str, folders.language_files(layer, language) + rules))


def run_examples(layers: list[Path]) -> Run:
    """Test the last layer: run its examples and, with it laid over them, those of the layers below."""
    run = Run()
    for language in project.languages(layers[-1]):
        own = own_files(layers[-1], language)
        if language in folders.languages(layers):
            Tester(Analyzer(language, layers[1:]), language, own).run(layers, run)
        if language in folders.languages(layers, True):
            english = Analyzer(WORDNET.parent.name, layers[1:])
            GenerationTester(english, Generator(language, layers[1:]), language, own).run(layers, run)
    if folders.reasoning_files(layers[-1]):
        run_stories(layers, run)
    return run
