"""What `generate` and `translate` share."""

from __future__ import annotations

from dataclasses import dataclass

import click

from kbmt.base.errors import Report, fail
from kbmt.cli import FINDINGS, UNUSABLE
from kbmt.cli.shared import terminal
from kbmt.engine.running.loops import RuleLoop
from kbmt.engine.tracing.events import LEVELS, describe
from kbmt.generation.generator import STAGES, Generation, Generator
from kbmt.notations.loading import load_generator
from kbmt.notations.shared.files import NO_FILES, GrammarFiles

stop_after = click.option("--stop-after", type=click.Choice(STAGES), help="Show the work as this phase leaves it.")
trace = click.option(
    "--trace", type=click.Choice(LEVELS), help="Show the stages, each firing, or every test, on standard error."
)


def generator(
    language: str | None,
    projects: tuple[str, ...],
    asking: bool,
    grammar: GrammarFiles = NO_FILES,
    report: Report = fail,
) -> Generator:
    loaded = load_generator(language, projects, grammar, report)
    loaded._choose = terminal.chooser() if asking else None
    return loaded


@dataclass
class Reporter:
    """Prints what a generation has to say besides its text, and keeps the exit status."""

    count: int = 0
    status: int = 0

    def text_of(self, generation: Generation) -> str:
        self.count += 1
        lines = describe(generation.trace) + [f"kbmt: sentence {self.count}: {note}" for note in generation.notes]
        if error := generation.error:
            lines.append(str(error) if error.position else f"kbmt: sentence {self.count}: {error}")
            self.status = max(self.status, UNUSABLE if isinstance(error, RuleLoop) else FINDINGS)
        if lines:
            click.echo("\n".join(lines), err=True)
        return generation.text
