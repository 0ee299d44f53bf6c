"""The functions of the public interface."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from kbmt.analysis.analyzer import Analyzer, Folder
from kbmt.analysis.result import Analysis


def load(lang: str = "en", kb: Folder | Iterable[Folder] = ()) -> Analyzer:
    """Load a language, with the project folders in `kb` laid over it; the last one wins."""
    return Analyzer(lang, kb)


_built_in = cache(load)


def analyze(
    text: str,
    *,
    lang: str = "en",
    kb: Folder | Iterable[Folder] = (),
    lines: bool = False,
    stop_after: str | None = None,
    trace: str | None = None,
) -> list[Analysis]:
    """The analysis of each sentence of `text` or, with `lines`, of each line.

    Project folders are read anew at each call; `load` reads them once.
    """
    analyzer = load(lang, kb) if kb else _built_in(lang)
    return analyzer.analyze(text, lines=lines, stop_after=stop_after, trace=trace)
