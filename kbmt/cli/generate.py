from __future__ import annotations

import os
import sys

import click

from kbmt.cli import options, speaking
from kbmt.source import KbmtError, splice


@click.command("generate", short_help="Turn UNL into text.")
@click.argument("paths", metavar="[FILE]...", nargs=-1)
@options.files
@speaking.to
@options.kb
@click.option(
    "--format",
    "notation",
    type=click.Choice(["text", "unl"]),
    default="text",
    show_default=True,
    help="One line a sentence, or the document with a block for the language added to each.",
)
@speaking.stop_after
@speaking.trace
@speaking.ask
def command(
    paths: tuple[str, ...],
    files: tuple[str, ...],
    to: str,
    kb: tuple[str, ...],
    notation: str,
    stop_after: str | None,
    trace: str | None,
    ask: bool,
) -> None:
    """Write a sentence for each graph of the UNL files, or of standard input. An invalid graph gives an empty line."""
    if notation == "unl" and stop_after:
        raise click.UsageError("--format unl needs finished sentences; leave out --stop-after")
    for path in (path for path in paths if "@entry" in path and not os.path.exists(path)):
        raise KbmtError(f"an argument names a file; send UNL such as {path[:30]!r} on standard input")
    generator, reporter = speaking.generator(to, kb, ask), speaking.Reporter()
    for path in paths + files or ("-",):
        passages, edits = options.passages_of(path), []
        for passage in passages:
            text = reporter.text_of(generator.say_passage(passage, stop_after, trace))
            if notation == "text":
                sys.stdout.write(text + "\n" * (2 if stop_after and stop_after != "morphology" else 1))
            elif text:
                edits.append(passage.translated(to, text))
        if notation == "unl" and passages[0].source:
            sys.stdout.write(splice(passages[0].source.text, edits) + "\n")
    sys.exit(reporter.status)
