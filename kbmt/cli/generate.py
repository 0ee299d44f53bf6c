from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

import click

from kbmt.base.errors import KbmtError, ignore
from kbmt.base.processes import run_in_processes
from kbmt.base.source import splice
from kbmt.cli.shared import inputs, options, outputs, speaking
from kbmt.generation.generator import Generation, Generator, placed
from kbmt.notations.loading import load_generator
from kbmt.notations.shared.files import GrammarFiles
from kbmt.unl.graph import Graph
from kbmt.unl.reader import Passage

Setting = tuple[str | None, tuple[str, ...], GrammarFiles]


@cache
def _loaded(setting: Setting) -> Generator:
    return load_generator(*setting, ignore)


def _say_batch(setting: Setting, stop_after: str | None, trace: str | None, graphs: list[Graph]) -> list[Generation]:
    """In a worker. The sentence structure stays there."""
    return [replace(_loaded(setting).say(graph, stop_after, trace), _sentence=None, _nodes={}) for graph in graphs]


@click.command("generate", short_help="Turn UNL into text.")
@click.argument("paths", metavar="[FILE]...", nargs=-1)
@options.files
@click.option("--to", metavar="LANG", help="The language to write. With --t-rules, the dictionary's is the default.")
@options.kb
@options.grammar_files(hermeto=False)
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
@options.ask
@options.jobs
def command(
    paths: tuple[str, ...],
    files: tuple[str, ...],
    to: str | None,
    kb: tuple[str, ...],
    grammar: GrammarFiles,
    notation: str,
    stop_after: str | None,
    trace: str | None,
    ask: bool,
    jobs: int,
) -> None:
    """Write a sentence for each graph of the UNL files, or of standard input. An invalid graph gives an empty line."""
    if notation == "unl" and stop_after:
        raise click.UsageError("--format unl needs finished sentences; leave out --stop-after")
    if ask and jobs > 1:
        raise click.UsageError("--ask needs one process; leave out --jobs")
    for path in (path for path in paths if "@entry" in path and not os.path.exists(path)):
        raise KbmtError(f"an argument names a file; send UNL such as {path[:30]!r} on standard input")
    mistakes, reporter = outputs.Mistakes(), speaking.Reporter()
    generator = speaking.generator(to, kb, ask, grammar, mistakes)
    if notation == "unl" and not generator.lang:
        raise click.UsageError("--format unl needs the code of the language; give it with --to")

    def results(passages: list[Passage]) -> Iterator[Generation]:
        if jobs == 1:
            return (generator.say_passage(passage, stop_after, trace) for passage in passages)
        work = partial(_say_batch, (to, kb, grammar), stop_after, trace)
        return map(placed, passages, run_in_processes(work, (passage.graph for passage in passages), jobs))

    for path in paths + files or ("-",):
        passages, edits = inputs.passages_of(path), []
        for passage, text in zip(passages, map(reporter.text_of, results(passages)), strict=True):
            if notation == "text":
                sys.stdout.write(text + ("\n\n" if stop_after and stop_after != "morphology" else "\n"))
            elif text:
                edits.append(passage.translated(generator.lang, text))
        if notation == "unl" and passages[0].source:
            sys.stdout.write(splice(passages[0].source.text, edits) + "\n")
    sys.exit(max(reporter.status, mistakes.status))
