from __future__ import annotations

import click

from kbmt.authoring.explaining.results import explain
from kbmt.base.errors import KbmtError
from kbmt.cli.shared import inputs, options, outputs
from kbmt.cli.shared.projects import analyzer_for
from kbmt.notations.loading import load_generator, setup_for
from kbmt.notations.shared.files import NO_FILES, GrammarFiles
from kbmt.notations.shared.testers import graphs_of


@click.command("explain", short_help="Show the chain of inference behind a result.")
@click.argument("text", nargs=-1)
@options.files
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
    sources = ["\n".join(source) for source in inputs.texts(text, files)]
    if not any(map(str.strip, sources)):
        raise KbmtError("the input holds no text")
    setup = setup_for(to or lang, grammar)
    if to:
        generator = load_generator(to, kb, grammar, mistakes)
        graphs = [graph for source in sources for graph in graphs_of(source, analyzer)]
        click.echo(explain(setup, generator, [generator.say(graph, trace="rules") for graph in graphs], word, rule))
    else:
        analyses = [analysis for source in sources for analysis in analyzer.analyze(source, trace="rules")]
        click.echo(explain(setup, analyzer, analyses, word, rule))
    mistakes.exit()
