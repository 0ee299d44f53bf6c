"""The points at which a user can step into a run."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from kbmt.base.errors import KbmtError
from kbmt.engine.structure.sentence import Node
from kbmt.engine.structure.view import candidate_names, name_of
from kbmt.engine.structure.weighing import RATE, Weighing


@dataclass(frozen=True)
class Choice:
    """`kind` is `entry` for a word of the text, `word` for a UW, `rule` for a step, and `reading` or `head`
    for what native rules weigh.

    The first of the `options` is the one that kbmt would take.
    """

    kind: str
    subject: str
    options: tuple[str, ...]


Choose = Callable[[Choice], int | None]  # gives the index of an option, or None for the first


def ask(choose: Choose | None, kind: str, subject: str, options: list[str]) -> int:
    answer = (choose(Choice(kind, subject, tuple(options))) if choose and len(options) > 1 else None) or 0
    if not (isinstance(answer, int) and 0 <= answer < len(options)):
        raise KbmtError(f"the choice for {subject} is {answer!r}, but must be from 0 to {len(options) - 1}")
    return answer


def asked(choose: Choose, weighing: Weighing[Node]) -> int | None:
    """Put a weighed choice to a user, with its candidates best first."""
    if weighing.scale.kind == RATE:
        return None
    node, ranking, names = weighing.node, weighing.ranking(), candidate_names(weighing)
    options = [names[number] for number in ranking]
    kind = "reading" if weighing.candidates[0] and weighing.candidates[0].id == node.id else "head"
    return ranking[ask(choose, kind, name_of(node), options)]
