from __future__ import annotations

from functools import partial
from pathlib import Path

import click

from kbmt.authoring.evaluating.treebank import read_treebank
from kbmt.authoring.tuning import cases, weights
from kbmt.base import folders, progress
from kbmt.base.errors import KbmtError, Position
from kbmt.base.processes import run_in_processes
from kbmt.cli.shared import options


@click.command("tune", short_help="Fit the weights of evidence to a treebank.")
@click.argument("gold", type=click.Path(path_type=Path))
@options.lang
@options.kb
@click.option(
    "--write",
    is_flag=True,
    help="Write the weights into the last --kb folder or, with none, into the built-in grammar.",
)
@click.option("--seed", default=0, show_default=True, help="Of the order in which the choices are seen.")
@options.jobs
def command(gold: Path, lang: str | None, kb: tuple[str, ...], write: bool, seed: int, jobs: int) -> None:
    """Show the weights under which the grammar's choices best agree with GOLD, a treebank in CoNLL-U."""
    lang, layers = lang or folders.DEFAULT_LANGUAGE, folders.layers(kb)
    folders.require_language(layers, lang)
    choices, trees = weights.choices_of(layers, lang), list(read_treebank(gold))
    if not trees:
        raise KbmtError("there is no sentence here", Position(str(gold)))
    found = (
        map(cases.Collector(lang, kb), trees)
        if jobs == 1
        else run_in_processes(partial(cases.collect, lang, kb), trees, jobs)
    )
    seen = progress.track(found, "Analysing", len(trees), least=200)
    tuned = weights.tune(choices, (case for sentence in seen for case in sentence), seed)
    click.echo("\n".join(line for one in tuned for line in one.describe()))
    if write:
        for path in weights.write_weights(tuned, layers[-1], lang):
            click.echo(f"wrote {folders.shown(str(path))}", err=True)
    else:
        click.echo("Nothing was changed; --write keeps these weights.", err=True)
