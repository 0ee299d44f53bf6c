from __future__ import annotations

import sys
from pathlib import Path

import click

from kbmt.authoring.check import check
from kbmt.chart.hupars import AXIOM
from kbmt.cli import FINDINGS, options


@click.command("check", short_help="Find the mistakes in rules, dictionaries and examples.")
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=click.Path(path_type=Path))
@options.lang
@options.kb
@options.dictionary
@click.option("-a", "--axiom", default=AXIOM, show_default=True, help="The category of a sentence in a HUpars grammar.")
def command(paths: tuple[Path, ...], lang: str, kb: tuple[str, ...], dictionaries: tuple[str, ...], axiom: str) -> None:
    """Report every problem in these project folders and files.

    With no PATH, check the --kb folders, or the current folder if it is a project, or else the built-in knowledge.
    """
    problems, files = check(
        paths or [Path(folder) for folder in kb] or [options.current_project()], kb, lang, dictionaries, axiom
    )
    for problem in problems:
        click.echo(problem)
    click.echo(f"{options.counted(len(problems), 'problem')} in {options.counted(files, 'file')}", err=True)
    sys.exit(FINDINGS if problems else 0)
