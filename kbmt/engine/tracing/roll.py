"""A tracer that notes only the names of the rules that fire and of the evidence that is weighed, which is all that a test asks."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from kbmt.engine.compiling.rules import CompiledPhase, CompiledRule
from kbmt.engine.structure.sentence import Node, Sentence, StepFacts
from kbmt.engine.structure.weighing import Scale
from kbmt.engine.tracing.events import Event
from kbmt.engine.tracing.tracer import Tracer
from kbmt.lexicon.reading import Reading


class Roll(Tracer):
    def __init__(self) -> None:
        super().__init__("rules")

    def _note(self, name: str) -> None:
        self.events.append(Event("fired", self.stage, rule=name))

    def looked_up(self, node: Node, readings: list[Reading], via: Iterable[object]) -> None:
        pass

    def attempt(self, rule: CompiledRule, phase: CompiledPhase, sentence: Sentence, node: Node) -> bool:
        if fired := rule.run(sentence, node):
            self._note(rule.name)
        return fired

    def test(self, facts: StepFacts, result: bool) -> bool:
        return result

    def choose(self, scale: Scale, candidates: list[Node], sentence: Sentence, node: Node) -> Node | None:
        chosen = sentence.choices.make(scale, candidates, sentence, node)
        if candidates and (weighing := sentence.choices.last) and len(weighing.scores) > 1:
            self._note(scale.rule)
            for index in {index for number in range(len(candidates)) for index, _ in weighing.measures(number)}:
                self._note(scale.evidence[index][0])
        return chosen

    def act(self, facts: StepFacts, action: Callable[..., bool], sentence: Sentence, *arguments: Any) -> bool:
        return action(sentence, *arguments)
