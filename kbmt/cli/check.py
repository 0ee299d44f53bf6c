from __future__ import annotations

import sys
from pathlib import Path

import click

from kbmt.authoring.check import check
from kbmt.chart.hupars import AXIOM
from kbmt.cli import FINDINGS, options
from kbmt.loading import DEFAULT_LANGUAGE, GrammarFiles, paths_of


@click.command("check", short_help="Find the mistakes in rules, dictionaries and examples.")
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=click.Path(path_type=Path))
@options.lang
@options.kb
@options.grammar_files(hermeto=True)
@click.option(
    "-a",
    "--axiom",
    metavar="CATEGORY",
    default=AXIOM,
    show_default=True,
    help="The category of a sentence in a HUpars grammar.",
)
def command(paths: tuple[Path, ...], lang: str | None, kb: tuple[str, ...], grammar: GrammarFiles, axiom: str) -> None:
    """Report every problem in these project folders and files.

    With no PATH, check the --kb folders, or the current folder if it is a project, or else the built-in knowledge.
    """
    if grammar.hermeto:
        paths += tuple(map(Path, paths_of(grammar.hermeto)))
    if not (paths or grammar):
        paths = tuple(map(Path, kb)) or (options.current_project(),)
    problems, files = check(paths, kb, lang or DEFAULT_LANGUAGE, grammar, axiom)
    for problem in problems:
        click.echo(problem)
    click.echo(f"{options.counted(len(problems), 'problem')} in {options.counted(files, 'file')}", err=True)
    sys.exit(FINDINGS if problems else 0)
