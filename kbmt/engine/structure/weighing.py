"""The weighed choices of a sentence: their candidates and scores, and who may overrule them."""

from __future__ import annotations

from collections.abc import Callable
from math import exp
from typing import Any, Final, Generic, Protocol, TypeVar

Item = TypeVar("Item")  # a node
Asked = TypeVar("Asked", contravariant=True)
Measures = list[tuple[int, float]]  # the evidence that applies to a candidate, by number, and how often it counts

# What a rule does with the nodes of a search: takes the best, takes it only if it scores above 0, or takes the first and notes its chance.
CHOOSE: Final = "choose"
OR_NONE: Final = "or-none"
RATE: Final = "rate"


class Scale:
    """The compiled evidence of one rule. Its functions take the sentence, node 0 and the candidate."""

    def __init__(
        self,
        rule: str,
        kind: str,
        name: str,
        evidence: tuple[tuple[str, float, str, int], ...],
        score: Callable[..., float],
        right: Callable[..., bool] | None,
    ) -> None:
        self.rule, self.key, self.kind = rule, rule.lower(), kind
        self.name = name  # by which the evidence knows the candidate
        self.evidence = evidence  # name, weight, path and line
        self.score = score  # with a list last, which it fills with the measures
        self.right = right


class Weighing(Generic[Item]):
    """The candidate None is to take no node. It has no evidence, and scores 0."""

    def __init__(
        self, scale: Scale, sentence: Any, node: Item, candidates: list[Item | None], scores: list[float]
    ) -> None:
        self.scale, self.sentence, self.node, self.candidates, self.scores = scale, sentence, node, candidates, scores
        self.chosen = 0
        for number, score in enumerate(scores if scale.kind != RATE else []):
            if score > scores[self.chosen]:
                self.chosen = number

    def ranking(self) -> list[int]:
        """The numbers of the candidates, best first. A tie goes to the one that was found first."""
        return sorted(range(len(self.scores)), key=lambda number: -self.scores[number])

    def chance(self, number: int) -> float:
        best = max(self.scores)
        return exp(self.scores[number] - best) / sum([exp(score - best) for score in self.scores])

    def measures(self, number: int) -> Measures:
        """Only while the choice is being made."""
        found: Measures = []
        if self.candidates[number] is not None:
            self.scale.score(self.sentence, self.node, self.candidates[number], found)
        return found


class Gold(Protocol[Asked]):
    """What a treebank says of a sentence's nodes."""

    def tags(self, node: Asked) -> frozenset[str]: ...

    def joins(self, node: Asked, other: Asked) -> bool: ...


class Choices(Generic[Item]):
    """Those of one sentence. The `umpire` sees each, and may name another winner."""

    def __init__(self) -> None:
        self.umpire: Callable[[Weighing[Item]], int | None] | None = None
        self.rating = True  # whether links are rated, which takes time
        self.gold: Gold[Item] | None = None  # while weights are fitted
        self.made: dict[tuple[Item, str], Weighing[Item]] = {}  # by node and rule, in their order
        self.last: Weighing[Item] | None = None
        self.settled: dict[Item, int] = {}  # the layer of the project whose plain rule attached each node
        self.trust: dict[Item, float] = {}  # the chance that each node hangs from the right head
        self.overruled = False  # the last rule to ask was refused for its layer

    def is_open(self, node: Item, rule: str, layer: int | None) -> bool:
        """A rule chooses once at a node, and not at all at one that a later layer has attached. A rating has no layer."""
        self.overruled = layer is not None and self.settled.get(node, 0) > layer
        return (self.rating if layer is None else not self.overruled) and (node, rule) not in self.made

    def make(self, scale: Scale, found: list[Item], sentence: Any, node: Item) -> Item | None:
        if not found:
            return None
        candidates: list[Item | None] = list(found)
        if scale.kind == CHOOSE and len(found) == 1:
            scores = [0.0]
        else:
            scores = [scale.score(sentence, node, candidate, None) for candidate in found]
        if scale.kind != CHOOSE:
            candidates.append(None)
            scores.append(0.0)
        self.last = weighing = Weighing(scale, sentence, node, candidates, scores)
        if self.umpire and len(scores) > 1 and (other := self.umpire(weighing)) is not None:
            weighing.chosen = other
        self.made[node, scale.key] = weighing
        return candidates[weighing.chosen]
