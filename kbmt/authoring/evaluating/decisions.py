"""Which rule made each decision about a node.

The trace could tell, but takes ten times as long. Here the rules are compiled as usual, and the few actions that decide
something note the rule that called them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from kbmt.analysis.analyzer import Analyzer
from kbmt.engine.compiling.grammar import Grammar
from kbmt.engine.compiling.rules import CompiledPhase, CompiledRule
from kbmt.engine.language.registry import FUNCTIONS
from kbmt.engine.language.stages import STAGES
from kbmt.engine.structure.sentence import Case, Node, Sentence

HEAD, LABEL, CATEGORY, EXTENT, TAG = "head", "label", "category", "extent", "tag"
_DECIDES = {
    HEAD: ("attach", "remove", "merge"),
    LABEL: ("case", "map", "promote"),
    CATEGORY: ("select", "reject", "decide", "first", "read-as", "guess", "look-up"),
    EXTENT: ("join", "fuse", "split"),
}


def _categories(node: Node) -> set[tuple[str, bool]]:
    return {(reading.pos, "proper" in reading.tags) for reading in node.cohort.readings}


class Decisions:
    """From now on, the analyser notes here the rules that fire, and the last to decide each thing about a node or a case."""

    def __init__(self, analyzer: Analyzer) -> None:
        self.fired: Counter[str] = Counter()
        self.last: dict[tuple[str, object], str] = {}
        self._rule, self._in_concepts = "", False  # the word layer has the heads from before that stage
        functions = dict(FUNCTIONS)
        for kind, names in _DECIDES.items():
            for key in ((name, "action") for name in names):
                functions[key] = replace(FUNCTIONS[key], run=self._noting(kind, FUNCTIONS[key].run))
        functions["link", "action"] = replace(FUNCTIONS["link", "action"], run=self._linking)
        functions["feature", "action"] = replace(FUNCTIONS["feature", "action"], run=self._tagging)
        grammar = Grammar(analyzer._rule_files, functions=functions)
        grammar.use([self._counting(rule, grammar.phases[rule.phase]) for rule in grammar.rules])
        analyzer._grammar = grammar

    def forget(self) -> None:
        self.fired, self.last = Counter(), {}

    def _counting(self, rule: CompiledRule, phase: CompiledPhase) -> CompiledRule:
        if phase.direction == "stems":  # each process looks a word up only once, so a count would depend on --jobs
            return rule
        attempt, name, in_concepts = rule.run, rule.name, phase.stage == STAGES[-1]

        def run(sentence: Sentence, node: Node) -> bool:
            self._rule, self._in_concepts = name, in_concepts
            if fired := attempt(sentence, node):
                self.fired[name] += 1
            return fired

        return rule.run_by(run)

    def _noting(self, kind: str, action: Callable[..., bool]) -> Callable[..., bool]:
        def run(sentence: Sentence, subject: Node | Case, *arguments: Any) -> bool:
            node = subject.depender if isinstance(subject, Case) else subject
            before = _categories(node) if kind == CATEGORY else node and node.head
            if not action(sentence, subject, *arguments):
                return False
            if kind == CATEGORY:
                if _categories(node) != before:
                    self.last[kind, node] = self._rule
            elif kind == LABEL:
                self.last[kind, subject if isinstance(subject, Case) else node.up] = self._rule
            else:
                if kind == EXTENT or ((node.head is not before or not node.exists) and not self._in_concepts):
                    self.last[kind, node] = self._rule
                if kind == HEAD and node.up and node.head is not before:
                    self.last[HEAD, node.up] = self._rule
                if kind == HEAD and node.up:
                    self.last[LABEL, node.up] = self._rule
            return True

        return run

    def _linking(self, sentence: Sentence, node: Node, labels: tuple[str, ...], head: Node) -> bool:
        if case := sentence.link(head, labels[0], node):
            self.last[HEAD, case] = self.last[LABEL, case] = self._rule
        return case is not None

    def _tagging(self, sentence: Sentence, node: Node, features: tuple[str, ...]) -> bool:
        before = node.fields.get("upos")
        changed = node.give(features)
        if changed and node.fields.get("upos") != before:
            self.last[TAG, node] = self._rule
        return changed
