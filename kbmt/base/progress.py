"""A progress bar for long work, shown only on a terminal."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")

_LONG = 20_000  # items


def track(items: Iterable[Item], label: str, total: int, least: int = _LONG) -> Iterator[Item]:
    """The items, counted on standard error if there are at `least` so many. `total` may be an estimate."""
    if total < least or not (sys.stderr and sys.stderr.isatty()):
        yield from items
        return
    import click

    with click.progressbar(items, length=total, label=label, file=sys.stderr, update_min_steps=total // 200) as bar:
        yield from bar


def count(items: Iterable[Item], noun: str) -> Iterator[Item]:
    """The items, with a running count on standard error if that is a terminal and the results go elsewhere."""
    if not (sys.stderr and sys.stderr.isatty()) or sys.stdout.isatty():
        yield from items
        return
    try:
        for number, item in enumerate(items, 1):
            if not number % 500:
                print(f"{number:,} {noun}", end="\r", file=sys.stderr, flush=True)
            yield item
    finally:
        print("\x1b[K", end="", file=sys.stderr, flush=True)
