"""The steps that find a node and name it: the first that fits, or the best by its evidence."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from kbmt.engine.steps.conditions import Step, decide
from kbmt.engine.steps.operands import Invocation, Place
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.weighing import RATE, Scale


class Let(Step):
    def __init__(self, place: Place, slot: i64) -> None:
        super().__init__()
        self.place = place
        self.slot: Final = slot

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        node = self.place.node(sentence, zero)
        sentence.name(self.slot, node)
        return node.exists


class Search(Step):
    def __init__(self, call: Invocation, slot: i64, match: Step, stop: Step) -> None:
        super().__init__()
        self.call: Final = call
        self.slot: Final = slot
        self.match: Final = match
        self.stop: Final = stop

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        for node in self.call.run(sentence, zero):
            sentence.name(self.slot, node)
            if decide(self.match, sentence, zero):
                return True
            if decide(self.stop, sentence, zero):
                break
        return False


class Choice(Step):
    """A search whose finds are all weighed. `layer` is that of its rule, and None for a rating."""

    def __init__(self, search: Search, scale: Scale, layer: int | None, traced: bool) -> None:
        super().__init__()
        self.search: Final = search
        self.scale: Final = scale
        self.layer: Final = layer
        self.traced: Final = traced

    def _candidates(self, sentence: Sentence, zero: Node) -> list[Node]:
        search, found = self.search, []
        for node in search.call.run(sentence, zero):
            sentence.name(search.slot, node)
            if decide(search.match, sentence, zero):
                found.append(node)
            if decide(search.stop, sentence, zero) or (found and self.scale.kind == RATE):
                break
        return found

    def holds(self, sentence: Sentence, zero: Node) -> bool:
        if not sentence.choices.is_open(zero, self.scale.key, self.layer):
            return False
        found = self._candidates(sentence, zero)
        if self.traced and sentence.tracer:
            chosen = sentence.tracer.choose(self.scale, found, sentence, zero)
        else:
            chosen = sentence.choices.make(self.scale, found, sentence, zero)
        if chosen is not None:
            sentence.name(self.search.slot, chosen)
        return chosen is not None
