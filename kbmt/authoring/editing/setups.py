"""The grammars that a folder offers, kept loaded. While a file is broken, the last good version runs."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from kbmt.analysis.analyzer import Analyzer
from kbmt.authoring.checking.inference import is_inference
from kbmt.authoring.editing.workspace import Workspace
from kbmt.authoring.testing.inference import run_inference
from kbmt.base import folders, projects
from kbmt.base.drafts import drafted, reading
from kbmt.base.errors import KbmtError, Report
from kbmt.generation.generator import Generator
from kbmt.notations.protocol import Engines, Loaded, Options, Setup
from kbmt.notations.registry import setup_named, setups_in
from kbmt.notations.shared.outcomes import Run


@dataclass
class _Kept:
    """`faults` keep the files as they are from running. `flaws` counts the lines that `engine` runs without."""

    stamp: object
    engine: Any
    flaws: int = 0
    faults: list[KbmtError] = field(default_factory=list)
    whole: bool = True  # no file and no line was left out
    current: bool = True  # it was loaded from all the files as they are now


def _stamp(paths: list[Path]) -> object:
    found = ((path, os.stat(path)) for path in paths if path.exists())
    return [(path, status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino) for path, status in found]


@dataclass
class _SoundEngines(Engines):
    """Those that are loaded already, unless their files have faults. `instead` stands in for some."""

    setups: Setups
    instead: dict[Setup, Loaded]
    quick = True

    def loaded(self, setup: Setup) -> Loaded:
        if setup in self.instead:
            return self.instead[setup]
        for fault in self.setups.faults(setup):
            raise fault
        return self.setups.loaded(setup)

    def generator(self, setup: Setup) -> Generator:
        for fault in self.setups.faults(setup, generation=True):
            raise fault
        return self.setups.generator(setup)


class Setups:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._kept: dict[tuple[Setup, bool], _Kept] = {}

    @property
    def kb(self) -> tuple[str, ...]:
        folder = self.workspace.folder
        laid = projects.is_project(folder) or any(drafted(folder / part) for part in folders.PARTS)
        return (str(folder),) if laid else ()

    @property
    def layers(self) -> list[Path]:
        return folders.layers(self.kb)

    def all(self) -> list[Setup]:
        """The one that the folder is most likely meant for comes first."""
        folder = self.workspace.folder
        found = setups_in(folder, list(self.workspace.files()), Options(self.kb))
        return sorted(found, key=lambda setup: not setup.belongs_to(folder))

    def named(self, name: str, generation: bool = False) -> Setup:
        """By its id. That of a language is its code, which spares a search of the folder."""
        if ":" not in name:
            folders.require_language(self.layers, name, generation)
            return setup_named(Options(lang=name))
        for setup in (setup for setup in self.all() if setup.id == name):
            return setup
        raise KbmtError(f"the folder has no grammar {name}")

    def writers(self, source: Setup) -> dict[str, Setup]:
        """Those that can put the graphs of `source` into words, by what their sentences are called."""
        languages = [self.named(name, True) for name in folders.languages(self.layers, generation=True)]
        able = [source, *languages] if source not in languages and True in source.directions(self.kb) else languages
        return {name: setup for setup in able if (name := setup.writer_for(source))}

    def _load(self, setup: Setup, generation: bool, report: Report) -> Loaded | Generator:
        if generation:
            return setup.generator(self.kb, report)
        loaded = setup.load(self.kb, report)
        loaded.prepare()
        return loaded

    def _reload(self, setup: Setup, generation: bool, old: _Kept | None, stamp: object) -> _Kept:
        """With no good version to go back to, it runs without the files that are broken."""
        faults: list[KbmtError] = []
        left_out: dict[Path, str] = {}
        while True:
            flaws: list[KbmtError] = []
            try:
                with reading(left_out):
                    engine = self._load(setup, generation, flaws.append)
            except KbmtError as error:
                path = Path(error.position.path if error.position else "")
                faults.append(error)
                if old:
                    return replace(old, stamp=stamp, faults=faults, current=False)
                if not setup.runs_without_files or path in left_out or not path.is_relative_to(self.workspace.folder):
                    raise faults[0] from None
                left_out[path] = ""
                continue
            if old and len(flaws) > old.flaws:
                return replace(old, stamp=stamp, faults=flaws, current=False)
            return _Kept(stamp, engine, len(flaws), faults + flaws, not (faults or flaws), not faults)

    def _current(self, setup: Setup, generation: bool) -> _Kept:
        watched = setup.watched(self.workspace.folder, generation)
        old = self._kept.get((setup, generation))
        stamp = _stamp(list(self.workspace.files()) if watched is None else watched)
        if not old or old.stamp != stamp:
            self._kept[setup, generation] = self._reload(setup, generation, old, stamp)
        return self._kept[setup, generation]

    def loaded(self, setup: Setup) -> Loaded:
        loaded: Loaded = self._current(setup, False).engine
        return loaded

    def analyzer(self, setup: Setup) -> Analyzer:
        return self.loaded(setup).analyzer

    def generator(self, setup: Setup) -> Generator:
        generator: Generator = self._current(setup, True).engine
        return generator

    def faults(self, setup: Setup, generation: bool = False) -> list[KbmtError]:
        return self._current(setup, generation).faults

    def runs_whole(self, setup: Setup) -> bool:
        return self._current(setup, False).whole

    def is_current(self, setup: Setup) -> bool:
        return self._current(setup, False).current

    def examples(self, setup: Setup, loaded: Loaded | None = None) -> Run:
        """Those of analysis. `loaded` stands in for the one that is kept."""
        run = Run()
        setup.test(False, _SoundEngines(self.kb, self, {setup: loaded} if loaded else {}), run)
        return run

    def examples_for(self, path: Path, current: Setup) -> Run:
        """Those that a change to this file bears on most. `kbmt test` runs them all."""
        run, engines = Run(), _SoundEngines(self.kb, self, {})
        if is_inference(path):
            run_inference(self.layers, run)
            return run
        for setup in self.all():
            for generation in setup.affected(path, self.workspace.folder, current):
                if generation in setup.directions(self.kb):
                    setup.test(generation, engines, run)
        return run
