"""HUpars behind the protocol. A setup is a configuration file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from kbmt.analysis.analyzer import Analyzer
from kbmt.base import folders
from kbmt.base.errors import KbmtError, Position, Report, attempt
from kbmt.base.files import read_source
from kbmt.base.source import split_lines
from kbmt.notations.chart.drawing import drawn
from kbmt.notations.chart.grammar import unless_unread
from kbmt.notations.hupars.parser import AXIOM, CAPITAL, Parser, analysis_list
from kbmt.notations.protocol import Engines, Loaded, Notation, Options, Parses, Projects, Setup
from kbmt.notations.shared.outcomes import Run

_SMALL = 2000  # bytes; a configuration has no more


def _is_configuration(path: Path) -> bool:
    return path.name.lower().startswith("konf.")


def _configurations(folder: Path) -> dict[str, Path]:
    """Those of a folder, under their own names and those of their files, in lower case."""
    found: dict[str, Path] = {}
    for path in filter(_is_configuration, folders.files_in(folder)):
        with suppress(KbmtError):
            for name in (path.name, *read_source(path).text.split("\n")[:6]):
                found.setdefault(name.strip().lower(), path)
    return found


class _Loaded(Loaded):
    def __init__(self, parser: Parser, name: str) -> None:
        self._parser, self._name = parser, name

    @property
    def analyzer(self) -> Analyzer:
        raise KbmtError(f"{self._name} cannot give graphs")

    def sentences(self, lines: Iterable[str]) -> Iterator[str]:
        return filter(None, map(str.strip, lines))

    def verdicts(self, text: str) -> Iterator[tuple[str, bool]]:
        return ((parse.text, bool(parse.count)) for line in split_lines(text) for parse in self._parser.parse(line))

    def parses(self, sentence: str) -> list[Parses]:
        return [
            Parses(
                parse.text,
                parse.count,
                parse.unknown,
                parse.error.message if parse.error else None,
                ("\n".join(drawn(tree, True)) for tree in parse.trees()),
                iter(()) if parse.count else analysis_list(parse, True, False),
            )
            for parse in self._parser.parse(sentence)
        ]


class HuparsSetup(Setup):
    prefix, title = "hupars", "HUpars"

    def load(self, kb: Projects, report: Report) -> Loaded:
        return _Loaded(Parser(self.path), self.id)

    def test(self, generation: bool, engines: Engines, run: Run, examples: list[Path] | None = None) -> None:
        engines.loaded(self)
        message = "this grammar loads, but HUpars has no examples; kbmt parse --count -i FILE tries sentences"
        run.untested.append(KbmtError(message, Position(str(self.path))))


def _check(path: Path, axiom: str, report: Report) -> None:
    errors: list[KbmtError] = []
    parser = Parser(path, axiom, errors.append)
    grammar, words = parser.files.grammar, parser.files.lexicon + parser.files.endings
    lexical: dict[str, Position | None] = {word.label[0]: word.position for word in reversed(words)}
    problems = [
        *grammar.problems(parser.axiom, Position(str(path), 4), lexical),
        *grammar.unknown_features([(CAPITAL, "12"), *(feature for word in words for feature in word.label[1])]),
    ]
    for error in unless_unread(errors, problems):
        report(error)


class Hupars(Notation):
    def claim(self, paths: list[Path]) -> dict[Path, str]:
        named = cache(_configurations)
        return {path: "hupars" for path in paths if _is_configuration(path) or path.name.lower() in named(path.parent)}

    def recognises(self, path: Path) -> bool:
        """By the start of its name, or by the character codes on its second line."""
        lines: list[str] = []
        with suppress(KbmtError, OSError):
            lines = read_source(path).text.split("\n") if path.stat().st_size < _SMALL else []
        codes = len(lines) > 3 and re.fullmatch(r"\s*\d+(\s*,\s*\d+)*\s*", lines[1])
        return path.name.lower().startswith("konf") or bool(codes)

    def setups(self, folder: Path, paths: list[Path], options: Options) -> list[Setup]:
        return [HuparsSetup(path.relative_to(folder).as_posix(), path) for path in paths if _is_configuration(path)]

    def check(self, paths: list[Path], alone: set[Path], options: Options, report: Report) -> None:
        named = cache(_configurations)
        for path in dict.fromkeys(named(path.parent).get(path.name.lower(), path) for path in paths):
            attempt(report, _check, path, options.axiom or AXIOM, report)


NOTATION = Hupars()
