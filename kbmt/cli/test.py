from __future__ import annotations

import sys
from pathlib import Path

import click

from kbmt import folders
from kbmt.authoring import examples, grammar_examples, outcomes
from kbmt.authoring.project import is_project
from kbmt.cli import FINDINGS, options
from kbmt.loading import GrammarFiles


@click.command("test", short_help="Run the examples of a knowledge base.")
@click.argument("folder", metavar="[DIR]", required=False)
@options.kb
@options.grammar_files(hermeto=True)
@click.option("--to", metavar="LANG", help="The --t-rules are for generating this language.")
@click.option("--accept", is_flag=True, help="Record the present results of the examples that fail.")
@click.option("--coverage", is_flag=True, help="List the rules that no example made fire.")
def command(
    folder: str | None, kb: tuple[str, ...], grammar: GrammarFiles, to: str | None, accept: bool, coverage: bool
) -> None:
    """Run the examples of the project in DIR, and the built-in examples with the project laid over them.

    DIR may also be a folder of HERMETO or IAN grammars with their examples. With --grammar or --t-rules, it is
    a UNL file of examples for that grammar.

    With no DIR, test the last --kb folder, or the current folder if it is a project, or else the built-in knowledge.
    """
    home = Path(folder or "")
    if grammar.hermeto or grammar.t_rules:
        if not folder:
            raise click.UsageError("name the UNL file that holds the grammar's examples")
        run = outcomes.Run()
        grammar_examples.run_files(grammar, folders.files(home, ".unl") or [home], kb, to, run)
    elif home.is_file():
        raise click.UsageError("name a folder; a UNL file of examples goes with --grammar or --t-rules")
    elif (folder or not kb) and not is_project(home) and grammar_examples.holds_grammars(home):
        run = grammar_examples.run_folder(home, grammar, kb)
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
    accepted = len(outcomes.accept(failed, home)) if accept else 0
    click.echo(
        f"{len(run.outcomes) - len(failed)} passed, {len(failed) - accepted} failed" + f", {accepted} accepted" * accept
    )
    sys.exit(FINDINGS if len(failed) > accepted else 0)
