from __future__ import annotations

import sys
import webbrowser
from pathlib import Path

import click

from kbmt.base.errors import extra


@click.command("serve", short_help="Open the workbench on a project folder.")
@click.argument("folder", metavar="[DIR]", default=".", type=click.Path(path_type=Path))
@click.option(
    "--port", type=click.IntRange(0, 65535), metavar="N", help="Listen on this port. By default 8737, if it is free."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(folder: Path, port: int | None, no_browser: bool) -> None:
    """Analyse, trace, correct and edit in a browser, on this machine alone. Ctrl-C stops it.

    DIR, by default the current folder, is a project, a folder of IAN, HERMETO or HUpars grammars, or empty.
    """
    with extra("workbench", "kbmt serve"):
        from kbmt.workbench.server import listen
    server, address = listen(folder, port)
    click.echo(address)
    click.echo(f"The workbench is open on {folder.resolve()}. Ctrl-C stops it.", err=True)
    if sys.stdout.isatty() and not no_browser:
        webbrowser.open(address)
    server.run()
