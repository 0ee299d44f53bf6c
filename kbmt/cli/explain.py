from __future__ import annotations

from functools import partial

import click

from kbmt.analysis.analyzer import Analyzer
from kbmt.authoring.examples import graphs_of
from kbmt.authoring.explain import generation_story, story, why, why_said
from kbmt.authoring.why_not import why_not
from kbmt.cli import options
from kbmt.generation.generator import STAGES, Generator
from kbmt.source import KbmtError


@click.command("explain", short_help="Show the chain of inference behind a result.")
@click.argument("text", nargs=-1)
@options.files
@options.lang
@options.kb
@click.option(
    "--why",
    "word",
    metavar="WORD",
    help="Give the rules and entries behind this word's reading, sense, relation and attributes.",
)
@click.option(
    "--why-not", "rule", metavar="RULE", help="Show where this rule came closest to firing, and what stopped it."
)
@click.option("--to", metavar="LANG", help="Explain how the text, which may be UNL, is put into this language.")
def command(
    text: tuple[str, ...],
    files: tuple[str, ...],
    lang: str,
    kb: tuple[str, ...],
    word: str | None,
    rule: str | None,
    to: str | None,
) -> None:
    """Tell how TEXT was analysed or, with --to, how a sentence was generated from it."""
    analyzer, sources = options.analyzer(lang, kb), ["\n".join(source) for source in options.texts(text, files)]
    if not any(map(str.strip, sources)):
        raise KbmtError("the input holds no text")
    parts = (
        _generation(analyzer, Generator(to, kb), sources, word, rule)
        if to
        else _analysis(analyzer, sources, word, rule)
    )
    click.echo("\n\n".join("\n".join(part) for part in parts))


def _analysis(analyzer: Analyzer, sources: list[str], word: str | None, rule: str | None) -> list[list[str]]:
    analyses = [analysis for source in sources for analysis in analyzer.analyze(source, trace="rules")]
    for error in filter(None, (analysis.error for analysis in analyses)):
        raise error
    parts = [why(analyses, word)] if word is not None else []
    parts += [
        why_not(analyzer, partial(analyzer._analyze, a.text, a.stage), a.text, rule)
        for a in analyses
        if rule is not None
    ]
    return parts or list(map(story, analyses))


def _generation(
    analyzer: Analyzer, generator: Generator, sources: list[str], word: str | None, rule: str | None
) -> list[list[str]]:
    results = [generator.say(graph, trace="rules") for source in sources for graph in graphs_of(source, analyzer)]
    for error in filter(None, (result.error for result in results)):
        raise error
    parts = [why_said(results, word)] if word is not None else []
    parts += [
        why_not(generator, partial(generator._generate, r.graph, STAGES[-1]), r.text, rule)
        for r in results
        if rule is not None
    ]
    return parts or list(map(generation_story, results))
