"""Options and input that the commands share."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from typing import cast

import click

from kbmt.source import file_errors, read_lines, split_lines, stream_lines

STDIN = "<stdin>"

lang = click.option("--lang", default="en", show_default=True, metavar="LANG", help="The language.")
kb = click.option("--kb", multiple=True, metavar="DIR", help="A project folder to lay over the built-in knowledge. Repeatable; the last wins.")


def lines_of(path: str) -> Iterator[str]:
    """The lines of a file, or of standard input for `-`."""
    if path != "-":
        yield from read_lines(path)
    elif sys.stdin is not None:
        stream = sys.stdin.buffer
        with file_errors(STDIN, "read the input"):
            buffered = stream if hasattr(stream, "peek") else io.BufferedReader(io.BytesIO(stream.read()))  # type: ignore[type-var]
            yield from stream_lines(cast(io.BufferedReader, buffered), STDIN)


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


def prompted() -> Iterator[str]:
    """What a user types at a terminal, until Ctrl-D."""
    try:
        import readline  # noqa: F401  (gives the prompt editing and history)
    except ImportError:
        pass
    click.echo("Type a sentence. Ctrl-D ends.", err=True)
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
