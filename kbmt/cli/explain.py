from __future__ import annotations

import click

from kbmt.authoring.explain import story, why
from kbmt.authoring.why_not import why_not
from kbmt.cli import options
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
def command(
    text: tuple[str, ...], files: tuple[str, ...], lang: str, kb: tuple[str, ...], word: str | None, rule: str | None
) -> None:
    """Tell how TEXT was analysed."""
    analyzer = options.analyzer(lang, kb)
    analyses = [
        analysis for source in options.texts(text, files) for analysis in analyzer.stream(source, trace="rules")
    ]
    if not analyses:
        raise KbmtError("the input holds no text")
    for error in filter(None, (analysis.error for analysis in analyses)):
        raise error
    parts = [why(analyses, word)] if word is not None else []
    parts += [why_not(analyzer, analysis.text, rule) for analysis in analyses if rule is not None]
    click.echo("\n\n".join("\n".join(part) for part in parts or map(story, analyses)))
