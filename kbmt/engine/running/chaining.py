"""Running a phase: at each node the first rule that changes something fires, and then the rules are
tried again from the first, until none fires there."""

from __future__ import annotations

from collections.abc import Iterable
from operator import attrgetter
from typing import Final

from kbmt.base.errors import Overwork
from kbmt.engine.compiling.grammar import Grammar
from kbmt.engine.compiling.index import Group
from kbmt.engine.compiling.rules import CompiledPhase, CompiledRule
from kbmt.engine.running.loops import loop_error, overwork_error
from kbmt.engine.steps.conditions import decide
from kbmt.engine.structure.sentence import Chain, Node, Sentence

FIRINGS_PER_NODE: Final = 50  # in one phase; rules that need more are taken to loop
WATCHED: Final = 200  # further firings, in which the rules of the cycle show themselves

_START: Final = attrgetter("start")


def _visited(direction: str, top_down: list[Node]) -> list[Node]:
    """The nodes as a phase visits them that goes over the whole tree."""
    if direction == "text-order":
        return sorted(top_down, key=_START)
    return top_down if direction == "top-down" else top_down[::-1]


def _successor(node: Node, chain: Chain, forwards: bool) -> Node:
    """What now stands in the place of a node that has left the list."""
    seen = set()
    while node.chain is not chain:
        seen.add(node)
        node = node.prev if forwards else node.next
        if node in seen:  # the old neighbours lead nowhere
            node = chain.start if forwards else chain.end
    return node.next if forwards else node.prev


class _Chainer:
    def __init__(self, grammar: Grammar, sentence: Sentence, size: int) -> None:
        self.index: Final = grammar.index
        self.group: Group | None = None  # the first of this phase
        self.sentence: Final = sentence
        self.limit: Final = FIRINGS_PER_NODE * size + WATCHED + 1
        self.firings = 0  # in this phase
        self.watched: list[CompiledRule] = []  # those that fired past the limit

    def fire(self, phase: CompiledPhase, node: Node) -> bool:
        """Whether some rule changed something at the node."""
        own, read, group = self.index.plan(node.own), self.index.plan(node.read), self.group
        if own[0]:
            return self.first_of(self.index.rules_at(phase, node), phase, node)
        while group is not None:
            if (byte := own[group.at] | read[group.at]) and self.first_of(group.among(byte), phase, node):
                return True
            group = group.then
        return False

    def first_of(self, rules: list[CompiledRule], phase: CompiledPhase, node: Node) -> bool:
        for rule in rules:
            try:
                if not decide(rule.first, self.sentence, node):
                    continue
            except Overwork as cause:
                raise overwork_error(phase, rule, cause) from None
            self.firings += 1
            if self.firings > self.limit:
                self.watched.append(rule)
                if len(self.watched) >= WATCHED:
                    raise loop_error(phase, self.watched)
            return True
        return False

    def along(self, phase: CompiledPhase, chain: Chain) -> None:
        forwards = phase.forwards
        node = chain.start.next if forwards else chain.end.prev
        while node.exists:
            if not self.fire(phase, node):
                node = node.next if forwards else node.prev
            elif node.chain is not chain:
                node = _successor(node, chain, forwards)

    def sweep(self, phase: CompiledPhase) -> None:
        sentence = self.sentence
        if phase.whole_tree:
            for node in _visited(phase.direction, sentence.top_down()):
                while node.exists and self.fire(phase, node):
                    pass
        elif len(sentence.chains) == 1:
            self.along(phase, sentence.chain)
        else:
            for chain in sentence.chains[::-1]:
                self.along(phase, chain)

    def run(self, phase: CompiledPhase) -> None:
        self.group, self.firings, before = self.index.groups[phase.index], 0, -1
        if self.watched:
            self.watched.clear()
        while self.group is not None and (before < 0 or (phase.repeat and self.firings > before)):
            before = self.firings
            self.sweep(phase)


def run_phases(grammar: Grammar, phases: Iterable[CompiledPhase], sentence: Sentence, size: int) -> None:
    """`size` is the number of words that the sentence began with."""
    chainer = _Chainer(grammar, sentence, size)
    for phase in phases:
        chainer.run(phase)
