"""Explaining a result from its trace alone."""

from __future__ import annotations

from collections.abc import Sequence

from kbmt.analysis.result import Analysis
from kbmt.base.characters import fold
from kbmt.base.errors import KbmtError, did_you_mean
from kbmt.base.folders import shown
from kbmt.engine.tracing.events import Event, describe_change
from kbmt.generation.generator import Generation
from kbmt.lexicon.entry import Entry
from kbmt.unl.formats.unl import body
from kbmt.unl.uw import headword


def cite(event: Event) -> str:
    return f"{event.rule} ({shown(event.path or '')}:{event.line})"


Result = Analysis | Generation


def describe_firing(event: Event) -> list[str]:
    return [
        f"  {event.word}: {cite(event)}",
        *(f"    {line}" for line in (*map(describe_change, event.changes), *event.state)),
    ]


def story(result: Result) -> list[str]:
    """The entries that were chosen, the rules that fired or were forbidden, and what came of them."""
    words = [f"  {event.state[0]}" for event in result.trace if event.kind == "look-up" and str(event.word)[0] != "("]
    rules = [line for event in result.trace if event.rule for line in describe_firing(event)]
    meaning = ["Meaning", *(f"  {line}" for line in body(result.graph))]
    middle = ["Words", *words, ""] if words else []
    middle += ["Rules", *rules, ""]
    return (
        [result.text, "", *middle, *meaning] if isinstance(result, Analysis) else [*meaning, "", *middle, result.text]
    )


def why(results: Sequence[Result], word: str) -> list[str]:
    """The entries of a word, and every rule that touched it. It may be named by its UW's headword."""
    lines, present = list[str](), set[str]()
    for result in results:
        names = [(event.node, event.word or "") for event in result.trace if event.kind == "look-up"]
        for change in (change for event in result.trace for change in event.changes):
            names.append((change.node, change.word))
            if change.kind == "becomes":
                names.append((change.node, change.detail.strip('"')))
        present |= {fold(headword(name)) for _, name in names}
        for node in dict.fromkeys(node for node, name in names if fold(word) in (fold(name), fold(headword(name)))):
            lines += ["", word] if lines else [word]
            for event in result.trace:
                if event.kind == "look-up" and event.node == node:
                    lines += [f"  chosen: {event.state[0]}", *(f"  passed over: {other}" for other in event.state[1:])]
                elif node in event.matched or any(node in (change.node, change.other) for change in event.changes):
                    lines += describe_firing(event)
    if not lines:
        raise KbmtError(f"there is no word {word!r}{did_you_mean(fold(word), present)}")
    return lines


def cite_entry(entry: Entry) -> str:
    return f"{shown(entry.path)}:{entry.line}" if entry.line else f"{entry.path} {entry.id}".strip()
