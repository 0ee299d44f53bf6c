from __future__ import annotations

import sys
from pathlib import Path

import click

from kbmt.authoring.testing import accepting, suites
from kbmt.cli import FINDINGS
from kbmt.cli.shared import options, outputs
from kbmt.cli.shared.projects import current_project
from kbmt.notations.protocol import Options
from kbmt.notations.shared.files import GrammarFiles
from kbmt.notations.shared.outcomes import Run


def _report_coverage(run: Run) -> None:
    for place, name in run.idle:
        click.echo(f"{place}: {name} never fired")
    click.echo(f"{outputs.counted(len(run.idle), 'rule')} never fired")
    for place, name in (branch for branch, taken in run.branches.items() if not taken):
        click.echo(f"{place}: no example takes this branch of {name}")
    if total := len(run.branches):
        click.echo(f"{100 * sum(run.branches.values()) // total}% of {total} branches")


@click.command("test", short_help="Run the examples of a knowledge base.")
@click.argument("folder", metavar="[DIR]", required=False)
@options.kb
@options.grammar_files(hermeto=True)
@click.option("--to", metavar="LANG", help="The --t-rules are for generating this language.")
@click.option("--accept", is_flag=True, help="Record the present results of the examples that fail.")
@click.option(
    "--coverage", is_flag=True, help="List the rules that no example makes fire, and the branches that none takes."
)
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
        run = suites.run_files(home, Options(kb, to or None, grammar), generation=to is not None)
    elif home.is_file():
        raise click.UsageError("name a folder; a UNL file of examples goes with --grammar or --t-rules")
    else:
        if not folder and kb:
            home, kb = Path(kb[-1]), kb[:-1]
        elif not folder:
            home = current_project()
        run = suites.run_folder(home, Options(kb, files=grammar), quick=not coverage)
    for note in dict.fromkeys(map(str, run.untested)):
        click.echo(note, err=True)
    failed = [outcome for outcome in run.outcomes if not outcome.passed]
    for outcome in failed:
        click.echo("\n".join(outcome.describe()))
    if coverage:
        _report_coverage(run)
    accepted = len(accepting.accept(failed, home, outputs.Mistakes())) if accept else 0
    click.echo(
        f"{len(run.outcomes) - len(failed)} passed, {len(failed) - accepted} failed"
        + (f", {accepted} accepted" if accept else "")
    )
    sys.exit(FINDINGS if len(failed) > accepted else 0)
