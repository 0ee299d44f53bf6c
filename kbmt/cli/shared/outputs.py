"""A command's results, its mistakes and its exit status."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import click

from kbmt.base.errors import Advice, KbmtError
from kbmt.base.files import write_text
from kbmt.base.outside import discreet
from kbmt.cli import FINDINGS


@dataclass
class Mistakes:
    """Prints the mistakes that do not stop a command, and gives it its exit status."""

    err: bool = True
    count: int = 0

    def __call__(self, error: KbmtError) -> None:
        self.count += not isinstance(error, Advice)
        click.echo(discreet(error), err=self.err)

    @property
    def status(self) -> int:
        return FINDINGS if self.count else 0

    def exit(self) -> None:
        sys.exit(self.status)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def deliver(pieces: Iterable[str], path: Path | None) -> None:
    if path:
        write_text(path, "".join(pieces))
    else:
        sys.stdout.writelines(pieces)
