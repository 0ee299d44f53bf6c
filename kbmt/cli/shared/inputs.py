"""A command's input: its arguments, its files, or standard input."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, cast

import click

from kbmt.base.characters import clean, decoded
from kbmt.base.errors import KbmtError, Position, file_errors
from kbmt.base.files import read_lines, stream_lines
from kbmt.base.source import Source, split_lines
from kbmt.cli.shared.terminal import on_terminal
from kbmt.documents.document import HTML, MARKDOWN, Document, document_of, of_file, of_stream

if TYPE_CHECKING:
    from kbmt.unl.reader import Passage


STDIN = "<stdin>"


def lines_of(path: str, tidy: Callable[[str], str] = clean) -> Iterator[str]:
    """The lines of a file, or of standard input for `-`."""
    if path != "-":
        yield from read_lines(path, tidy)
    elif sys.stdin is not None:
        stream = sys.stdin.buffer
        with file_errors(STDIN, "read the input"):
            buffered = stream if hasattr(stream, "peek") else io.BufferedReader(io.BytesIO(stream.read()))
            yield from stream_lines(cast(io.BufferedReader, buffered), STDIN, tidy)


def passages_of(path: str) -> list[Passage]:
    """The sentences of a UNL file, or of standard input for `-`."""
    from kbmt.unl.reader import read_document

    passages = read_document(source := Source(STDIN if path == "-" else path, "\n".join(lines_of(path))))
    if not passages:
        raise KbmtError("there is no UNL here", Position(source.path))
    return passages


def _typed(arguments: tuple[str, ...]) -> tuple[str, ...]:
    """Arguments of one word each are a sentence that was typed without quotation marks."""
    for argument in arguments:
        if os.path.isfile(argument):
            click.echo(f"kbmt: taking {argument!r} as text; to read that file, use -f {argument}", err=True)
    return (" ".join(arguments),) if arguments and all(len(one.split()) < 2 for one in arguments) else arguments


def texts(arguments: tuple[str, ...], files: tuple[str, ...]) -> Iterator[Iterator[str]]:
    """The lines of each input: the arguments, then each file, or else standard input."""
    yield from (iter(split_lines(argument) or [""]) for argument in _typed(arguments))
    yield from map(lines_of, files or (() if arguments else ("-",)))


def documents(
    arguments: tuple[str, ...], files: tuple[str, ...], markup: str | None, lines: bool = False
) -> Iterator[Document]:
    """The same as documents. With `lines`, only a Word file is not read as it stands."""
    if lines and markup in (MARKDOWN, HTML):
        raise click.UsageError(f"--lines takes each line as it stands; leave it out to read {markup}")
    yield from (document_of(argument or "\n", markup) for argument in _typed(arguments))
    for path in files or (() if arguments else ("-",)):
        yield of_stream(lines_of(path, decoded), STDIN, markup) if path == "-" else of_file(path, markup)


def facts(files: tuple[str, ...], markup: str | None) -> Iterator[Document]:
    """The texts of a command whose arguments are a question."""
    if not files and on_terminal():
        raise click.UsageError("name a file with -f FILE, or send the text to standard input")
    return documents((), files, markup)
