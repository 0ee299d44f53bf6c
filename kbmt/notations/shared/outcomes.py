"""The outcomes of examples."""

from __future__ import annotations

from dataclasses import dataclass, field

from kbmt.base.errors import KbmtError, Position
from kbmt.engine.language.examples import Example
from kbmt.unl.graph import Graph
from kbmt.unl.reader import Passage


@dataclass
class Outcome:
    """`origin` is the example as it was written, and `own` whether it stands in the folder under test."""

    text: str
    position: Position
    origin: Example | Passage
    language: str
    own: bool
    actual: Graph
    lost: list[str] = field(default_factory=list)
    gained: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    said: str | None = None  # the result, in an example of generation
    interlingua: str | None = None  # the result, in an example that is written in that
    answers: list[str] = field(default_factory=list)  # each question with its answer, in a story
    acceptable: bool = True  # recording its result would make it pass

    @property
    def passed(self) -> bool:
        return not (self.lost or self.gained or self.notes)

    def describe(self) -> list[str]:
        changes = [f"  - {line}" for line in self.lost] + [f"  + {line}" for line in self.gained]
        return [
            f"{self.position.path}:{self.position.line}: {self.text}",
            *(f"  {note}" for note in self.notes),
            *changes,
        ]


@dataclass
class Run:
    outcomes: list[Outcome] = field(default_factory=list)
    idle: list[tuple[Position, str]] = field(default_factory=list)  # the folder's rules that never fired
    fired: set[tuple[Position, str]] = field(default_factory=set)  # a shared rule need fire in only one language
    branches: dict[tuple[Position, str], bool] = field(default_factory=dict)  # of those rules: whether each was taken
    untested: list[KbmtError] = field(default_factory=list)  # about each grammar that has no examples
