from __future__ import annotations

import sys

import click

from kbmt.api import translations
from kbmt.base import progress
from kbmt.cli.shared import inputs, options, speaking, terminal
from kbmt.cli.shared.projects import analyzer_for


@click.command("translate", short_help="Turn text into text, through UNL.")
@click.argument("text", nargs=-1)
@options.files
@click.option("--from", "source", default="en", show_default=True, metavar="LANG", help="The language of the text.")
@click.option("--to", required=True, metavar="LANG", help="The language to write.")
@options.kb
@click.option("--lines", is_flag=True, help="Give exactly one line for each line of input.")
@speaking.stop_after
@speaking.trace
@options.ask
def command(
    text: tuple[str, ...],
    files: tuple[str, ...],
    source: str,
    to: str,
    kb: tuple[str, ...],
    lines: bool,
    stop_after: str | None,
    trace: str | None,
    ask: bool,
) -> None:
    """Translate TEXT, files or standard input, one line a sentence. With no input on a terminal, ask for sentences."""
    analyzer, generator, reporter = analyzer_for(source, kb), speaking.generator(to, kb, ask), speaking.Reporter()
    analyzer._rating = False
    prompting = terminal.prompting(text, files)
    for part in ([line] for line in terminal.prompted()) if prompting else inputs.texts(text, files):
        for generations in progress.count(translations(analyzer, generator, part, lines, stop_after, trace), "lines"):
            sys.stdout.write(("\n" if stop_after else " ").join(map(reporter.text_of, generations)) + "\n")
    sys.exit(reporter.status)
