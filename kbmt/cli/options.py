"""Options and input that the commands share."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, cast

import click

from kbmt.analysis.analyzer import Analyzer
from kbmt.cli import FINDINGS
from kbmt.folders import BUILT_IN, PARTS
from kbmt.source import KbmtError, Position, Source, file_errors, read_lines, split_lines, stream_lines, write_text
from kbmt.unl.formats import FORMATS

if TYPE_CHECKING:
    from kbmt.unl.reader import Passage

STDIN = "<stdin>"

lang = click.option("--lang", default="en", show_default=True, metavar="LANG", help="The language.")
kb = click.option(
    "--kb",
    multiple=True,
    metavar="DIR",
    help="A project folder to lay over the built-in knowledge. Repeatable; the last wins.",
)

files = click.option(
    "-f", "--file", "files", multiple=True, metavar="FILE", help="Read this file; - is standard input. Repeatable."
)
notation = click.option(
    "--format",
    "notation",
    type=click.Choice(FORMATS),
    default="unl",
    show_default=True,
    help="How to write the results.",
)
output = click.option(
    "-o", "--output", type=click.Path(path_type=Path), metavar="FILE", help="Write to this file, in place of printing."
)
dictionary = click.option(
    "--dictionary",
    "dictionaries",
    multiple=True,
    metavar="FILE",
    help="The dictionary of a HERMETO grammar, in place of the built-in vocabulary. Repeatable.",
)


@dataclass
class Mistakes:
    """Prints the mistakes that do not stop a command, and gives it its exit status."""

    err: bool = True
    count: int = 0

    def __call__(self, error: KbmtError) -> None:
        self.count += 1
        click.echo(error, err=self.err)

    def exit(self) -> None:
        sys.exit(FINDINGS if self.count else 0)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def current_project() -> Path:
    return Path() if any(map(os.path.isdir, PARTS)) else BUILT_IN


def analyzer(language: str, projects: tuple[str, ...]) -> Analyzer:
    if not projects and current_project().resolve() != BUILT_IN:
        click.echo("kbmt: this folder is a project; to use it, add --kb .", err=True)
    return Analyzer(language, projects)


def deliver(pieces: Iterable[str], path: Path | None) -> None:
    if path:
        write_text(path, "".join(pieces))
    else:
        sys.stdout.writelines(pieces)


def lines_of(path: str) -> Iterator[str]:
    """The lines of a file, or of standard input for `-`."""
    if path != "-":
        yield from read_lines(path)
    elif sys.stdin is not None:
        stream = sys.stdin.buffer
        with file_errors(STDIN, "read the input"):
            buffered = stream if hasattr(stream, "peek") else io.BufferedReader(io.BytesIO(stream.read()))
            yield from stream_lines(cast(io.BufferedReader, buffered), STDIN)


def passages_of(path: str) -> list[Passage]:
    """The sentences of a UNL file, or of standard input for `-`."""
    from kbmt.unl.reader import read_document

    name = STDIN if path == "-" else path
    passages = read_document(Source(name, "\n".join(lines_of(path))))
    if not passages:
        raise KbmtError("there is no UNL here", Position(name))
    return passages


def texts(arguments: tuple[str, ...], files: tuple[str, ...]) -> Iterator[Iterator[str]]:
    """The lines of each input: the arguments, then each file, or else standard input."""
    for argument in arguments:
        if os.path.isfile(argument):
            click.echo(f"kbmt: taking {argument!r} as text; to read that file, use -f {argument}", err=True)
    if arguments and any(len(argument.split()) > 1 for argument in arguments):
        yield from (iter(split_lines(argument) or [""]) for argument in arguments)
    elif arguments:  # a sentence typed without quotation marks
        yield iter(split_lines(" ".join(arguments)) or [""])
    yield from map(lines_of, files or (() if arguments else ("-",)))


def prompted(greeting: str = "Type a sentence. Ctrl-D ends.") -> Iterator[str]:
    """What a user types at a terminal, until Ctrl-D."""
    try:
        import readline  # noqa: F401  (gives the prompt editing and history)
    except ImportError:
        pass
    click.echo(greeting, err=True)
    while True:
        try:
            if not sys.stdout.isatty():
                click.echo("> ", nl=False, err=True)
            yield input("> " if sys.stdout.isatty() else "")
        except KeyboardInterrupt:
            click.echo(err=True)
        except EOFError:
            click.echo(err=True)
            return
