"""The outcomes of examples, and recording new results in their files."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from kbmt.engine.rules import Example
from kbmt.source import Position, read_source, splice, write_text
from kbmt.unl.formats.unl import body, escape
from kbmt.unl.graph import Graph
from kbmt.unl.reader import Passage, plain

ACCEPTED = "accepted.unl"  # in a project: its own results for built-in examples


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


def quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


def _edit(outcome: Outcome) -> tuple[int, int, str]:
    """The stretch of the example's file to replace, and what with."""
    origin, lines = outcome.origin, body(outcome.actual) if outcome.said is None else [outcome.said]
    if isinstance(origin, Example):
        kept = outcome.answers or [line for line in lines if not line.startswith(("[", "; unknown"))]
        return (
            origin.source.start,
            origin.source.end,
            "\n    ".join(
                [f"(example {origin.language + ' ' * bool(origin.language)}{quoted(origin.text)}", *map(quoted, kept)]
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
