from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

import click

from kbmt.analysis.result import Analysis
from kbmt.authoring import explain, explain_trace
from kbmt.authoring.examples import graphs_of
from kbmt.authoring.why_not import why_not
from kbmt.cli import options
from kbmt.generation.generator import STAGES, Generation
from kbmt.loading import NO_FILES, GrammarFiles, load_generator
from kbmt.source import KbmtError

Result = TypeVar("Result", Analysis, Generation)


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
    help="Show where this rule came closest to firing, and what stopped it. A T-rule is named LINE or FILE:LINE.",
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
    mistakes = options.Mistakes()
    analyzer = options.analyzer(lang, kb, NO_FILES if to else grammar, mistakes)
    sources = ["\n".join(source) for source in options.texts(text, files)]
    if not any(map(str.strip, sources)):
        raise KbmtError("the input holds no text")
    if rule is not None and grammar.hermeto:
        raise click.UsageError("--why-not does not go with --grammar; analyze --trace full lists every phrase found")
    miss = explain_trace.why_not if grammar else why_not

    def tell(
        results: Sequence[Result],
        story: Callable[[Result], list[str]],
        why: Callable[[Sequence[Result], str], list[str]],
        missed: Callable[[Result, str], list[str]],
    ) -> None:
        for error in filter(None, (result.error for result in results)):
            raise error
        parts = [(explain_trace.why if grammar else why)(results, word)] if word is not None else []
        parts += [missed(result, rule) for result in results if rule is not None]
        click.echo("\n\n".join(map("\n".join, parts or map(explain_trace.story if grammar else story, results))))

    if to:
        generator = load_generator(to, kb, grammar, mistakes)
        tell(
            [generator.say(graph, trace="rules") for source in sources for graph in graphs_of(source, analyzer)],
            explain.generation_story,
            explain.why_said,
            lambda r, name: miss(generator, partial(generator._generate, r.graph, STAGES[-1]), r.text, name),
        )
    else:
        tell(
            [analysis for source in sources for analysis in analyzer.analyze(source, trace="rules")],
            explain.story,
            explain.why,
            lambda a, name: miss(analyzer, partial(analyzer._analyze, a.text, a.stage), a.text, name),
        )
    mistakes.exit()
