"""Mistakes in HERMETO and HUpars grammars."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from kbmt import folders
from kbmt.chart import hupars
from kbmt.chart.grammar import OutOfRange
from kbmt.chart.hermeto import ChartAnalyzer
from kbmt.chart.hermeto_files import read_grammar
from kbmt.source import KbmtError, Position, Report, attempt, ignore, read_source

SUFFIX = ".hermeto"


def is_named_configuration(path: Path) -> bool:
    return path.name.lower().startswith("konf.")


def is_configuration(path: Path) -> bool:
    """A HUpars configuration is known by its name, or by the character codes on its second line."""
    if path.name.lower().startswith("konf"):
        return True
    lines: list[str] = []
    if path.stat().st_size < 2000:
        attempt(ignore, lambda: lines.extend(read_source(path).text.split("\n")))
    return len(lines) > 3 and bool(re.fullmatch(r"\s*\d+(\s*,\s*\d+)*\s*", lines[1]))


def chart_files(folder: Path) -> list[Path]:
    return [path for path in folders.files(folder, "") if path.suffix.lower() == SUFFIX or is_named_configuration(path)]


def _unless_unread(errors: list[KbmtError], problems: Iterable[KbmtError]) -> list[KbmtError]:
    """While a rule cannot be read, its symbols would be reported as undefined or unreachable for nothing."""
    return [*errors, *(problems if all(isinstance(error, OutOfRange) for error in errors) else ())]


def check_hermeto(path: Path, dictionaries: tuple[str, ...], lang: str, kb: Iterable[str], report: Report) -> None:
    siblings = (other for other in path.parent.glob("*" + SUFFIX) if other.resolve() != path.resolve())
    included = any(path.resolve() in read_grammar(other, ignore).files for other in siblings)
    errors: list[KbmtError] = []
    analyzer = ChartAnalyzer(lang, kb, str(path), dictionaries, errors.append)
    # A satellite need not use all of the core.
    for error in _unless_unread(errors, analyzer.problems(whole=not included)):
        if not (error.position and error.position.path != str(path) and "unreachable" in error.message):
            report(error)


def check_hupars(path: Path, axiom: str, report: Report) -> None:
    errors: list[KbmtError] = []
    parser = hupars.Parser(path, axiom, errors.append)
    lexical: dict[str, Position | None] = {
        x.label[0]: x.position for x in reversed(parser.files.lexicon + parser.files.endings)
    }
    grammar, words = parser.files.grammar, parser.files.lexicon + parser.files.endings
    problems = [
        *grammar.problems(parser.axiom, Position(str(path), 4), lexical),
        *grammar.unknown_features([(hupars.CAPITAL, "12"), *(feature for word in words for feature in word.label[1])]),
    ]
    for error in _unless_unread(errors, problems):
        report(error)
