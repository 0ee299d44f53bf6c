"""A command's input: its arguments, its files, or standard input."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

import click

from kbmt.base.errors import KbmtError, Position, file_errors
from kbmt.base.files import read_lines, stream_lines
from kbmt.base.source import Source, split_lines
from kbmt.cli.shared.terminal import on_terminal

if TYPE_CHECKING:
    from kbmt.unl.reader import Passage


STDIN = "<stdin>"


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
