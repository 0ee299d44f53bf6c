from __future__ import annotations

import sys

import click

from kbmt import folders
from kbmt.authoring import examples
from kbmt.cli import FINDINGS, options
from kbmt.engine.sexpr import position


@click.command("test", short_help="Run the examples of a knowledge base.")
@click.argument("folder", metavar="[DIR]", required=False)
@options.kb
@click.option("--accept", is_flag=True, help="Record the present results of the examples that fail.")
@click.option("--coverage", is_flag=True, help="List the rules that no example made fire.")
def command(folder: str | None, kb: tuple[str, ...], accept: bool, coverage: bool) -> None:
    """Run the examples of the project in DIR, and the built-in examples with the project laid over them.

    With no DIR, test the last --kb folder, or the current folder if it is a project, or else the built-in knowledge.
    """
    layers = folders.layers([*kb, folder] if folder else kb or [options.current_project()])
    run = examples.run_examples(layers)
    failed = [outcome for outcome in run.outcomes if not outcome.passed]
    for outcome in failed:
        click.echo("\n".join(outcome.describe()))
    if coverage:
        for rule in run.idle:
            click.echo(f"{position(rule.source)}: {rule.name} never fired")
        click.echo(f"{options.counted(len(run.idle), 'rule')} never fired")
    accepted = len(examples.accept(failed, layers[-1])) if accept else 0
    click.echo(
        f"{len(run.outcomes) - len(failed)} passed, {len(failed) - accepted} failed" + f", {accepted} accepted" * accept
    )
    sys.exit(FINDINGS if len(failed) > accepted else 0)
