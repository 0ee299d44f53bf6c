"""Unsaved texts that stand for their files, and the fence around what may be read."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from kbmt.base.errors import KbmtError, Position

_drafts: ContextVar[dict[str, str] | None] = ContextVar("drafts", default=None)
_fence: ContextVar[tuple[str, ...]] = ContextVar("fence", default=())


@contextmanager
def reading(drafts: Mapping[Path, str], within: Iterable[Path] = ()) -> Iterator[None]:
    """For a while, these unsaved texts stand for their files, and only files `within` some folders can be read."""
    texts = _drafts.set((_drafts.get() or {}) | {os.path.realpath(path): text for path, text in drafts.items()})
    fence = _fence.set(tuple(map(os.path.realpath, within)) or _fence.get())
    try:
        yield
    finally:
        _drafts.reset(texts)
        _fence.reset(fence)


def draft_of(path: Path | str) -> str | None:
    """The text that stands for a file, if any. A file that may not be read is an error."""
    if (drafts := _drafts.get()) is None:
        return None
    real, fence = os.path.realpath(path), _fence.get()
    if real not in drafts and fence and real != os.devnull and not any(map(Path(real).is_relative_to, fence)):
        raise KbmtError("this file is outside the project folder, so it is not read", Position(str(path)))
    return drafts.get(real)


def drafted(folder: Path) -> list[Path]:
    """The files below a folder that have drafts. They need not exist."""
    if not (drafts := _drafts.get()):
        return []
    real = os.path.realpath(folder)
    return [folder / path.relative_to(real) for path in map(Path, drafts) if path.is_relative_to(real)]
