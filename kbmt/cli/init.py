from __future__ import annotations

from pathlib import Path

import click

from kbmt.authoring.editing.starting import first_command, start
from kbmt.base.folders import DEFAULT_LANGUAGE


@click.command("init", short_help="Start a project folder.")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option(
    "--lang",
    default=DEFAULT_LANGUAGE,
    show_default=True,
    help="The language. One that is not built in starts from nothing.",
)
def command(folder: Path, lang: str) -> None:
    """Make a small working project in DIR, with rules, entries and examples."""
    for path in start(folder, lang):
        click.echo(path)
    click.echo(f"Try: kbmt test {folder}\n     {first_command(folder, lang)}", err=True)
