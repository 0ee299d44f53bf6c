"""The one error type, its position, and the ways to report it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from kbmt.base.characters import CONTROL

_SHOWN = 100  # characters of a line that an error quotes


@dataclass(frozen=True, slots=True)
class Position:
    """A place in a file. Lines and columns count from 1; 0 means "not known"."""

    path: str
    line: int = 0
    column: int = 0
    text: str = ""

    def __str__(self) -> str:
        return ":".join([self.path, *(str(n) for n in (self.line, self.column) if n)])


class KbmtError(Exception):
    """A mistake in the input, with its cause and, where there is one, its place."""

    def __init__(self, message: str, position: Position | None = None) -> None:
        super().__init__(message, position)
        self.message = message
        self.position = position

    def __str__(self) -> str:
        at = self.position
        if at is None:
            return self.message
        if not (at.text and at.column):
            return f"{at}: {self.message}"
        start = max(0, at.column - _SHOWN * 3 // 4)
        quoted = CONTROL.sub("?", at.text[start : start + _SHOWN].replace("\t", " "))
        return f"{at}: {self.message}\n  {quoted}\n  {' ' * (at.column - 1 - start)}^"


class Advice(KbmtError):
    """Something worth knowing, which is no mistake and fails no command."""

    def __str__(self) -> str:
        return str(KbmtError(f"note: {self.message}", self.position))


class Overwork(KbmtError):
    """One step of a rule has gone past a limit of size or time. Whoever runs the rule names it."""


Report = Callable[[KbmtError], None]  # takes a mistake, so that the work can go on


def fail(error: KbmtError) -> None:
    """The report that stops at the first mistake."""
    raise error


def ignore(error: KbmtError) -> None:
    """The report for mistakes that are reported elsewhere."""


@contextmanager
def extra(name: str, feature: str) -> Iterator[None]:
    """Around the import of what only an extra installs."""
    try:
        yield
    except ModuleNotFoundError as error:
        how = f'in a clone of kbmt, run: pip install ".[{name}]"'
        raise KbmtError(f"{feature} needs the package {error.name}; {how}") from None


def attempt(report: Report, work: Callable[..., object], *arguments: object) -> None:
    try:
        work(*arguments)
    except KbmtError as error:
        report(error)


def did_you_mean(name: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """A hint to append to the message about an unknown name."""
    from difflib import SequenceMatcher, get_close_matches

    close = get_close_matches(name, sorted(known), cutoff=cutoff)
    # Of those that are equally near, the one that starts like the name is the likeliest.
    close.sort(
        key=lambda other: (-SequenceMatcher(None, other, name).ratio(), -len(os.path.commonprefix([name, other])))
    )
    return f"; did you mean {close[0]}?" if close else ""


@contextmanager
def file_errors(path: Path | str, doing: str) -> Iterator[None]:
    """Report a failure of the operating system as a mistake about `path`."""
    try:
        yield
    except OSError as error:
        raise KbmtError(f"cannot {doing}: {error.strerror or error}", Position(str(path))) from None
