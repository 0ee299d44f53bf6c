"""Asking the user, when standard input is a terminal."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from functools import cache

import click

from kbmt.base.errors import KbmtError
from kbmt.engine.running.choices import Choice, Choose


def on_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def prompting(arguments: tuple[str, ...], files: tuple[str, ...]) -> bool:
    """Whether a command has no input, and can ask for it."""
    return not arguments and not files and on_terminal()


def _answer(choice: Choice) -> int:
    numbered = (f"  {number}. {option}" for number, option in enumerate(choice.options, 1))
    click.echo("\n".join([f"{choice.subject}:", *numbered]), err=True)
    number: int = click.prompt("Which", default=1, type=click.IntRange(1, len(choice.options)), err=True)
    return number - 1


def chooser() -> Choose:
    """For --ask. The word for a UW is asked for only once."""
    if not on_terminal():
        raise KbmtError("--ask needs a terminal on standard input; give the input as an argument or a file")
    once = cache(_answer)
    return lambda choice: once(choice) if choice.kind == "word" else _answer(choice)


def prompted(greeting: str = "Type a sentence. Ctrl-D ends.") -> Iterator[str]:
    """What a user types at a terminal, until Ctrl-D."""
    try:
        import readline  # noqa: F401  (gives the prompt editing and history)
    except ImportError:
        pass
    click.echo(greeting, err=True)
    while True:
        try:
            if not sys.stdout.isatty():
                click.echo("> ", nl=False, err=True)
            yield input("> " if sys.stdout.isatty() else "")
        except KeyboardInterrupt:
            click.echo(err=True)
        except EOFError:
            click.echo(err=True)
            return
