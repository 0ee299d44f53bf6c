"""The last step of each branch of a rule, which runs its actions."""

from __future__ import annotations

from typing import Final

from kbmt.engine.steps.conditions import Step
from kbmt.engine.steps.operands import Invocation
from kbmt.engine.structure.sentence import NOWHERE, Node, Sentence, StepFacts


class Action:
    """`settles` is the layer of a project whose rule attaches a node, and else 0. `facts` are for the tracer, if there is one.

    Where a rule both gives features and removes nodes, the sentence is told what became of those: the actions that give
    are `credited`, and the node of one of them is the `host`.
    """

    def __init__(self, call: Invocation, settles: int, credited: bool, host: bool, facts: StepFacts | None) -> None:
        self.call: Final = call
        self.settles: Final = settles
        self.credited: Final = credited
        self.host: Final = host
        self.facts: Final = facts

    def run(self, sentence: Sentence, zero: Node) -> bool:
        if self.settles:
            sentence.choices.settled[self.call.place.node(sentence, zero)] = self.settles
        if self.facts is not None and sentence.tracer:
            return sentence.tracer.act(self.facts, *self.call.parts(sentence, zero))
        changed: bool = self.call.run(sentence, zero)
        return changed


class Fire(Step):
    """It holds if any action changed something. A traced one adds its `branch` to those that are `taken`."""

    def __init__(self, actions: list[Action], once: str, branch: object, taken: set[object]) -> None:
        super().__init__()
        self.actions: Final = actions
        self.once: Final = once
        self.branch: Final = branch
        self.taken: Final = taken

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        if self.branch is not None and sentence.tracer:
            self.taken.add(self.branch)
            if self.once:
                sentence.tracer.remember(zero, self.once)
        elif self.once:
            zero.done += (self.once,)
        changed, since, credited, host = False, len(sentence.absorbed), False, NOWHERE
        gifts: tuple[str, ...] = ()
        for action in self.actions:
            if action.credited:
                credited, gifts = True, gifts + action.call.values(sentence, zero)
                host = action.call.place.node(sentence, zero) if action.host else host
            changed = action.run(sentence, zero) or changed
        if credited:
            sentence.credit(since, host, gifts)
        return changed
