"""HERMETO behind the protocol. A setup is a grammar's file."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from kbmt.base.errors import KbmtError, Report, attempt, ignore
from kbmt.base.folders import DEFAULT_LANGUAGE
from kbmt.engine.running.knowledge import Knowledge
from kbmt.notations.chart.grammar import unless_unread
from kbmt.notations.hermeto.analyzer import HermetoAnalyzer
from kbmt.notations.hermeto.reader import read_grammar
from kbmt.notations.protocol import Loaded, Notation, Options, Projects, RuleFacts, Setup
from kbmt.notations.shared.companions import check_companion, companions
from kbmt.notations.shared.files import paths_of

SUFFIX = ".hermeto"


def _is_grammar(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


class _Loaded(Loaded):
    def __init__(self, analyzer: HermetoAnalyzer) -> None:
        super().__init__(analyzer)
        self._problems = analyzer.problems

    def warnings(self) -> Iterable[KbmtError]:
        return self._problems(whole=False)


class HermetoSetup(Setup):
    prefix, title = "hermeto", "HERMETO"

    def load(self, kb: Projects, report: Report) -> Loaded:
        return _Loaded(HermetoAnalyzer(self.options.lang, kb, str(self.path), paths_of(self.options.files.dictionary)))

    def rules(self, engine: Knowledge) -> list[RuleFacts]:
        """Without those that it includes. None has a key, since `why_not` takes none."""
        assert isinstance(engine, HermetoAnalyzer)
        own = (rule for rule in engine.definitions.rules if rule.position.path == str(self.path))
        return [RuleFacts("", rule.category, rule.meaning.written, rule.position) for rule in own]

    def example_files(self, generation: bool) -> list[Path]:
        return list(filter(Path.is_file, [self.path.with_suffix(".unl")]))

    def how_to_add_examples(self) -> str:
        return f"this grammar loads, but has no examples; they go in {self.path.stem}.unl"


def _check(path: Path, options: Options, report: Report) -> None:
    siblings = (other for other in path.parent.glob("*" + SUFFIX) if other.resolve() != path.resolve())
    included = any(path.resolve() in read_grammar(other, ignore).files for other in siblings)
    errors: list[KbmtError] = []
    language, dictionaries = options.lang or DEFAULT_LANGUAGE, paths_of(options.files.dictionary)
    analyzer = HermetoAnalyzer(language, options.kb, str(path), dictionaries, errors.append)
    # A satellite need not use all of the core.
    for error in unless_unread(errors, analyzer.problems(whole=not included)):
        if not (error.position and error.position.path != str(path) and "unreachable" in error.message):
            report(error)


class Hermeto(Notation):
    dialect = "hermeto"

    def claim(self, paths: list[Path]) -> dict[Path, str]:
        return companions(paths, _is_grammar) | {path: "hermeto" for path in paths if _is_grammar(path)}

    def setups(self, folder: Path, paths: list[Path], options: Options) -> list[Setup]:
        return [HermetoSetup(p.relative_to(folder).as_posix(), p, options) for p in paths if _is_grammar(p)]

    def named(self, options: Options) -> Setup | None:
        files = options.files
        if len(named := paths_of(files.hermeto)) != 1 or files.t_rules or files.d_rules:
            return None
        return HermetoSetup(named[0], Path(named[0]), options)

    def check(self, paths: list[Path], alone: set[Path], options: Options, report: Report) -> None:
        for path in dict.fromkeys([*filter(_is_grammar, paths), *map(Path, paths_of(options.files.hermeto))]):
            attempt(report, _check, path, options, report)
        for path in (path for path in paths if not _is_grammar(path)):
            attempt(report, check_companion, path, report)


NOTATION = Hermeto()
