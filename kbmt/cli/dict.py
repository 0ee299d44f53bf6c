from __future__ import annotations

import sys
from pathlib import Path

import click

from kbmt.analysis.drafting import drafted
from kbmt.authoring.explaining.lookup import look_up
from kbmt.base import folders
from kbmt.base.files import write_text
from kbmt.cli import FINDINGS
from kbmt.cli.shared import inputs, options, outputs
from kbmt.cli.shared.projects import analyzer_for
from kbmt.engine.running.knowledge import Knowledge
from kbmt.lexicon import exchange

_FILES = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))


@click.group("dict", short_help="Look words up; draft, import, export and sort dictionaries.")
def command() -> None:
    """Work with dictionaries."""


@command.command("lookup", short_help="Show what the dictionaries say about a word or a UW.")
@click.argument("word", nargs=-1, required=True)
@options.lang
@options.kb
def lookup(word: tuple[str, ...], lang: str, kb: tuple[str, ...]) -> None:
    """Show the readings, senses, glosses and AKO of WORD, and where each came from. WORD may be any form, or a UW."""
    layers = folders.layers(kb)
    generated = lang not in folders.languages(layers) and lang in folders.languages(layers, generation=True)
    lines = look_up(Knowledge(lang, kb, generation=True) if generated else analyzer_for(lang, kb), " ".join(word))
    click.echo("\n".join(lines) or f"kbmt: no dictionary has {' '.join(word)}", err=not lines)
    sys.exit(0 if lines else FINDINGS)


@command.command("draft", short_help="List a document's unknown words and recurring terms as entries.")
@click.argument("text", nargs=-1)
@options.documents
@options.lang
@options.kb
def draft(
    text: tuple[str, ...],
    files: tuple[str, ...],
    markup: str | None,
    subjects: tuple[str, ...] | None,
    lang: str | None,
    kb: tuple[str, ...],
) -> None:
    """Write entries to edit for the unknown words and recurring terms of TEXT, files or standard input, the most frequent first."""
    entries = drafted(
        analyzer_for(lang, kb), inputs.documents(text, files, markup) if text else inputs.facts(files, markup), subjects
    )
    sys.stdout.write(entries)
    if not entries:
        click.echo("kbmt: every word is known, and no new term recurs", err=True)


@command.command("import", short_help="Turn other dictionaries into kbmt's.")
@_FILES
@click.option(
    "--format",
    "kind",
    type=click.Choice(list(exchange.READERS)),
    help="What the files are, if their names and contents do not show it.",
)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Add the entries to this dictionary, in place of printing them.",
)
def import_(files: tuple[Path, ...], kind: str | None, output: Path | None) -> None:
    """Read line-format dictionaries, CSV, TSV, dBASE and Open Multilingual Wordnet files.

    A bad line is reported and left out.
    """
    mistakes = outputs.Mistakes()
    entries = [entry for path in files for entry in exchange.read_any(path, kind, mistakes)]
    if output:
        added = exchange.add_to_file(output, entries)
        click.echo(f"{added} added to {output}, {len(entries) - added} already there, {mistakes.count} bad", err=True)
    else:
        sys.stdout.write(exchange.write_entries(entries, "kbmt"))
    mistakes.exit()


@command.command("export", short_help="Write dictionaries in another format.")
@_FILES
@click.option(
    "--format",
    "kind",
    type=click.Choice(exchange.WRITERS),
    help="What to write.  [default: by the output's name, or else csv]",
)
@options.output
def export(files: tuple[Path, ...], kind: str | None, output: Path | None) -> None:
    """Write the entries of dictionaries as a table, or in a dialect of the line format."""
    mistakes = outputs.Mistakes()
    kind = kind or {".tsv": "tsv", ".dic": "kbmt"}.get(output.suffix.lower() if output else "", "csv")
    text = exchange.write_entries((entry for path in files for entry in exchange.read_any(path, None, mistakes)), kind)
    # Spreadsheets take a file for UTF-8 only if it starts with a byte-order mark.
    if output and kind in ("csv", "tsv") and not text.isascii():
        text = "\ufeff" + text
    outputs.deliver([text], output)
    mistakes.exit()


@command.command("sort", short_help="Put dictionaries in order, without duplicates.")
@_FILES
def sort(files: tuple[Path, ...]) -> None:
    """Sort each FILE in place by headword and remove its duplicate entries. Comments are kept."""
    mistakes = outputs.Mistakes()
    for path in files:
        text, removed = exchange.sort_file(path, mistakes)
        write_text(path, text)
        click.echo(f"{path}: sorted, {outputs.counted(removed, 'duplicate')} removed", err=True)
    mistakes.exit()
