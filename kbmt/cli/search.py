from __future__ import annotations

import sys
from collections.abc import Iterator

import click

from kbmt.base import progress
from kbmt.cli import FINDINGS
from kbmt.cli.shared import inputs, options
from kbmt.cli.shared.projects import hint_at_project
from kbmt.reasoning.searching import tables
from kbmt.reasoning.searching.matching import Match, Search
from kbmt.reasoning.story import Reasoner


def _sentence(match: Match, placed: bool) -> str:
    return f"{f'{match.position}: ' if placed else ''}{match.text}{'  [denied]' if match.denied else ''}\n"


@click.command("search", short_help="Find sentences by their meaning, or fill a table from them.")
@click.argument("words", metavar="QUERY", nargs=-1, required=True)
@options.facts("query")
@options.kb
@click.option(
    "--format",
    "notation",
    type=click.Choice(["text", "json", "csv"]),
    default="text",
    show_default=True,
    help="How to write the results.",
)
def command(
    words: tuple[str, ...],
    files: tuple[str, ...],
    markup: str | None,
    subjects: tuple[str, ...] | None,
    lang: str | None,
    source: str | None,
    kb: tuple[str, ...],
    notation: str,
) -> None:
    """List the sentences of text or UNL files, or of standard input, whose graphs contain that of QUERY.

    A query with slots, such as "?who replaces ?part:device", gives a row for each match. QUERY may also be the name of a
    project's stored query.
    """
    hint_at_project(kb)
    documents, search, found = inputs.facts(files, markup), Search(Reasoner(kb, lang), " ".join(words), lang), 0

    def matches() -> Iterator[Match]:
        nonlocal found
        for match in progress.count(search.over(documents, source, subjects), "matches"):
            found += 1
            yield match

    if notation == "csv":
        sys.stdout.writelines(tables.as_csv(search.slots, matches()))
    elif notation == "json":
        sys.stdout.writelines(map(tables.as_json, matches()))
    elif search.slots:
        sys.stdout.writelines(tables.as_table(search.slots, matches()))
    else:
        sys.stdout.writelines(_sentence(match, placed=len(files) > 1) for match in matches())
    sys.exit(0 if found else FINDINGS)
