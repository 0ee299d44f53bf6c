from __future__ import annotations

import sys

import click

from kbmt.authoring.explaining.results import explain
from kbmt.base.characters import clean
from kbmt.base.errors import KbmtError
from kbmt.cli.shared import inputs, options, outputs
from kbmt.cli.shared.projects import analyzer_for
from kbmt.documents.document import Document
from kbmt.notations.loading import load_generator, setup_for
from kbmt.notations.shared.files import NO_FILES, GrammarFiles
from kbmt.notations.shared.testers import graphs_of
from kbmt.unl.graph import Graph
from kbmt.unl.reader import is_unl


@click.command("explain", short_help="Show the chain of inference behind a result.")
@click.argument("text", nargs=-1)
@options.documents
@options.lang
@options.kb
@options.grammar_files(hermeto=True)
@click.option(
    "--why",
    "word",
    metavar="WORD",
    help="Give the rules and entries behind this word's reading, sense, relation and attributes.",
)
@click.option(
    "--why-not",
    "rule",
    metavar="RULE",
    help="Show where this rule came closest to firing, and what stopped it, or where this evidence counted. A T-rule is named LINE or FILE:LINE.",
)
@click.option("--to", metavar="LANG", help="Explain how the text, which may be UNL, is put into this language.")
def command(
    text: tuple[str, ...],
    files: tuple[str, ...],
    markup: str | None,
    subjects: tuple[str, ...] | None,
    lang: str | None,
    kb: tuple[str, ...],
    grammar: GrammarFiles,
    word: str | None,
    rule: str | None,
    to: str | None,
) -> None:
    """Tell how TEXT was analysed or, with --to, how a sentence was generated from it."""
    mistakes = outputs.Mistakes()
    analyzer = analyzer_for(lang, kb, NO_FILES if to else grammar, mistakes)
    documents, setup = list(inputs.documents(text, files, markup)), setup_for(to or lang, grammar)
    if not any(document.head(sys.maxsize).strip() for document in documents):
        raise KbmtError("the input holds no text")

    def graphs(document: Document) -> list[Graph]:
        whole = clean(document.head(sys.maxsize))
        return (
            graphs_of(whole, analyzer)
            if is_unl(whole)
            else [one.graph for one in analyzer._analyses(document, subjects)]
        )

    if to:
        generator = load_generator(to, kb, grammar, mistakes)
        said = [generator.say(graph, trace="rules") for document in documents for graph in graphs(document)]
        click.echo(explain(setup, generator, said, word, rule))
    else:
        traced = [analysis for document in documents for analysis in analyzer._analyses(document, subjects, "rules")]
        click.echo(explain(setup, analyzer, traced, word, rule))
    mistakes.exit()
