"""IAN and EUGENE behind the protocol. A setup is a folder, or the files that a user named."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from kbmt.base.errors import KbmtError, Position, Report, attempt
from kbmt.engine.running.knowledge import Knowledge
from kbmt.engine.tracing.tracer import Tracer
from kbmt.generation.generator import Generator
from kbmt.notations.ian.checking import check_trules
from kbmt.notations.ian.files import DIRECTIONS, folder_files, kind_of, serving
from kbmt.notations.ian.learning import Learner
from kbmt.notations.ian.pipelines import EugeneGenerator, IanAnalyzer, Pipeline
from kbmt.notations.ian.why_not import why_not
from kbmt.notations.protocol import Loaded, Notation, Options, Projects, RuleFacts, Setup
from kbmt.notations.shared.companions import check_companion, companions
from kbmt.notations.shared.correcting import Corrector
from kbmt.notations.shared.files import GrammarFiles, paths_of
from kbmt.notations.shared.replay import Correction


class _Loaded(Loaded):
    def __init__(self, analyzer: IanAnalyzer, folder: Path) -> None:
        super().__init__(analyzer)
        self._ian, self._folder = analyzer, folder

    def corrector(self, corrections: Sequence[Correction]) -> Corrector:
        return Learner(self._ian, corrections, self._folder)


class IanSetup(Setup):
    prefix, title = "ian", "IAN"
    offers_choices = True

    def _files(self, generation: bool) -> tuple[tuple[str, ...], ...]:
        files = self.options.files if self.options.files.t_rules else folder_files(self.path, DIRECTIONS[generation])
        return paths_of(files.dictionary), paths_of(files.t_rules), paths_of(files.d_rules)

    def _complete_files(self, generation: bool) -> tuple[tuple[str, ...], ...]:
        if not all((files := self._files(generation))[:2]):
            raise KbmtError(f"{DIRECTIONS[generation]} needs a dictionary and T-rules", Position(str(self.path)))
        return files

    def directions(self, kb: Projects) -> list[bool]:
        return [generation for generation in (False, True) if self._files(generation)[1]]

    def load(self, kb: Projects, report: Report) -> Loaded:
        return _Loaded(IanAnalyzer(self.options.lang, kb, *self._complete_files(False), report=report), self.path)

    def generator(self, kb: Projects, report: Report) -> Generator:
        return EugeneGenerator(self.options.lang, kb, *self._complete_files(True), report=report)

    def rules(self, engine: Knowledge) -> list[RuleFacts]:
        assert isinstance(engine, Pipeline)
        return [
            RuleFacts(f"{os.path.basename(r.position.path)}:{r.position.line}", r.written, r.written, r.position)
            for r in engine.grammar.index.rules
        ]

    def writer_for(self, source: Setup) -> str | None:
        return "EUGENE" if source == self else None

    def example_files(self, generation: bool) -> list[Path]:
        return [path for path in serving(self.path, DIRECTIONS[generation]) if path.suffix.lower() == ".unl"]

    def affected(self, path: Path, folder: Path, current: Setup) -> list[bool]:
        return self.directions(()) if self.path == path.parent else []

    def how_to_add_examples(self) -> str:
        return "these T-rules load, but have no examples; they go in a .unl file beside them"

    def why_not(self, engine: Knowledge, run: Callable[[Tracer], object], text: str, rule: str) -> list[str]:
        return why_not(engine, run, text, rule)


class Ian(Notation):
    dialect = "ian"

    def claim(self, paths: list[Path]) -> dict[Path, str]:
        return companions(paths, kind_of) | {path: "trules" for path in paths if kind_of(path)}

    def setups(self, folder: Path, paths: list[Path], options: Options) -> list[Setup]:
        homes = dict.fromkeys(path.parent for path in paths if kind_of(path) == "t_rules")
        return [IanSetup(home.relative_to(folder).as_posix(), home) for home in homes]

    def named(self, options: Options) -> Setup | None:
        files = options.files
        return IanSetup(".", options=options) if files.dictionary and files.t_rules and not files.hermeto else None

    def check(self, paths: list[Path], alone: set[Path], options: Options, report: Report) -> None:
        given = options.files
        if given.t_rules or given.d_rules or (given.dictionary and not (alone or given.hermeto)):
            attempt(report, check_trules, given, report)
        grammars: list[GrammarFiles] = []
        for path in paths:
            if not (kind := kind_of(path)):
                attempt(report, check_companion, path, report)
            elif path in alone:
                grammars.append(GrammarFiles(dictionary=given.dictionary, **{kind: path}))
            else:  # with the files beside it
                grammars += [folder_files(path.parent, direction) for direction in DIRECTIONS]
        for files in dict.fromkeys(grammars):
            attempt(report, check_trules, files, report)


NOTATION = Ian()
