"""The steps that conditions become. And, or and not leave no step of their own: they decide where each one leads.

So (and (#cat.0, det) (or (#cat.1, noun) (#has.1, mod))) is three steps:

    pos=det at 0 ─yes→ pos=noun at 1 ─yes→ YES
      │ no               │ no               ↑ yes
      ↓                  └→ has mod at 1 ───┘
      NO ←──────────────────── no
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from mypy_extensions import i64

from kbmt.engine.steps.operands import HERE, Invocation, Place, Values
from kbmt.engine.structure.sentence import Node, Sentence, StepFacts


class Step:
    """One that leads nowhere is the last, and its result is that of the whole.

    Nearly all steps test features, and `decide` does those itself: it looks for the bits of `mask` in the byte `at` of a
    node's profiles.
    """

    def __init__(self) -> None:
        self.place = HERE
        self.at: i64 = 0
        self.mask: i64 = 0
        self.yes: Step = self
        self.no: Step = self

    def leading(self, yes: Step, no: Step) -> Step:
        self.yes, self.no = yes, no
        return self

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        return self is YES


YES: Final = Step()
NO: Final = Step()


def decide(step: Step, sentence: Sentence, zero: Node) -> bool:
    """Follow the steps to their end. This is the innermost loop of every analysis."""
    place: Place | None = None  # of the last test, and the rows of its node, which the next test is likely to want
    node, own, read = zero, b"", b""
    while True:
        if step.mask:
            if step.place is not place:
                place = step.place
                node = zero if place is HERE else place.node(sentence, zero)
                own, read = node.own.row, node.read.row
            try:
                step = step.yes if (own[step.at] | read[step.at]) & step.mask else step.no
            except IndexError:  # the profile is older than this feature's bit
                own, read = node.own.widened(), node.read.widened()
        elif step.yes is step:
            return step is not NO and (step is YES or step.holds(sentence, zero))
        else:
            step, place = step.yes if step.holds(sentence, zero) else step.no, None


def byte_test(place: Place, at: int, mask: int) -> Step:
    step = Step()
    step.place, step.at, step.mask = place, at, mask
    return step


class Scattered(Step):
    """A test of features whose bits lie in too many bytes to be tested one by one."""

    def __init__(self, place: Place, bits: int) -> None:
        super().__init__()
        self.place = place
        self.bits: Final = bits

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        node = self.place.node(sentence, zero)
        return node.read.bits & self.bits != 0 or node.own.bits & self.bits != 0


class HasCase(Step):
    """It stands for #has and #lacks, which are a third of all the tests that are not of features."""

    def __init__(self, place: Place, labels: list[str]) -> None:
        super().__init__()
        self.place = place
        self.labels: Final = labels

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        return any(case.label in self.labels for case in self.place.node(sentence, zero).cases)


class Test(Step):
    def __init__(self, call: Invocation) -> None:
        super().__init__()
        self.call: Final = call

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        result: bool = self.call.run(sentence, zero)
        return result


class Named(Step):
    """A named condition, with the node at `place` as its node 0."""

    def __init__(self, place: Place, first: Step) -> None:
        super().__init__()
        self.place = place
        self.first: Final = first

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        return decide(self.first, sentence, self.place.node(sentence, zero))


class Count(Step):
    """It stands before work that can multiply, so that this is stopped in time."""

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        sentence.count_test()
        return True


class Fresh(Step):
    """No rule with this (once …) has fired at the node."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name: Final = name

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        return self.name not in zero.done


class Reported(Step):
    """A condition whose result the tracer is told."""

    def __init__(self, facts: StepFacts, first: Step) -> None:
        super().__init__()
        self.facts: Final = facts
        self.first: Final = first

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        assert sentence.tracer
        return sentence.tracer.test(self.facts, decide(self.first, sentence, zero))


class Outside(Step):
    """A function that stands in for a rule, to trace or time it."""

    def __init__(self, run: Callable[[Sentence, Node], bool]) -> None:
        super().__init__()
        self.run: Final = run

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        return self.run(sentence, zero)


class RowForFeatures(Values):
    """The first row of a table whose test holds of a node."""

    def __init__(
        self, place: Place, tests: list[Step], rows: list[tuple[str, ...]], otherwise: tuple[str, ...]
    ) -> None:
        super().__init__(otherwise)
        self.place: Final = place
        self.tests: Final = tests
        self.rows: Final = rows

    def of(self, sentence: Sentence, zero: Node) -> tuple[str, ...]:
        node = self.place.node(sentence, zero)
        for number, test in enumerate(self.tests):
            if decide(test, sentence, node):
                return self.rows[number]
        return self.written
