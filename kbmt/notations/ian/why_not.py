"""Why a T-rule did not apply."""

from __future__ import annotations

from collections.abc import Callable

from kbmt.base.errors import KbmtError
from kbmt.engine.running.knowledge import Knowledge
from kbmt.engine.tracing.tracer import Tracer
from kbmt.notations.ian.engine.board import View
from kbmt.notations.ian.engine.events import words_of
from kbmt.notations.ian.engine.matching import Matcher
from kbmt.notations.ian.engine.rules import Rule
from kbmt.notations.ian.pipelines import Pipeline
from kbmt.notations.shared.explaining import describe_firing


def _lacking(rule: Rule, view: View) -> list[str]:
    """The parts of a rule's left side that nothing on the board meets, each taken alone."""
    left = rule.variants[0].left
    labels = [r for side in left.sides() for r in side.relations if isinstance(r.label, str)]
    nodes = [item for item in left.walk() if not any(item.condition.admits(token.content) for token in view.state)]
    return [f"{r.label}(…)" for r in labels if r.label not in view.labels] + [item.written for item in nodes]


def why_not(pipeline: Knowledge, run: Callable[[Tracer], object], text: str, name: str) -> list[str]:
    """`name` is the line of a T-rule, perhaps after its file's name."""
    assert isinstance(pipeline, Pipeline)
    path, _, line = name.rpartition(":")
    rules = [r for r in pipeline.grammar.index.rules if str(r.position.line) == line and r.position.path.endswith(path)]
    if len(rules) != 1:
        raise KbmtError(
            f"{'several T-rules are' if rules else 'no T-rule is'} at {name}; name one as LINE or FILE:LINE"
        )
    rule, tracer = rules[0], Tracer("rules")
    moments: list[tuple[int, str, list[str]]] = []  # before each step: the events so far, a match, and what lacks

    def watch(view: View) -> None:
        if moments and moments[-1][0] >= len(tracer.events):  # a run begins anew
            moments.clear()
        match = next(Matcher(view).matches(rule), None)
        moments.append((len(tracer.events), words_of(match) if match else "", _lacking(rule, view)))

    pipeline.watch = watch
    try:
        run(tracer)
    finally:
        pipeline.watch = None
    own = [e for e in tracer.events if (e.path, e.line) == (rule.position.path, rule.position.line)]
    lines = [text, str(rule)]
    if fired := [event for event in own if event.kind == "fired"]:
        return [*lines, "It did fire:", *(line for event in fired for line in describe_firing(event))]
    lines.append("It did not fire.")
    if own:
        return [*lines, f"At {own[-1].word!r} it was {own[-1].state[0]}"]
    if held := [moment for moment in moments if moment[1]]:
        cause = next((event for event in tracer.events[held[-1][0] :] if event.kind == "fired"), None)
        if cause is None:
            return [*lines, f"It matched at {held[-1][1]!r}, but would have changed nothing."]
        return [
            *lines,
            f"It matched at {held[-1][1]!r}. Then an earlier rule took its material:",
            *describe_firing(cause),
        ]
    lacking = min((moment[2] for moment in moments), key=len, default=[])
    return [
        *lines,
        f"Nothing met {' or '.join(lacking)}." if lacking else "Each of its parts was met, but never together.",
    ]
