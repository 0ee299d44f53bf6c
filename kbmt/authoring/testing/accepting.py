"""Recording the new results of examples in their files."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path

from kbmt.base.errors import KbmtError, Position, Report
from kbmt.base.files import read_source, write_text
from kbmt.base.outside import is_inside
from kbmt.base.source import source_of, splice
from kbmt.engine.language.examples import Example
from kbmt.engine.language.sexpr import quoted
from kbmt.notations.shared.outcomes import Outcome
from kbmt.unl.formats.unl import body, escape
from kbmt.unl.reader import plain

ACCEPTED = "examples/accepted.unl"  # in a project: its own results for built-in examples
_HEADER = "; Built-in examples whose results this project changes."


def _edit(outcome: Outcome) -> tuple[int, int, str]:
    """The stretch of the example's file to replace, and what with."""
    origin, lines = outcome.origin, body(outcome.actual) if outcome.said is None else [outcome.said]
    lines = [outcome.interlingua] if outcome.interlingua else lines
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


def _block(outcome: Outcome) -> str:
    """The example with its present result, as a sentence of an example file."""
    lines = ["{org}", escape(outcome.text), "{/org}", "{unl}", *body(outcome.actual), "{/unl}"]
    if outcome.said is not None:
        lines += [f"{{{outcome.language}}}", escape(outcome.said), f"{{/{outcome.language}}}"]
    return "\n".join(["", *lines, ""])


def _target(outcome: Outcome, folder: Path) -> Path:
    return Path(outcome.position.path) if outcome.own else folder / "knowledge_base" / outcome.language / ACCEPTED


def accept(outcomes: list[Outcome], folder: Path, report: Report) -> list[Outcome]:
    """Record the present results of the failed examples, and return those examples.

    An example of a lower layer is recorded in the folder, which then overrides it.
    """
    by_file = defaultdict(list)
    for outcome in (outcome for outcome in outcomes if not outcome.passed and outcome.acceptable):
        by_file[_target(outcome, folder)].append(outcome)
    accepted = []
    for path, failed in by_file.items():
        if not is_inside(path, [folder]):
            report(KbmtError("a link leads outside the project folder, so nothing is written", Position(str(path))))
            continue
        source = read_source(path) if path.exists() else source_of(_HEADER)
        text = (plain(source) if path.suffix.lower() == ".unl" else source).text
        blocks = {outcome.text: _block(outcome) for outcome in failed if not outcome.own}
        edits = [_edit(outcome) for outcome in failed if outcome.own]
        write_text(path, splice(text, edits) + "\n" + "".join(blocks.values()))
        accepted += failed
    return accepted
