"""The grammars that a folder offers, kept loaded. While a file is broken, the last good version runs."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from kbmt import folders
from kbmt.analysis.analyzer import Analyzer
from kbmt.authoring import grammar_examples, project
from kbmt.authoring.check_charts import is_named_configuration
from kbmt.authoring.check_trules import DIRECTIONS, folder_files, kind_of
from kbmt.authoring.examples import GenerationTester, Tester, own_files
from kbmt.authoring.outcomes import Run
from kbmt.authoring.stories import run_stories
from kbmt.authoring.workspace import Workspace
from kbmt.chart import hupars
from kbmt.generation.generator import Generator
from kbmt.generation.profile import profile_file
from kbmt.loading import DEFAULT_LANGUAGE, NO_FILES, GrammarFiles, load_analyzer, load_generator
from kbmt.source import KbmtError, Report, drafted, fail, reading

NATIVE, IAN, HERMETO, HUPARS = "rules", "ian", "hermeto", "hupars"


@dataclass(frozen=True)
class Setup:
    """A language of the native rules, or the `path` of another system's grammar. Its id is `en`, or `ian:folder`."""

    kind: str
    name: str
    path: Path = Path()

    @property
    def id(self) -> str:
        return self.name if self.kind == NATIVE else f"{self.kind}:{self.name}"

    def grammar(self, generation: bool = False) -> GrammarFiles:
        if self.kind == IAN:
            return folder_files(self.path, DIRECTIONS[generation])
        return GrammarFiles(hermeto=self.path) if self.kind == HERMETO else NO_FILES


@dataclass
class _Loaded:
    """`faults` keep the files as they are from running. `flaws` counts the lines that `engine` runs without."""

    stamp: object
    engine: Any
    flaws: int = 0
    faults: list[KbmtError] = field(default_factory=list)
    whole: bool = True  # no file and no line was left out


def _stamp(paths: list[Path]) -> object:
    found = ((path, os.stat(path)) for path in paths if path.exists())
    return [(path, status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino) for path, status in found]


