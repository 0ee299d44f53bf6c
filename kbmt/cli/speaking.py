"""What `generate` and `translate` share."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from functools import cache

import click

from kbmt.cli import FINDINGS, UNUSABLE
from kbmt.engine.chaining import RuleLoop
from kbmt.engine.trace import LEVELS, describe
from kbmt.generation.generator import STAGES, Generation, Generator
from kbmt.source import KbmtError

to = click.option("--to", required=True, metavar="LANG", help="The language to write.")
stop_after = click.option("--stop-after", type=click.Choice(STAGES), help="Show the work as this phase leaves it.")
trace = click.option(
    "--trace", type=click.Choice(LEVELS), help="Show the stages, each firing, or every test, on standard error."
)
ask = click.option("--ask", is_flag=True, help="Choose among equivalent words yourself, on the terminal.")


@cache
def _answer(uw: str, words: tuple[str, ...]) -> int:
    click.echo("\n".join([f"{uw}:", *(f"  {number}. {word}" for number, word in enumerate(words, 1))]), err=True)
    number: int = click.prompt("Which", default=1, type=click.IntRange(1, len(words)), err=True)
    return number - 1


def generator(language: str, projects: tuple[str, ...], asking: bool) -> Generator:
    loaded = Generator(language, projects)
    if asking:
        if not (sys.stdin and sys.stdin.isatty()):
            raise KbmtError("--ask needs a terminal on standard input; give the input as an argument or a file")
        loaded.choose = lambda uw, words: _answer(uw, tuple(words))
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
