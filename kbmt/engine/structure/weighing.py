"""A choice as it is made: the candidates, their scores, and who may overrule them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import exp
from typing import Any, Generic, Protocol, TypeVar

Item = TypeVar("Item")  # a node
Asked = TypeVar("Asked", contravariant=True)
Measures = list[
    tuple[int, float]
]  # the evidence that applies to a candidate, by its number, and how many times it counts


@dataclass(frozen=True, slots=True)
class Scale:
    """The compiled evidence of one rule. Its functions take the sentence, node 0, the named nodes and the candidate."""

    rule: str
    evidence: tuple[tuple[str, float, str, int], ...]  # name, weight, path and line
    score: Callable[..., float]  # with a list last, which it fills with the measures
    right: Callable[..., object] | None


@dataclass(slots=True)
class Weighing(Generic[Item]):
    scale: Scale
    node: Item
    candidates: Sequence[Item]
    scores: list[float]
    arguments: tuple[Any, ...]  # for the scale's functions, before the candidate

    def ranking(self) -> list[int]:
        """The numbers of the candidates, best first. A tie goes to the one that was found first."""
        return sorted(range(len(self.scores)), key=lambda number: -self.scores[number])

    def chances(self) -> list[float]:
        odds = [exp(score - max(self.scores)) for score in self.scores]
        return [one / sum(odds) for one in odds]

    def measures(self, number: int) -> Measures:
        """Only until the sentence changes."""
        found: Measures = []
        self.scale.score(*self.arguments, self.candidates[number], found)
        return found


class Gold(Protocol[Asked]):
    """What a treebank says of a sentence's nodes."""

    def tags(self, node: Asked) -> frozenset[str]: ...

    def hangs_from(self, node: Asked, head: Asked) -> bool: ...