class Setups:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._loaded: dict[tuple[Setup, bool], _Loaded] = {}

    @property
    def kb(self) -> tuple[str, ...]:
        folder = self.workspace.folder
        laid = project.is_project(folder) or any(drafted(folder / part) for part in folders.PARTS)
        return (str(folder),) if laid else ()

    @property
    def layers(self) -> list[Path]:
        return folders.layers(self.kb)

    def languages(self, generation: bool = False) -> list[Setup]:
        return [Setup(NATIVE, language) for language in folders.languages(self.layers, generation)]

    def all(self) -> list[Setup]:
        """The one that the folder is most likely meant for comes first."""
        found, name_of = list[Setup](), self.workspace.name_of
        for path, notation in self.workspace.files().items():
            if kind_of(path) == "t_rules":
                found.append(Setup(IAN, name_of(path.parent), path.parent))
            elif notation == HERMETO or is_named_configuration(path):
                found.append(Setup(notation, name_of(path), path))
        own = project.languages(self.workspace.folder) if self.kb else []
        native = sorted(self.languages(), key=lambda one: (one.name not in own, one.name != DEFAULT_LANGUAGE))
        return list(dict.fromkeys(native + found if self.kb else found + native))

    def named(self, name: str, generation: bool = False) -> Setup:
        if ":" not in name:
            folders.require_language(self.layers, name, generation)
            return Setup(NATIVE, name)
        for setup in (setup for setup in self.all() if setup.id == name):
            return setup
        raise KbmtError(f"the folder has no grammar {name}")

    def _files(self, setup: Setup, generation: bool) -> list[Path]:
        if setup.kind != NATIVE:
            return list(self.workspace.files())
        folder, language = self.workspace.folder, setup.name
        return [
            *folders.rule_files(folder, language, generation),
            *folders.dictionary_files(folder, language),
            *folders.dictionary_files(folder, DEFAULT_LANGUAGE),
            *folders.files(folder / "knowledge_base", ".txt"),
            *[profile_file(folder, language), *folders.memory_files(folder, language)] * generation,
        ]

    def load(self, setup: Setup, generation: bool = False, report: Report = fail) -> Any:
        """An analyser, a generator or a HUpars parser, anew from the files and their drafts."""
        language, files = setup.name if setup.kind == NATIVE else None, setup.grammar(generation)
        if setup.kind == HUPARS:
            return hupars.Parser(setup.path)
        if generation:
            return load_generator(language, self.kb, files, report)
        return load_analyzer(language, self.kb, files, report if setup.kind == IAN else lambda _: None)

    def _reload(self, setup: Setup, generation: bool, old: _Loaded | None, stamp: object) -> _Loaded:
        """With no good version to go back to, it runs without the files that are broken."""
        faults: list[KbmtError] = []
        left_out: dict[Path, str] = {}
        while True:
            flaws: list[KbmtError] = []
            try:
                with reading(left_out):
                    engine = self.load(setup, generation, flaws.append)
                    if setup.kind == NATIVE and not generation:
                        engine._traced  # noqa: B018  (compiled now, while the files are known to be sound)
            except KbmtError as error:
                path = Path(error.position.path if error.position else "")
                faults.append(error)
                if old:
                    return _Loaded(stamp, old.engine, old.flaws, faults, old.whole)
                if setup.kind != NATIVE or path in left_out or not path.is_relative_to(self.workspace.folder):
                    raise faults[0] from None
                left_out[path] = ""
                continue
            if old and len(flaws) > old.flaws:
                return _Loaded(stamp, old.engine, old.flaws, flaws, old.whole)
            return _Loaded(stamp, engine, len(flaws), faults + flaws, not (faults or flaws))

    def _current(self, setup: Setup, generation: bool) -> _Loaded:
        old, stamp = self._loaded.get((setup, generation)), _stamp(self._files(setup, generation))
        if not old or old.stamp != stamp:
            self._loaded[setup, generation] = self._reload(setup, generation, old, stamp)
        return self._loaded[setup, generation]

    def analyzer(self, setup: Setup) -> Analyzer:
        analyzer: Analyzer = self._current(setup, False).engine
        return analyzer

    def generator(self, setup: Setup) -> Generator:
        generator: Generator = self._current(setup, True).engine
        return generator

    def parser(self, setup: Setup) -> hupars.Parser:
        parser: hupars.Parser = self._current(setup, False).engine
        return parser

    def faults(self, setup: Setup, generation: bool = False) -> list[KbmtError]:
        return self._current(setup, generation).faults

    def runs_whole(self, setup: Setup) -> bool:
        return self._current(setup, False).whole

    def _sound(self, setup: Setup, generation: bool) -> Any:
        for error in self.faults(setup, generation):
            raise error
        return self._current(setup, generation).engine

    def examples(self, setup: Setup, analyzer: Analyzer | None = None) -> Run:
        """Those of analysis. `analyzer` stands in for the one that is loaded."""
        run = Run()
        if setup.kind == NATIVE:
            self._run(Tester(analyzer or self._sound(setup, False), setup.name, self._own(setup)), run)
        elif setup.kind == IAN:
            grammar_examples.run_direction(setup.path, DIRECTIONS[0], self.kb, run)
        elif setup.kind == HERMETO and (examples := setup.path.with_suffix(".unl")).is_file():
            grammar_examples.run_files(setup.grammar(), [examples], self.kb, None, run)
        return run

    def _own(self, setup: Setup) -> set[str]:
        return own_files(self.workspace.folder, setup.name)

    def _run(self, tester: Tester, run: Run) -> None:
        tester.quick = True
        tester.run(self.layers, run)

    def examples_for(self, path: Path, current: Setup) -> Run:
        """Those that a change to this file bears on most. `kbmt test` runs them all."""
        run, (folder, home) = Run(), project.locate(path)
        if folder != self.workspace.folder or not home:
            grammars = [one for one in self.all() if path.parent in (one.path, one.path.parent) and one.kind != NATIVE]
            for setup in (one for one in grammars if one.kind != IAN or one.path == path.parent):
                run.outcomes += self.examples(setup).outcomes
                if setup.kind == IAN:
                    grammar_examples.run_direction(setup.path, DIRECTIONS[1], self.kb, run)
        elif home == folders.REASONING:
            run_stories(self.layers, run)
        else:
            languages = project.languages_of(path)
            setup = Setup(NATIVE, current.name if current.name in languages else languages[0])
            says = folders.GENERATION in path.relative_to(folder).parts
            if not says and setup in self.languages():
                run = self.examples(setup)
            if (says or path.suffix.lower() != ".rules") and setup in self.languages(generation=True):
                english = self.analyzer(Setup(NATIVE, DEFAULT_LANGUAGE))
                self._run(GenerationTester(english, self._sound(setup, True), setup.name, self._own(setup)), run)
        return run
