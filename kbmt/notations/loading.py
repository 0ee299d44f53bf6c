"""Loading the analyser or the generator that a user's options name."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kbmt.analysis.analyzer import Analyzer
from kbmt.base.errors import KbmtError, Report
from kbmt.base.folders import DEFAULT_LANGUAGE
from kbmt.notations.shared.files import GrammarFiles, Paths, paths_of

if TYPE_CHECKING:  # a run with no grammar's files starts sooner for not importing the notations
    from kbmt.generation.generator import Generator
    from kbmt.notations.protocol import Setup


def setup_for(lang: str | None, files: GrammarFiles) -> Setup:
    from kbmt.notations.protocol import Options
    from kbmt.notations.registry import setup_named

    return setup_named(Options(lang=lang, files=files))


def load_analyzer(lang: str | None, kb: Paths, files: GrammarFiles, report: Report) -> Analyzer:
    """With no language, it is that of the grammar's dictionary. `report` gets what a run can go on without."""
    if not files:
        return Analyzer(lang or DEFAULT_LANGUAGE, kb)
    loaded = setup_for(lang, files).load(paths_of(kb), report)
    for warning in loaded.warnings():
        report(warning)
    return loaded.analyzer


def load_generator(lang: str | None, kb: Paths, files: GrammarFiles, report: Report) -> Generator:
    if files:
        return setup_for(lang, files).generator(paths_of(kb), report)
    from kbmt.generation.generator import Generator

    if not lang:
        raise KbmtError("name the language to write, with --to")
    return Generator(lang, kb)
