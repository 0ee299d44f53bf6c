"""Recording the new results of examples in their files."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from kbmt.base.files import read_source, write_text
from kbmt.base.source import splice
from kbmt.engine.language.rules import Example
from kbmt.engine.language.sexpr import quoted
from kbmt.notations.shared.outcomes import Outcome
from kbmt.unl.formats.unl import body, escape
from kbmt.unl.reader import plain

ACCEPTED = "accepted.unl"  # in a project: its own results for built-in examples


def _edit(outcome: Outcome) -> tuple[int, int, str]:
    """The stretch of the example's file to replace, and what with."""
    origin, lines = outcome.origin, body(outcome.actual) if outcome.said is None else [outcome.said]
    if isinstance(origin, Example):
        kept = outcome.answers or [line for line in lines if not line.startswith(("[", "; unknown"))]
        return (
            origin.source.start,
            origin.source.end,
            "\n    ".join(
                [" ".join(filter(None, ["(example", origin.language, quoted(origin.text)])), *map(quoted, kept)]
            )
            + ")",
        )
    if outcome.said is not None:
        return origin.translated(outcome.language, outcome.said)
    block = "\n".join(["", *lines, ""])
    return (*origin.span, block) if origin.span else (origin.text_end, origin.text_end, f"\n{{unl}}{block}{{/unl}}")


def _acceptable(outcomes: Iterable[Outcome]) -> Iterator[Outcome]:
    return (outcome for outcome in outcomes if not outcome.passed and outcome.acceptable)


def accept(outcomes: list[Outcome], folder: Path) -> list[Outcome]:
    """Record the present results of the failed examples, and return those examples.

    An example of a lower layer is recorded in the folder, which then overrides it.
    """
    edits = defaultdict(list)
    additions: dict[Path, dict[str, str]] = defaultdict(dict)
    for outcome in _acceptable(outcomes):
        if outcome.own:
            edits[outcome.position.path].append(_edit(outcome))
        else:
            lines = ["", "{org}", escape(outcome.text), "{/org}", "{unl}", *body(outcome.actual), "{/unl}", ""]
            lines[-1:-1] = (
                []
                if outcome.said is None
                else [f"{{{outcome.language}}}", escape(outcome.said), f"{{/{outcome.language}}}"]
            )
            additions[folder / "knowledge_base" / outcome.language / "examples" / ACCEPTED][outcome.text] = "\n".join(
                lines
            )
    for path, changes in edits.items():
        source = read_source(path)
        text = (plain(source) if path.lower().endswith(".unl") else source).text
        write_text(path, splice(text, changes) + "\n")
    for file, blocks in additions.items():
        before = read_source(file).text if file.exists() else "; Built-in examples whose results this project changes."
        write_text(file, before + "\n" + "".join(blocks.values()))
    return list(_acceptable(outcomes))
