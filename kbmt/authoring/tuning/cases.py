"""The choices that a grammar makes on the sentences of a treebank, with the candidates that the treebank finds right."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

from kbmt.analysis.analyzer import Analyzer
from kbmt.authoring.evaluating.treebank import GoldTree
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.weighing import Measures, Weighing


@dataclass
class Case:
    rule: str
    candidates: list[Measures]
    right: list[bool]


class _Gold:
    def __init__(self, tree: GoldTree) -> None:
        self.words = tree.words

    def _covered(self, node: Node) -> set[int]:
        return {n for n, word in enumerate(self.words, 1) if word.span[0] < node.end and node.start < word.span[1]}

    def _top(self, node: Node) -> int:
        """Of the words in a node, the last whose head is outside it."""
        covered = self._covered(node)
        return max((n for n in covered if self.words[n - 1].head not in covered), default=0)

    def tags(self, node: Node) -> frozenset[str]:
        word = self.words[top - 1] if (top := self._top(node)) else None
        tags = [word.upos, *(f"{word.upos}/{feature}" for feature in word.features.split("|"))] if word else []
        return frozenset(map(str.lower, tags))

    def hangs_from(self, node: Node, head: Node) -> bool:
        if not (top := self._top(node)):
            return False
        covered = self._covered(head)
        copulas = {n for n in covered if self.words[n - 1].relation == "cop"}
        above = self.words[top - 1].head
        return above in covered or any(self.words[n - 1].head == top for n in copulas)


class Collector:
    """The grammar makes each choice as it would, so that the later ones are seen as they really arise."""

    def __init__(self, lang: str, kb: tuple[str, ...]) -> None:
        self.analyzer = Analyzer(lang, kb)
        self.analyzer._umpire = self._note

    def _note(self, weighing: Weighing[Node]) -> None:
        if judge := weighing.scale.right:
            cast(Sentence, weighing.arguments[0]).gold = self._gold
            right = [bool(judge(*weighing.arguments, candidate)) for candidate in weighing.candidates]
            if any(right) and not all(right):
                self._cases.append(Case(weighing.scale.rule, list(map(weighing.measures, range(len(right)))), right))

    def __call__(self, tree: GoldTree) -> list[Case]:
        self._gold, self._cases = _Gold(tree), list[Case]()
        next(self.analyzer.stream([tree.text], lines=True))
        return self._cases


_collectors: dict[tuple[str, tuple[str, ...]], Collector] = {}  # of a worker process


def collect(lang: str, kb: tuple[str, ...], batch: list[GoldTree]) -> list[list[Case]]:
    if (lang, kb) not in _collectors:
        _collectors[lang, kb] = Collector(lang, kb)
    return list(map(_collectors[lang, kb], batch))
