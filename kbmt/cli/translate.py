from __future__ import annotations

import sys

import click

from kbmt.base import progress
from kbmt.cli.shared import inputs, options, speaking, terminal
from kbmt.cli.shared.projects import analyzer_for
from kbmt.documents.document import Document
from kbmt.translation import Translator


@click.command("translate", short_help="Turn text into text, through UNL.")
@click.argument("text", nargs=-1)
@options.documents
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
    markup: str | None,
    subjects: tuple[str, ...] | None,
    source: str,
    to: str,
    kb: tuple[str, ...],
    lines: bool,
    stop_after: str | None,
    trace: str | None,
    ask: bool,
) -> None:
    """Translate TEXT, files or standard input, one line a sentence. Markdown and HTML keep their markup.

    With no input on a terminal, ask for sentences.
    """
    analyzer, generator, reporter = analyzer_for(source, kb), speaking.generator(to, kb, ask), speaking.Reporter()
    analyzer._rating = False
    translator, typed = Translator(analyzer, generator, subjects, stop_after, trace), terminal.prompting(text, files)
    documents = (
        (Document([line]) for line in terminal.prompted()) if typed else inputs.documents(text, files, markup, lines)
    )
    for document in documents:
        if lines:
            pieces = (
                ("\n" if stop_after else " ").join(map(reporter.text_of, line)) + "\n"
                for line in translator.lines(document)
            )
        sys.stdout.writelines(
            progress.count(pieces if lines else translator.document(document, reporter.text_of), "sentences")
        )
    sys.exit(reporter.status)
