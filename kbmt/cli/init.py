from __future__ import annotations

from pathlib import Path

import click

from kbmt.authoring.editing.starting import start


@click.command("init", short_help="Start a project folder.")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
def command(folder: Path) -> None:
    """Make a small working project in DIR, with a rule, an entry and an example."""
    for path in start(folder):
        click.echo(path)
    click.echo(f'Try: kbmt test {folder}\n     kbmt analyze --kb {folder} "The cobot stopped."', err=True)
