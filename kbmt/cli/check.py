from __future__ import annotations

from pathlib import Path

import click

from kbmt.authoring.checking.files import check
from kbmt.cli.shared import options, outputs
from kbmt.cli.shared.projects import current_project
from kbmt.notations.hupars.parser import AXIOM
from kbmt.notations.protocol import Options
from kbmt.notations.shared.files import GrammarFiles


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
    if not (paths or grammar):
        paths = tuple(map(Path, kb)) or (current_project(),)
    found, files = check(paths, Options(kb, lang, grammar, axiom))
    mistakes = outputs.Mistakes(err=False)
    for problem in found:
        mistakes(problem)
    click.echo(f"{outputs.counted(mistakes.count, 'problem')} in {outputs.counted(files, 'file')}", err=True)
    mistakes.exit()
