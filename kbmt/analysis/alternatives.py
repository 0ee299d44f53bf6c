"""The next best analyses: each is the sentence analysed again, with one choice made otherwise."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TypeVar

from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.view import candidate_names, name_of
from kbmt.engine.structure.weighing import RATE, Weighing
from kbmt.unl.graph import Difference

Umpire = Callable[[Weighing[Node]], int | None]
Result = TypeVar("Result")
MAX_TRIED = 100  # other choices, for one sentence


def open_choices(sentence: Sentence) -> list[Weighing[Node]]:
    return [one for one in sentence.choices.made.values() if len(one.scores) > 1 and one.scale.kind != RATE]


def replaying(winners: list[int]) -> Umpire:
    """The first choices go to these candidates, and the later ones to their best."""
    left = iter(winners)
    return lambda weighing: None if weighing.scale.kind == RATE else next(left, None)


def otherwise(sentence: Sentence, analyse: Callable[[Umpire], Result]) -> Iterator[tuple[Difference, Result]]:
    """The closest runner-up first."""
    made = open_choices(sentence)
    losers = [(place, number) for place, one in enumerate(made) for number in one.ranking() if number != one.chosen]
    losers.sort(key=lambda pair: made[pair[0]].scores[made[pair[0]].chosen] - made[pair[0]].scores[pair[1]])
    for place, number in losers[:MAX_TRIED]:
        one, node = made[place], made[place].node
        chosen, best = map(candidate_names(one).__getitem__, (number, one.chosen))
        span, chance = (node.start, node.end), round(one.chance(number), 2)
        winners = [*(earlier.chosen for earlier in made[:place]), number]
        yield Difference(one.scale.rule, name_of(node), span, chosen, best, chance), analyse(replaying(winners))
