"""Running the examples of a knowledge base: those inside rules, and those in example files."""

from __future__ import annotations

import re
from pathlib import Path

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis
from kbmt.base import folders
from kbmt.base.errors import KbmtError, Position, fail
from kbmt.base.source import Source
from kbmt.engine.language.examples import Example
from kbmt.engine.language.reader import read_rules
from kbmt.engine.language.rules import Evidence, Rule, branches_of
from kbmt.engine.language.sexpr import position
from kbmt.engine.language.stages import ANALYSIS_STAGES, GENERATION_STAGES, STAGES, WORDS
from kbmt.engine.tracing.roll import Roll
from kbmt.generation.generator import Generator
from kbmt.notations.native.word_examples import claims_of, compare
from kbmt.notations.shared.outcomes import Outcome, Run
from kbmt.notations.shared.testers import AnalysisTester, GenerationTester, Tester, graphs_of, read_examples, rules_in
from kbmt.unl.compare import differences, missing
from kbmt.unl.graph import Graph
from kbmt.unl.interlingua import is_interlingua, read_trees
from kbmt.unl.reader import Passage
from kbmt.unl.statements import read_statements

NO_SENTENCE = "this example has no {org} block with its sentence, and no block of its language"


def expectation(example: Example) -> Graph:
    graph, text = Graph(), "\n".join(example.expected)
    try:
        if is_interlingua(text):
            read_trees(Source("", text), 0, len(text), graph)
            for node in graph.nodes:  # it may show only a part of the graph, from any node down
                node.attributes = tuple(name for name in node.attributes if name != "entry" or node.scope)
        else:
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


def _require_firing(tester: Tester, outcome: Outcome, rule: Rule, options: str) -> Outcome:
    # A project may do a built-in rule's work itself, so long as the result is the same.
    if outcome.own and rule.name not in tester.last:
        outcome.acceptable = False
        outcome.notes.append(f"its rule did not fire; see kbmt explain {options}--why-not {rule.name}")
    return outcome


class AnalysisExamples(AnalysisTester):
    generation = False

    def analyse(self, text: str, at: Position) -> Analysis:
        line = next(self.analyzer._sentences([text], True))
        return self.analyzer._analyze(line, STAGES[-1], Roll() if self.level(at) else None)

    def of_words(self, rule: Rule, example: Example) -> Outcome:
        at = position(example.source)
        analysis = self.analyse(example.text, at)
        outcome = Outcome(
            example.text, at, example, self.language, at.path in self.own_files, analysis.graph, acceptable=False
        )
        outcome.lost, outcome.gained = compare(claims_of(example), analysis.words)
        if analysis.error:
            raise analysis.error
        self.note(rules_in(analysis.trace))
        return _require_firing(self, outcome, rule, "")

    def inline(self, rule: Rule, example: Example) -> Outcome:
        if rule.stage == WORDS:
            return self.of_words(rule, example)
        expected = expectation(example)
        outcome = self.outcome(example.text, position(example.source), example, expected)
        actual = self.like(outcome, is_interlingua("".join(example.expected)))
        outcome.lost = missing(expected, actual)
        outcome.gained = _nearby(outcome.lost, actual)
        outcome.acceptable = outcome.actual.complete or not outcome.own
        return _require_firing(self, outcome, rule, "")


class GenerationExamples(GenerationTester):
    """Their source is UNL, or English to be analysed first."""

    generation = True

    def __init__(self, english: Analyzer, generator: Generator, language: str, own_files: set[str]) -> None:
        super().__init__(generator, language, own_files)
        self.english = english

    def inline(self, rule: Rule, example: Example) -> Outcome:
        at = position(example.source)
        graph = graphs_of(example.text, self.english, at)[0]
        outcome = self.outcome(graph, example.text, at, example, " ".join(example.expected))
        return _require_firing(self, outcome, rule, f"--to {self.language} ")

    def filed(self, passage: Passage, graph: Graph | None = None) -> Outcome:
        if not passage.span:
            graph = graphs_of(passage.graph.text, self.english, passage.position)[0]
        return super().filed(passage, graph)


def own_files(layer: Path, language: str) -> set[str]:
    rules = folders.rule_files(layer, language) + folders.rule_files(layer, language, True)
    return set(map(str, folders.language_files(layer, language) + rules))


def _is_of_generation(passage: Passage, language: str) -> bool:
    """A sentence with a block of the language is an example of generation, and one in it of analysis."""
    if not (passage.graph.text or language in passage.graph.translations):
        raise KbmtError(NO_SENTENCE, passage.position)
    return language in passage.graph.translations


def run_examples(tester: AnalysisExamples | GenerationExamples, layers: list[Path], run: Run) -> None:
    """Test the last layer: run its examples and, with it laid over them, those of the layers below."""
    language, generation = tester.language, tester.generation
    files = [folders.rule_files(layer, language, generation) for layer in layers]
    base = read_rules(files, fail, GENERATION_STAGES if generation else ANALYSIS_STAGES)
    rules = [*base.rules, *base.evidence]
    passages = read_examples([path for layer in layers for path in folders.example_files(layer, language)])
    taken = set[tuple[str, int]]() if tester.quick else tester.engine._traced.taken
    taken.clear()
    outcomes = [
        tester.inline(rule, example)
        for rule in rules
        for example in rule.examples
        if example.language in ("", language)
    ]
    outcomes += [tester.filed(passage) for passage in passages if _is_of_generation(passage, language) == generation]
    overridden = {outcome.text for outcome in outcomes if outcome.own and isinstance(outcome.origin, Passage)}
    run.outcomes += [outcome for outcome in outcomes if outcome.own or outcome.text not in overridden]
    own = {
        (position(r.source), r.name): None
        for r in rules
        if (r.bodies or isinstance(r, Evidence)) and r.source.source.path in tester.own_files
    }
    run.fired.update(rule for rule in own if rule[1] in tester.fired)
    run.idle = [rule for rule in dict.fromkeys([*run.idle, *own]) if rule not in run.fired]
    for rule in (rule for rule in rules if rule.source.source.path in tester.own_files and not tester.quick):
        for source in (branch.condition.source for branch in branches_of(rule.bodies)):
            key = position(source), rule.name
            run.branches[key] = run.branches.get(key, False) or (source.source.path, source.start) in taken
