from __future__ import annotations

import click

from kbmt.base.errors import extra


@click.command("lsp", short_help="Serve checks and help to an editor.")
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)  # some editors add it unasked
def command() -> None:
    """Speak the Language Server Protocol on standard input and output. An editor starts this itself."""
    with extra("lsp", "kbmt lsp"):
        from kbmt.lsp.server import server
    server.start_io()
