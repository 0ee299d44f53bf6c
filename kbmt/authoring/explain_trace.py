"""Explaining a result of another system's grammar, from its trace."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from kbmt.analysis.result import Analysis
from kbmt.authoring.explain import cite
from kbmt.engine.knowledge import Knowledge
from kbmt.engine.trace import Event, describe_change
from kbmt.engine.tracer import Tracer
from kbmt.generation.generator import Generation
from kbmt.source import KbmtError, did_you_mean, fold
from kbmt.trules.board import View
from kbmt.trules.events import words_of
from kbmt.trules.matching import Matcher
from kbmt.trules.pipelines import Pipeline
from kbmt.trules.rules import Rule
from kbmt.unl.formats.unl import body
from kbmt.unl.uw import headword

Result = Analysis | Generation


def _firing(event: Event) -> list[str]:
    return [
        f"  {event.word}: {cite(event)}",
        *(f"    {line}" for line in (*map(describe_change, event.changes), *event.state)),
    ]


def story(result: Result) -> list[str]:
    """The entries that were chosen, the rules that fired or were forbidden, and what came of them."""
    words = [f"  {event.state[0]}" for event in result.trace if event.kind == "look-up" and str(event.word)[0] != "("]
    rules = [line for event in result.trace if event.rule for line in _firing(event)]
    meaning = ["Meaning", *(f"  {line}" for line in body(result.graph))]
    middle = [*["Words", *words, ""] * bool(words), "Rules", *rules, ""]
    return (
        [result.text, "", *middle, *meaning] if isinstance(result, Analysis) else [*meaning, "", *middle, result.text]
    )


def why(results: Sequence[Result], word: str) -> list[str]:
    """The entries of a word, and every rule that touched it. It may be named by its UW's headword."""
    lines, present = list[str](), set[str]()
    for result in results:
        names = [(event.node, event.word or "") for event in result.trace if event.kind == "look-up"]
        for change in (change for event in result.trace for change in event.changes):
            names += [(change.node, change.word), (change.node, change.detail.strip('"') * (change.kind == "becomes"))]
        present |= {fold(headword(name)) for _, name in names}
        for node in dict.fromkeys(node for node, name in names if fold(word) in (fold(name), fold(headword(name)))):
            lines += ["", word] if lines else [word]
            for event in result.trace:
                if event.kind == "look-up" and event.node == node:
                    lines += [f"  chosen: {event.state[0]}", *(f"  passed over: {other}" for other in event.state[1:])]
                elif node in event.matched or any(node in (change.node, change.other) for change in event.changes):
                    lines += _firing(event)
    if not lines:
        raise KbmtError(f"there is no word {word!r}{did_you_mean(fold(word), present)}")
    return lines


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
        del moments[: len(moments) * (bool(moments) and moments[-1][0] >= len(tracer.events))]  # a run begins anew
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
        return [*lines, "It did fire:", *(line for event in fired for line in _firing(event))]
    lines.append("It did not fire.")
    if own:
        return [*lines, f"At {own[-1].word!r} it was {own[-1].state[0]}"]
    if held := [moment for moment in moments if moment[1]]:
        cause = next((event for event in tracer.events[held[-1][0] :] if event.kind == "fired"), None)
        if cause is None:
            return [*lines, f"It matched at {held[-1][1]!r}, but would have changed nothing."]
        return [*lines, f"It matched at {held[-1][1]!r}. Then an earlier rule took its material:", *_firing(cause)]
    lacking = min((moment[2] for moment in moments), key=len, default=[])
    return [
        *lines,
        f"Nothing met {' or '.join(lacking)}." if lacking else "Each of its parts was met, but never together.",
    ]
