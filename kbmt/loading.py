"""Loading the analyser or the generator that a user's options name."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

from kbmt.analysis.analyzer import Analyzer
from kbmt.engine.knowledge import Folder
from kbmt.source import KbmtError, Report

if TYPE_CHECKING:
    from kbmt.generation.generator import Generator

DEFAULT_LANGUAGE = "en"

Paths = Folder | Iterable[Folder]


def paths_of(paths: Paths) -> tuple[str, ...]:
    return (os.fspath(paths),) if isinstance(paths, str | os.PathLike) else tuple(os.fspath(path) for path in paths)


@dataclass(frozen=True, kw_only=True)
class GrammarFiles:
    """Another system's grammar, to use in place of the built-in rules. Each field is a file or several."""

    dictionary: Paths = ()
    t_rules: Paths = ()
    d_rules: Paths = ()
    hermeto: Paths = ()

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, paths_of(getattr(self, field.name)))

    def __bool__(self) -> bool:
        return bool(self.dictionary or self.t_rules or self.d_rules or self.hermeto)


NO_FILES = GrammarFiles()


def _of_t_rules(files: GrammarFiles) -> tuple[tuple[str, ...], ...]:
    if files.hermeto or not (files.dictionary and files.t_rules):
        raise KbmtError(
            "give a dictionary with T-rules, and perhaps D-rules, or for analysis a HERMETO grammar;"
            " a dictionary for the built-in rules goes in a project folder"
        )
    return paths_of(files.dictionary), paths_of(files.t_rules), paths_of(files.d_rules)


def load_analyzer(lang: str | None, kb: Paths, files: GrammarFiles, report: Report) -> Analyzer:
    """With no language, it is that of the grammar's dictionary. `report` gets what a run can go on without."""
    if not files:
        return Analyzer(lang or DEFAULT_LANGUAGE, kb)
    if len(hermeto := paths_of(files.hermeto)) == 1 and not (files.t_rules or files.d_rules):
        from kbmt.chart.hermeto import ChartAnalyzer

        analyzer = ChartAnalyzer(lang, paths_of(kb), hermeto[0], paths_of(files.dictionary))
        for problem in analyzer.problems(whole=False):
            report(problem)
        return analyzer
    from kbmt.trules.pipelines import RuleAnalyzer

    return RuleAnalyzer(lang, paths_of(kb), *_of_t_rules(files), report=report)


def load_generator(lang: str | None, kb: Paths, files: GrammarFiles, report: Report) -> Generator:
    if files:
        from kbmt.trules.pipelines import RuleGenerator

        return RuleGenerator(lang, paths_of(kb), *_of_t_rules(files), report=report)
    from kbmt.generation.generator import Generator

    if not lang:
        raise KbmtError("name the language to write, with --to")
    return Generator(lang, kb)
