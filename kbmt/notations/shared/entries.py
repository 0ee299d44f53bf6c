"""The mistakes that a dictionary file can have in any notation."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from kbmt.base.characters import fold
from kbmt.base.errors import Advice, KbmtError, Position, Report
from kbmt.base.files import read_lines
from kbmt.lexicon.entry import Entry
from kbmt.lexicon.lines import read_entries

Problem = tuple[str, str]  # the message, and the text in the line that it is about
Judge = Callable[[Entry], Iterable[Problem]]


def check_entries(paths: list[Path], report: Report, judge: Judge | None = None, adviser: Judge | None = None) -> None:
    """Check files that belong together. Without a judge, only their form is checked. What the adviser says is no mistake."""
    seen: dict[tuple[object, ...], Entry] = {}
    for path in paths:
        found: list[tuple[Entry, Problem, type[KbmtError]]] = []
        for entry in read_entries(path, report):
            first = seen.setdefault(
                replace(entry, frequency=None, priority=None).identity if entry.uw else entry.identity, entry
            )
            if first is not entry:
                found.append(
                    (entry, (f"this entry is a duplicate of the one at {first.path}:{first.line}", ""), KbmtError)
                )
            found += [(entry, problem, KbmtError) for problem in (judge(entry) if judge else ())]
            found += [(entry, problem, Advice) for problem in (adviser(entry) if adviser else ())]
        lines = list(read_lines(path)) if found else []
        for entry, (message, about), kind in found:
            line = lines[entry.line - 1]
            column = max(0, fold(line).find(about.lower(), line.find("]")) if about else 0) + 1
            report(kind(message, Position(entry.path, entry.line, column, line)))
