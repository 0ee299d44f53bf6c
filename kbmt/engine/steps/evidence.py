"""Adding up the evidence for a candidate.

Much evidence begins with the same few tests of the candidate, such as that of its category. For each way in which those can
come out, they are made once, and leave a shorter list.
"""

from __future__ import annotations

from collections import Counter
from functools import reduce
from operator import or_
from typing import Final

from mypy_extensions import i64

from kbmt.engine.steps.conditions import NO, Step, decide
from kbmt.engine.steps.operands import Invocation
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.weighing import Measures

_SHARED: Final = 4  # pieces of evidence that begin with one test
_LISTS: Final = 500  # that are remembered


class Evidence:
    def __init__(self, number: int, first: Step, weight: float, measure: Invocation | None) -> None:
        self.number: Final = number
        self.first: Final = first
        self.weight: Final = weight
        self.measure: Final = measure


class Balance:
    """The functions of a scale. They see the other named nodes only while the rule's choice is being made."""

    def __init__(self, slot: i64, evidence: list[Evidence], right: Step) -> None:
        self.slot: Final = slot
        self.evidence: Final = evidence
        self.right: Final = right
        self._lists: Final[dict[int, list[Evidence]]] = {}
        self._shared = -1  # the bits of those tests, once they are known

    def _tested(self, step: Step) -> int:
        """The bits that a step tests, if they are the candidate's."""
        is_own = step.mask and step.place.slot == self.slot and step.place.moves is None
        return int(step.mask) << 8 * int(step.at) if is_own else 0

    def _left_for(self, candidate: Node) -> list[Evidence]:
        if self._shared < 0:
            counts = Counter([self._tested(one.first) for one in self.evidence])
            self._shared = reduce(or_, [bits for bits, count in counts.items() if count >= _SHARED], 0)
        left = self._lists.get(known := candidate.bits & self._shared)
        if left is None:
            left = []
            for one in self.evidence:
                step = one.first
                while (bits := self._tested(step)) and bits & self._shared == bits:
                    step = step.yes if bits & known else step.no
                if step is not NO:
                    left.append(one if step is one.first else Evidence(one.number, step, one.weight, one.measure))
            if len(self._lists) < _LISTS:
                self._lists[known] = left
        return left

    def score(self, sentence: Sentence, zero: Node, candidate: Node, measures: Measures | None) -> float:
        sentence.name(self.slot, candidate)
        total = 0.0
        for one in self._left_for(candidate):
            if decide(one.first, sentence, zero):
                times: float = 1.0 if one.measure is None else one.measure.run(sentence, zero)
                total += one.weight * times
                if measures is not None and times:
                    measures.append((one.number, times))
        return total

    def is_right(self, sentence: Sentence, zero: Node, candidate: Node) -> bool:
        sentence.name(self.slot, candidate)
        return decide(self.right, sentence, zero)
