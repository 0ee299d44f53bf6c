"""Phases and rules as they are once compiled."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from kbmt.engine.steps.conditions import Outside, Step, decide
from kbmt.engine.structure.marks import BLOCKS, PREFERS
from kbmt.engine.structure.sentence import Node, Sentence


class CompiledPhase:
    """`does` names the functions that its actions call, as #name, and the features and fields that they name. `again` are
    the phases whose rules it tries after its own."""

    def __init__(
        self,
        index: int,
        name: str,
        stage: str,
        direction: str,
        repeat: bool,
        does: tuple[str, ...],
        again: tuple[int, ...],
    ) -> None:
        self.index, self.name, self.stage, self.direction = index, name, stage, direction
        self.repeat, self.does, self.again = repeat, does, again
        self.whole_tree = direction in ("top-down", "bottom-up", "text-order")  # it visits attached nodes too
        self.forwards = direction == "left-to-right"

    def __eq__(self, other: object) -> bool:
        """A phase is the same one in the traced grammar."""
        return isinstance(other, CompiledPhase) and (self.index, self.name) == (other.index, other.name)

    def __hash__(self) -> int:
        return self.index


class CompiledRule:
    """A node must have one of the features in `keys`. With none, the rule is for any node."""

    def __init__(
        self, first: Step, name: str, reason: str, path: str, line: int, phase: int, keys: tuple[str, ...]
    ) -> None:
        self.first: Final = first
        self.name, self.reason, self.path, self.line, self.phase, self.keys = name, reason, path, line, phase, keys
        self.blocked, self.preferred = BLOCKS + name.lower(), PREFERS + name.lower()  # the features of a steered node

    def run(self, sentence: Sentence, node: Node) -> bool:
        """Whether it changed anything."""
        return decide(self.first, sentence, node)

    def run_by(self, run: Callable[[Sentence, Node], bool]) -> CompiledRule:
        return CompiledRule(Outside(run), self.name, self.reason, self.path, self.line, self.phase, self.keys)

    def __str__(self) -> str:
        return f"{self.name} ({self.path}:{self.line})"
