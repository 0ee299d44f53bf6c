from __future__ import annotations

from pathlib import Path

import click
from click.core import ParameterSource

from kbmt.base import folders
from kbmt.base.errors import KbmtError, Position
from kbmt.cli.shared import inputs, options, outputs
from kbmt.engine.language.declarations import inventory_of
from kbmt.lexicon.lexicon import Lexicon
from kbmt.unl import statistics, validation
from kbmt.unl.formats import FORMATS, GRAPH_FORMATS, require_format, write_document
from kbmt.unl.interlingua import adopt
from kbmt.unl.reader import Passage
from kbmt.unl.scoring import Score

_FILES = click.argument("files", metavar="[FILE]...", nargs=-1)
_BY_SUFFIX = {
    ".json": "json",
    ".jsonl": "json",
    ".dot": "dot",
    ".svg": "svg",
    ".penman": "penman",
    ".ttl": "turtle",
    ".conllu": "conllu",
}
_COMMONEST = 15


def _read(files: tuple[str, ...], mistakes: outputs.Mistakes, warn: bool = True) -> list[Passage]:
    passages = [passage for path in files or ("-",) for passage in inputs.passages_of(path)]
    for passage in passages:
        if passage.error:
            mistakes(passage.error)
        for warning in passage.warnings if warn else ():
            click.echo(f"{passage.position}: warning: {warning}", err=True)
    return passages


@click.group("unl", short_help="Validate, convert, score and count UNL documents.")
def command() -> None:
    """Work with UNL documents. With no FILE, standard input is read."""


@command.command("validate", short_help="Check that graphs are well formed.")
@_FILES
@options.kb
def validate(files: tuple[str, ...], kb: tuple[str, ...]) -> None:
    """Check that each graph is connected, and has one entry, known relations and attributes, and defined scopes."""
    inventory, mistakes = inventory_of(folders.layers(kb)), outputs.Mistakes(err=False)
    passages = _read(files, mistakes, warn=False)
    valid = 0
    for number, passage in enumerate(passages, 1):
        problems = (
            [] if passage.error else passage.warnings + validation.problems(adopt(passage.graph, inventory), inventory)
        )
        valid += not (problems or passage.error)
        for problem in problems:
            mistakes(KbmtError(f"sentence {passage.graph.label or number}: {problem}", passage.place_of(problem)))
    click.echo(f"{valid} of {outputs.counted(len(passages), 'graph')} valid", err=True)
    mistakes.exit()


@command.command("convert", short_help="Write graphs in another notation.")
@_FILES
@click.option(
    "--format",
    "notation",
    type=click.Choice(FORMATS),
    metavar=f"[{'|'.join(GRAPH_FORMATS)}]",
    default="unl",
    show_default=True,
    help="How to write the results.",
)
@options.kb
@options.output
def convert(files: tuple[str, ...], notation: str, kb: tuple[str, ...], output: Path | None) -> None:
    """Read UNL in any of its forms, or the interlingua, and write it in one notation. Without --format, the name of the output decides."""
    if output and click.get_current_context().get_parameter_source("notation") is ParameterSource.DEFAULT:
        notation = _BY_SUFFIX.get(output.suffix.lower(), notation)
    require_format(notation, "a UNL document", has_words=False)
    layers, mistakes = folders.layers(kb), outputs.Mistakes()
    inventory = inventory_of(layers)
    graphs = [adopt(passage.graph, inventory) for passage in _read(files, mistakes)]
    if mistakes.count and output and any(Path(path).resolve() == output.resolve() for path in files):
        raise KbmtError("not overwritten, since part of it could not be read", Position(str(output)))
    Lexicon(layers, "").name_senses(graphs)
    outputs.deliver(write_document(graphs, notation, inventory), output)
    mistakes.exit()


@command.command("score", short_help="Score graphs against a reference.")
@click.argument("expected")
@click.argument("actual")
def score(expected: str, actual: str) -> None:
    """Give the UNL community's F-measure, and plain F1 over relations. Sentences are paired by their order."""
    mistakes = outputs.Mistakes()
    wanted, found = _read((expected,), mistakes), _read((actual,), mistakes)
    if len(wanted) != len(found):
        raise KbmtError(f"{expected} has {outputs.counted(len(wanted), 'sentence')}, but {actual} has {len(found)}")
    total = Score()
    for one, other in zip(wanted, found, strict=True):
        total.add(one.graph, other.graph)
    for name, value in total.figures().items():
        click.echo(f"{name:<12} {value if isinstance(value, int) else f'{value:.3f}'}")
    mistakes.exit()


@command.command("stats", short_help="Count sentences, UWs, relations and attributes.")
@_FILES
def stats(files: tuple[str, ...]) -> None:
    """Count what the documents hold, and list their relations, attributes and commonest UWs."""
    mistakes = outputs.Mistakes()
    totals, tallies = statistics.count([passage.graph for passage in _read(files, mistakes)])
    click.echo("\n".join(f"{name:<13} {total}" for name, total in totals.items()))
    for name, tally in tallies.items():
        rows = tally.most_common(_COMMONEST if name == "UWs" else None)
        click.echo(
            "\n".join(
                [
                    f"\n{'commonest ' if len(rows) < len(tally) else ''}{name}",
                    *(f"{count:>7}  {item}" for item, count in rows),
                ]
            )
        )
    mistakes.exit()
