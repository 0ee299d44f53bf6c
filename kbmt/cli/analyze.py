from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Iterator

import click

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis, write_analyses
from kbmt.cli import FINDINGS, UNUSABLE, options
from kbmt.engine.grammar import STAGES
from kbmt.engine.trace import LEVELS, describe


def _show_trace(analysis: Analysis, as_json: bool) -> None:
    if as_json:
        data = {"text": analysis.text, "trace": [event.as_data() for event in analysis.trace]}
        click.echo(json.dumps(data, ensure_ascii=False), err=True)
    else:
        click.echo("\n".join([analysis.text, *describe(analysis.trace)]), err=True)


@click.command("analyze", short_help="Turn text into meaning graphs.")
@click.argument("text", nargs=-1)
@options.files
@options.lang
@options.kb
@click.option("--lines", is_flag=True, help="Give exactly one result for each line of input.")
@options.notation
@click.option(
    "--stop-after", type=click.Choice(STAGES), default=STAGES[-1], help="Show the sentence as this stage leaves it."
)
@click.option("--strict", is_flag=True, help="Exit with status 1 if any analysis is partial.")
@click.option(
    "--trace",
    type=click.Choice(LEVELS),
    help="Show the stages, each firing, or every test, on standard error; as JSON with --format json.",
)
def command(
    text: tuple[str, ...],
    files: tuple[str, ...],
    lang: str,
    kb: tuple[str, ...],
    lines: bool,
    notation: str,
    stop_after: str,
    strict: bool,
    trace: str | None,
) -> None:
    """Turn TEXT, files or standard input into meaning graphs. With no input on a terminal, ask for sentences."""
    analyzer = Analyzer(lang, kb)
    status = count = 0
    reported = set()

    def analyses(sources: Iterable[Iterable[str]]) -> Iterator[Analysis]:
        nonlocal status, count
        for source in sources:
            for analysis in analyzer.stream(source, lines=lines, stop_after=stop_after, trace=trace):
                count += 1
                if trace:
                    _show_trace(analysis, notation == "json")
                if analysis.error and analysis.error.message not in reported:
                    reported.add(analysis.error.message)
                    click.echo(analysis.error, err=True)
                    status = UNUSABLE
                elif strict and not analysis.complete and not analysis.error:
                    click.echo(f"kbmt: sentence {count} is incomplete: {analysis.graph.incomplete}", err=True)
                    status = status or FINDINGS
                yield analysis

    def write(sources: Iterable[Iterable[str]]) -> None:
        sys.stdout.writelines(write_analyses(analyses(sources), notation, stop_after, analyzer._inventory))
        sys.stdout.flush()

    if not text and not files and sys.stdin is not None and sys.stdin.isatty():
        for line in options.prompted():
            write([[line]])
    else:
        write(options.texts(text, files))
        if not count:
            click.echo("kbmt: the input holds no text", err=True)
    sys.exit(status)
