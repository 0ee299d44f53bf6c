"""The choices that a grammar makes on sentences whose analysis is known, with the candidates that are right."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from kbmt.analysis.alternatives import MAX_TRIED, Umpire, replaying
from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis
from kbmt.authoring.evaluating.running import Gold
from kbmt.authoring.evaluating.treebank import GoldTree
from kbmt.authoring.tuning.facts import facts_of
from kbmt.authoring.tuning.gold import TreeGold
from kbmt.base.processes import run_in_processes
from kbmt.documents.document import Document
from kbmt.engine.language.stages import STAGES
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.view import name_of
from kbmt.engine.structure.weighing import RATE, Measures, Weighing
from kbmt.notations.shared.testers import Faults, graph_faults

EXAMPLE = 5  # what a choice in one of the grammar's own examples is worth, in cases
_REPAIRS = 3  # choices of one sentence that are put right, one after another


@dataclass
class Case:
    rule: str
    text: str
    word: str
    candidates: list[Measures]
    scores: list[float]
    right: list[bool]
    facts: list[frozenset[str]] = field(default_factory=list)  # of each candidate, if they were asked for
    worth: float = 1  # in cases

    @property
    def tells(self) -> bool:
        return any(self.right) and not all(self.right)


class Collector:
    """The grammar makes each choice as it would, so that the later ones are seen as they really arise."""

    def __init__(self, lang: str, kb: tuple[str, ...], with_facts: bool = False) -> None:
        self.analyzer, self.with_facts = Analyzer(lang, kb), with_facts

    def _analyse(self, text: str, umpire: Umpire) -> Analysis:
        line = next(self.analyzer._cut(Document([text]), True))
        return self.analyzer._analyze(line.text, STAGES[-1], None, umpire, line)

    def _case(self, text: str, weighing: Weighing[Node], right: list[bool]) -> Case:
        measures = list(map(weighing.measures, range(len(weighing.scores))))
        facts = facts_of(weighing) if self.with_facts and weighing.scale.kind != RATE else []
        return Case(weighing.scale.rule, text, name_of(weighing.node), measures, weighing.scores, right, facts)

    def by_tree(self, tree: GoldTree) -> list[Case]:
        """Each rule's `(right …)` judges its candidates. To take none is right if no other is."""
        cases = []

        def note(weighing: Weighing[Node]) -> None:
            if judge := weighing.scale.right:
                sentence: Sentence = weighing.sentence
                sentence.choices.gold = sentence.choices.gold or TreeGold(tree, sentence)
                right = [judge(sentence, weighing.node, one) for one in weighing.candidates if one is not None]
                right += [not any(right)] if weighing.candidates[-1] is None else []
                if any(right) and not all(right):
                    cases.append(self._case(tree.text, weighing, right))

        self.analyzer._rating = not self.with_facts
        self._analyse(tree.text, note)
        return cases

    def _tried(self, text: str, faults: Faults, winners: list[int]) -> tuple[list[Case], list[int]]:
        """The cases on one way through the sentence, and a way that has fewer faults if there is one."""
        cases: list[Case] = []
        taken: list[int] = []
        replay = replaying(winners)

        def note(weighing: Weighing[Node]) -> int | None:
            if weighing.scale.kind == RATE:
                return None
            cases.append(self._case(text, weighing, []))
            taken.append(weighing.chosen if (forced := replay(weighing)) is None else forced)
            return forced

        least = own = faults(self._analyse(text, note))
        better: list[int] = []
        for place, case in enumerate(cases[:MAX_TRIED]):
            ways = [[*taken[:place], number] for number in range(len(case.scores))]
            found = [own if way[-1] == taken[place] else faults(self._analyse(text, replaying(way))) for way in ways]
            case.right = [count == min(found) for count in found]
            if min(found) < least:
                least, better = min(found), ways[found.index(min(found))]
        return cases, better

    def by_outcome(self, text: str, faults: Faults) -> list[Case]:
        """Each candidate is tried, and those are right that leave the fewest faults in the graph."""
        self.analyzer._rating = False
        cases, better = self._tried(text, faults, [])
        for _ in range(_REPAIRS):
            if better:
                cases, better = self._tried(text, faults, better)
        return [case for case in cases if case.tells]

    def by_examples(self, examples: Iterable[tuple[str, Faults]]) -> list[Case]:
        return [replace(case, worth=EXAMPLE) for text, faults in examples for case in self.by_outcome(text, faults)]

    def __call__(self, gold: Gold) -> list[Case]:
        if isinstance(gold, GoldTree):
            return self.by_tree(gold)
        return self.by_outcome(gold.text, partial(graph_faults, gold.graph, gold.is_interlingua))


_Setup = tuple[str, tuple[str, ...], bool]
_collectors: dict[_Setup, Collector] = {}  # of a worker process


def _collect(setup: _Setup, batch: list[Gold]) -> list[list[Case]]:
    if setup not in _collectors:
        _collectors[setup] = Collector(*setup)
    return list(map(_collectors[setup], batch))


def collect(
    lang: str, kb: tuple[str, ...], gold: list[Gold], jobs: int, with_facts: bool = False
) -> Iterator[list[Case]]:
    """The cases of each sentence."""
    if jobs == 1:
        return map(Collector(lang, kb, with_facts), gold)
    return run_in_processes(partial(_collect, (lang, kb, with_facts)), gold, jobs)
