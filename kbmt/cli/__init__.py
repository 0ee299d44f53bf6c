"""The command line. Each command is a module, imported only when it runs."""

from __future__ import annotations

import atexit
import gc
import io
import os
import sys
from importlib import import_module
from typing import Any

import click

from kbmt.base.compiled import COMPILED
from kbmt.base.errors import KbmtError, did_you_mean
from kbmt.base.outside import discreet

COMMANDS = (
    "analyze",
    "generate",
    "translate",
    "parse",
    "ask",
    "search",
    "explain",
    "init",
    "check",
    "test",
    "evaluate",
    "tune",
    "dict",
    "unl",
    "serve",
    "lsp",
)
FINDINGS, UNUSABLE = 1, 2  # exit statuses


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            raise click.UsageError(f"there is no command {cmd_name!r}{did_you_mean(cmd_name, COMMANDS)}", ctx)
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        # Sentences are cyclic and short-lived, and the dictionary is large and long-lived. Collecting
        # seldom keeps the collector from walking the second again and again to free the first.
        gc.set_threshold(3000, 100, 10)
        atexit.register(gc.freeze)  # and nothing need be freed on the way out
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="replace")
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except KbmtError as error:
            click.echo(discreet(error) if error.position else f"kbmt: {error}", err=True)
            ctx.exit(UNUSABLE)
        except KeyboardInterrupt:
            ctx.exit(130)
        except OSError as error:
            # Python flushes once more on its way out, which would fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if isinstance(error, BrokenPipeError):
                ctx.exit(0)
            click.echo(f"kbmt: {error.strerror or error}", err=True)
            ctx.exit(UNUSABLE)


def _version(ctx: click.Context, option: click.Parameter, wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        click.echo(f"kbmt, version {version('kbmt')}")
        if not COMPILED:
            click.echo(
                "kbmt: the core runs as Python, which is slower; installing with a C compiler compiles it", err=True
            )
        ctx.exit()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version", is_flag=True, is_eager=True, expose_value=False, callback=_version, help="Show the version and exit."
)
def main() -> None:
    """Turn sentences into meaning graphs and back, by rules that you can read, change and trace."""
