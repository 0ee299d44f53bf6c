"""Options and input that the commands share."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import click

from kbmt.analysis.analyzer import Analyzer
from kbmt.cli import FINDINGS
from kbmt.engine.choices import Choice, Choose
from kbmt.folders import BUILT_IN, PARTS
from kbmt.loading import NO_FILES, GrammarFiles, load_analyzer
from kbmt.source import (
    KbmtError,
    Position,
    Report,
    Source,
    fail,
    file_errors,
    read_lines,
    split_lines,
    stream_lines,
    write_text,
)
from kbmt.unl.formats import FORMATS

if TYPE_CHECKING:
    from kbmt.unl.reader import Passage

STDIN = "<stdin>"

MAX_JOBS = 512

Command = Callable[..., None]

lang = click.option(
    "--lang", metavar="LANG", help="The language: en, unless this or a grammar's dictionary names another."
)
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
jobs = click.option(
    "--jobs",
    type=click.IntRange(1, MAX_JOBS),
    default=1,
    metavar="N",
    help="Work in N processes. The output is the same.",
)
ask = click.option("--ask", is_flag=True, help="Choose among words, and among T-rules, yourself, on the terminal.")
text_or_json = click.option(
    "--format",
    "notation",
    type=click.Choice(["text", "json"]),
    default="text",
    show_default=True,
    help="How to write the results.",
)


def facts(what: str) -> Callable[[Command], Command]:
    """The options of a command that puts a question or a query to some files."""
    own = click.option("--lang", metavar="LANG", help=f"The language of the {what}. By default it is recognised.")
    other = click.option(
        "--from", "source", metavar="LANG", help="The language of the text. By default it is recognised."
    )
    return lambda command: files(own(other(command)))


_GRAMMAR_FILES = {
    "hermeto": ("--grammar", "Use this HERMETO grammar, in place of the built-in rules."),
    "dictionary": ("--dictionary", "The dictionary of a HERMETO, IAN or EUGENE grammar. Repeatable."),
    "t_rules": ("--t-rules", "Use these T-rules of IAN or EUGENE, in place of the built-in rules. Repeatable."),
    "d_rules": ("--d-rules", "The D-rules that go with the T-rules. Repeatable."),
}


def grammar_files(hermeto: bool) -> Callable[[Command], Command]:
    """The options that name another system's files. The command gets them as one argument, `grammar`."""
    names = [name for name in _GRAMMAR_FILES if hermeto or name != "hermeto"]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def bundled(**arguments: Any) -> None:
            command(grammar=GrammarFiles(**{name: arguments.pop(name) for name in names}), **arguments)

        for name in reversed(names):
            flag, text = _GRAMMAR_FILES[name]
            click.option(flag, name, multiple=True, metavar="FILE", help=text)(bundled)
        return bundled

    return decorate


@dataclass
class Mistakes:
    """Prints the mistakes that do not stop a command, and gives it its exit status."""

    err: bool = True
    count: int = 0

    def __call__(self, error: KbmtError) -> None:
        self.count += 1
        click.echo(error, err=self.err)

    @property
    def status(self) -> int:
        return FINDINGS if self.count else 0

    def exit(self) -> None:
        sys.exit(self.status)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def current_project() -> Path:
    return Path() if any(map(os.path.isdir, PARTS)) else BUILT_IN


def hint_at_project(projects: tuple[str, ...]) -> None:
    if not projects and current_project().resolve() != BUILT_IN:
        click.echo("kbmt: this folder is a project; to use it, add --kb .", err=True)


def analyzer(
    language: str | None, projects: tuple[str, ...], grammar: GrammarFiles = NO_FILES, report: Report = fail
) -> Analyzer:
    if not grammar:
        hint_at_project(projects)
    return load_analyzer(language, projects, grammar, report)


def on_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def prompting(arguments: tuple[str, ...], files: tuple[str, ...]) -> bool:
    """Whether a command has no input, and can ask for it."""
    return not arguments and not files and on_terminal()


def _answer(choice: Choice) -> int:
    numbered = (f"  {number}. {option}" for number, option in enumerate(choice.options, 1))
    click.echo("\n".join([f"{choice.subject}:", *numbered]), err=True)
    number: int = click.prompt("Which", default=1, type=click.IntRange(1, len(choice.options)), err=True)
    return number - 1


def chooser() -> Choose:
    """For --ask. The word for a UW is asked for only once."""
    if not on_terminal():
        raise KbmtError("--ask needs a terminal on standard input; give the input as an argument or a file")
    once = cache(_answer)
    return lambda choice: once(choice) if choice.kind == "word" else _answer(choice)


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


def sources(paths: tuple[str, ...]) -> Iterator[Source]:
    """Each file, whole, or else standard input."""
    if not paths and on_terminal():
        raise click.UsageError("name a file with -f FILE, or send the text to standard input")
    return (Source(STDIN if path == "-" else path, "\n".join(lines_of(path))) for path in paths or ["-"])


def passages_of(path: str) -> list[Passage]:
    """The sentences of a UNL file, or of standard input for `-`."""
    from kbmt.unl.reader import read_document

    passages = read_document(source := next(sources((path,))))
    if not passages:
        raise KbmtError("there is no UNL here", Position(source.path))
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
