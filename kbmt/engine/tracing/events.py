"""The chain of inference, as data."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from kbmt.base.folders import shown

LEVELS = ("minimal", "rules", "full")


@dataclass(slots=True)
class Step:
    """A row of the paper's chain of inference: a test and its result, or an action."""

    level: int
    function: str
    value: str
    result: bool  # of an action: whether it changed anything
    action: bool
    line: int


@dataclass(slots=True)
class Change:
    """One thing that happened to a node. `kind` is one of those in docs/tracing.md."""

    node: int
    word: str
    kind: str
    detail: str = ""
    other: int | None = None  # the head, for a change of case


@dataclass(slots=True)
class Weight:
    """What one piece of evidence added to a candidate's score."""

    evidence: str
    weight: float
    path: str
    line: int


@dataclass(slots=True)
class Candidate:
    name: str
    score: float
    chance: float
    evidence: list[Weight]


@dataclass(slots=True)
class Event:
    """The end of a stage, a look-up in the dictionary, or a rule that fired, was only tried, or weighed a choice and changed nothing."""

    kind: str  # stage, cut, look-up, fired, weighed, tried
    stage: str
    phase: str | None = None
    rule: str | None = None
    path: str | None = None
    line: int | None = None
    node: int | None = None
    word: str | None = None
    steps: list[Step] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    state: list[str] = field(default_factory=list)  # the sentence after a stage; what a look-up found
    via: list[str] = field(default_factory=list)  # the rules that made the stem that was looked up
    matched: list[int] = field(default_factory=list)  # the nodes that a T-rule or a D-rule matched
    candidates: list[Candidate] = field(default_factory=list)  # the chosen one first; one alone was rated

    def as_data(self) -> dict[str, Any]:
        from dataclasses import asdict

        return {key: value for key, value in asdict(self).items() if value not in (None, [])}


def describe_change(change: Change) -> str:
    return f"{change.word}: {change.kind} {change.detail}".rstrip()


def describe_candidates(candidates: list[Candidate]) -> list[str]:
    """All of them, with the evidence for the winner and the runner-up."""
    lines = []
    for place, one in enumerate(candidates):
        lines.append(
            f"{'over ' if place else 'chose' if len(candidates) > 1 else 'rated'} {one.name}: {one.score:+.2f}, {100 * one.chance:.0f}%"
        )
        lines += [f"  {w.weight:+6.2f} {w.evidence} ({shown(w.path)}:{w.line})" for w in one.evidence if place < 2]
    return lines


def describe_step(step: Step) -> str:
    result = "" if step.action else "true" if step.result else "false"
    action = "" if not step.action else "done" if step.result else "no change"
    return f"{step.level:>5}  {step.function:<22} {step.value:<40} {result:<6} {action}".rstrip()


def describe(events: list[Event]) -> list[str]:
    """A trace as lines of text."""
    lines = []
    if any(event.steps for event in events):
        lines.append(f"  {'level':>5}  {'function':<22} {'value':<40} {'result':<6} action")
    for event in events:
        if event.kind == "stage":
            lines += [f"after {event.stage}:", *(f"  {line}" for line in event.state)]
        elif event.kind == "look-up":
            lines.append(f"look up {event.word}: {'; '.join(event.state) or 'not found'}")
        elif event.kind == "cut":
            lines += [f"cut {event.word}: {event.state[0]}", *(f"    rather than {way}" for way in event.state[1:])]
        else:
            lines.append(
                f"{event.kind} {event.rule} at {event.word} [{event.phase}] {shown(event.path or '')}:{event.line}"
            )
            lines += [f"  {describe_step(step)}" for step in event.steps]
            lines += [f"    {line}" for line in describe_candidates(event.candidates)]
            lines += [f"    {line}" for line in (*map(describe_change, event.changes), *event.state)]
    return lines
