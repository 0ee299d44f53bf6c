from __future__ import annotations

import sys
from collections.abc import Iterator
from itertools import islice, takewhile
from pathlib import Path

import click

from kbmt.base.errors import KbmtError, Position, did_you_mean
from kbmt.cli import FINDINGS
from kbmt.cli.shared import inputs, terminal
from kbmt.notations.chart import drawing
from kbmt.notations.hupars import parser as hupars

LIMIT = 100


def _report(
    parse: hupars.Parse, messages: dict[int, str], limit: int, tree: bool, listed: bool, subcat: bool, verbose: bool
) -> Iterator[str]:
    yield f"{messages[1]}: {parse.text}"
    if parse.unknown:
        yield f"{messages[4]}: {', '.join(dict.fromkeys(parse.unknown))}"
    yield f"{messages[2]}: {parse.count}" if parse.count else messages[3] + (f": {parse.error}" if parse.error else "")
    for one in islice(parse.trees(), min(limit, sys.maxsize)):
        yield drawing.brackets(one, subcat)
        yield from drawing.drawn(one, subcat) if tree else ()
    if parse.count > limit:
        yield f"{messages[7]}: {parse.count - limit}"
    if parse.forest and (listed or not parse.count):
        yield from (f"{messages[5]}:", *hupars.analysis_list(parse, subcat, False))
    if verbose:
        click.echo("\n".join(hupars.analysis_list(parse, True, True)), err=True)
    yield ""


@click.command("parse", short_help="Give every parse by a HUpars grammar.")
@click.argument("text", nargs=-1)
@click.option("-c", "--config", metavar="CONFIG", help="The configuration file. On a terminal, it is asked for.")
@click.option(
    "-a", "--axiom", metavar="CATEGORY", default=hupars.AXIOM, show_default=True, help="The category of a sentence."
)
@click.option(
    "-i",
    "-f",
    "--file",
    "files",
    multiple=True,
    metavar="FILE",
    help="Read sentences from this file. None runs over a line end.",
)
@click.option("-tree", "--tree", is_flag=True, help="Also draw each tree.")
@click.option("-list", "--list", "listed", is_flag=True, help="Show the analysis list, even if there is a parse.")
@click.option("-subcat", "--subcat", is_flag=True, help="Show the values of the subcategories.")
@click.option("-v", "--verbose", is_flag=True, help="Show every phrase with its rules, on standard error.")
@click.option("-count", "--count", is_flag=True, help="Print only the number of parses of each sentence.")
@click.option(
    "-limit",
    "--limit",
    type=click.IntRange(0),
    default=LIMIT,
    show_default=True,
    metavar="N",
    help="List at most N parses of a sentence.",
)
def command(
    text: tuple[str, ...],
    config: str | None,
    axiom: str,
    files: tuple[str, ...],
    tree: bool,
    listed: bool,
    subcat: bool,
    verbose: bool,
    count: bool,
    limit: int,
) -> None:
    """Parse TEXT, files or standard input. With no input on a terminal, ask for sentences until an empty line."""
    prompting = terminal.prompting(text, files)
    if not (config or prompting):
        raise click.UsageError("name a configuration file with -c")
    path = Path(config or click.prompt("Configuration file", err=True))
    parser = hupars.Parser(path, axiom)
    known = {rule.category for rule in parser.files.grammar.rules} | {
        lexeme.label[0] for lexeme in parser.files.lexicon
    }
    if parser.axiom not in known:
        raise KbmtError(
            f"no rule makes the axiom {parser.axiom}; name another with -a{did_you_mean(parser.axiom, known)}",
            Position(str(path)),
        )
    status = 0
    for source in (
        [takewhile(str.strip, terminal.prompted(parser.files.messages[6]))] if prompting else inputs.texts(text, files)
    ):
        for parse in (parse for line in source for parse in parser.parse(line)):
            status = status if parse.count or prompting else FINDINGS
            if count and (parse.unknown or parse.error):
                click.echo(
                    f"kbmt: {parse.error or parser.files.messages[4] + ': ' + ', '.join(parse.unknown)}", err=True
                )
            lines = (
                [str(parse.count)]
                if count
                else _report(parse, parser.files.messages, limit, tree, listed, subcat, verbose)
            )
            sys.stdout.writelines(line + "\n" for line in lines)
    sys.exit(status)
