from __future__ import annotations

import sys
from pathlib import Path

import click

from kbmt import folders
from kbmt.authoring import examples
from kbmt.authoring.check_charts import SUFFIX
from kbmt.authoring.project import is_project
from kbmt.cli import FINDINGS, options


@click.command("test", short_help="Run the examples of a knowledge base.")
@click.argument("folder", metavar="[DIR]", required=False)
@options.kb
@click.option("--accept", is_flag=True, help="Record the present results of the examples that fail.")
@click.option("--coverage", is_flag=True, help="List the rules that no example made fire.")
def command(folder: str | None, kb: tuple[str, ...], accept: bool, coverage: bool) -> None:
    """Run the examples of the project in DIR, and the built-in examples with the project laid over them.

    A DIR of HERMETO grammars has their examples in NAME.unl beside NAME.hermeto.

    With no DIR, test the last --kb folder, or the current folder if it is a project, or else the built-in knowledge.
    """
    if folder and not is_project(Path(folder)) and folders.files(Path(folder), SUFFIX):
        home, run = Path(folder), examples.Run()
        examples.run_chart_examples(home, kb, run)
    else:
        layers = folders.layers([*kb, folder] if folder else kb or [options.current_project()])
        home, run = layers[-1], examples.run_examples(layers)
    failed = [outcome for outcome in run.outcomes if not outcome.passed]
    for outcome in failed:
        click.echo("\n".join(outcome.describe()))
    if coverage:
        for place, name in run.idle:
            click.echo(f"{place}: {name} never fired")
        click.echo(f"{options.counted(len(run.idle), 'rule')} never fired")
    accepted = len(examples.accept(failed, home)) if accept else 0
    click.echo(
        f"{len(run.outcomes) - len(failed)} passed, {len(failed) - accepted} failed" + f", {accepted} accepted" * accept
    )
    sys.exit(FINDINGS if len(failed) > accepted else 0)
