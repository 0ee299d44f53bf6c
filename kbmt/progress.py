"""A progress bar for long work, shown only on a terminal."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")

_LONG = 20_000  # items


def track(items: Iterable[Item], label: str, total: int) -> Iterator[Item]:
    """The items, counted on standard error if there are many. `total` may be an estimate."""
    if total < _LONG or not (sys.stderr and sys.stderr.isatty()):
        yield from items
        return
    import click

    with click.progressbar(items, length=total, label=label, file=sys.stderr, update_min_steps=total // 200) as bar:
        yield from bar
