from __future__ import annotations

from pathlib import Path

import click

from kbmt.authoring.evaluating.running import read_gold
from kbmt.authoring.tuning import weights
from kbmt.authoring.tuning.cases import Collector, collect
from kbmt.base import folders, progress
from kbmt.cli.shared import options
from kbmt.notations.loading import setup_for
from kbmt.notations.shared.files import NO_FILES


@click.command("tune", short_help="Fit the weights of evidence to a treebank.")
@click.argument("gold", nargs=-1, required=True, type=click.Path(path_type=Path))
@options.lang
@options.kb
@click.option(
    "--write",
    is_flag=True,
    help="Write the weights into the last --kb folder or, with none, into the built-in grammar.",
)
@click.option("--seed", default=0, show_default=True, help="Of the order in which the choices are seen.")
@options.jobs
def command(gold: tuple[Path, ...], lang: str | None, kb: tuple[str, ...], write: bool, seed: int, jobs: int) -> None:
    """Show the weights under which the grammar's choices best agree with its own examples and with GOLD, a treebank in
    CoNLL-U or a UNL document."""
    lang, layers = lang or folders.DEFAULT_LANGUAGE, folders.layers(kb)
    folders.require_language(layers, lang)
    if write:
        weights.require_writable(layers[-1], lang)
    base, sentences = weights.rules_of(layers, lang), [one for path in gold for one in read_gold(path)[1]]
    choices = weights.choices_of(base, lang)
    seen = progress.track(collect(lang, kb, sentences, jobs), "Analysing", len(sentences), least=200)
    cases = [case for sentence in seen for case in sentence]
    tuned = weights.tune(
        choices, [*cases, *Collector(lang, kb).by_examples(setup_for(lang, NO_FILES).judged(kb))], seed
    )
    click.echo("\n".join(line for one in tuned for line in one.describe()))
    if write:
        written = [f"wrote {folders.shown(str(path))}" for path in weights.write_weights(tuned, layers[-1], lang)]
        click.echo("\n".join(written) or "No weight has changed.", err=True)
    else:
        click.echo("Nothing was changed; --write keeps these weights.", err=True)
