from __future__ import annotations

import json
import sys

import click

from kbmt.cli import FINDINGS
from kbmt.cli.shared import inputs, options
from kbmt.cli.shared.projects import hint_at_project
from kbmt.reasoning.search import matches_in
from kbmt.reasoning.story import Reasoner


@click.command("search", short_help="Find sentences by their meaning.")
@click.argument("words", metavar="QUERY", nargs=-1, required=True)
@options.facts("query")
@options.kb
@options.text_or_json
def command(
    words: tuple[str, ...],
    files: tuple[str, ...],
    lang: str | None,
    source: str | None,
    kb: tuple[str, ...],
    notation: str,
) -> None:
    """List the sentences of text or UNL files, or of standard input, whose graphs contain that of QUERY."""
    hint_at_project(kb)
    found = 0
    for match in matches_in(Reasoner(kb, lang), inputs.sources(files), " ".join(words), lang, source):
        found, at = found + 1, match.position
        data = {
            "text": match.text,
            "path": at.path,
            "line": at.line,
            "complete": match.graph.complete,
            "words": match.words,
        }
        click.echo(
            json.dumps(data, ensure_ascii=False)
            if notation == "json"
            else f"{at}: {match.text}"
            if files[1:]
            else match.text
        )
    sys.exit(0 if found else FINDINGS)
