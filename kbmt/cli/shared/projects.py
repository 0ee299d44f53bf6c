"""The project that a command works with."""

from __future__ import annotations

from pathlib import Path

import click

from kbmt.analysis.analyzer import Analyzer
from kbmt.base import folders
from kbmt.base.errors import Report, fail
from kbmt.base.folders import BUILT_IN
from kbmt.base.projects import is_project
from kbmt.notations.loading import load_analyzer
from kbmt.notations.shared.files import NO_FILES, GrammarFiles


def current_project() -> Path:
    """The current folder if it is a project or holds another system's grammar, and otherwise the built-in one."""
    from kbmt.notations.registry import claims

    claimed = claims(folders.files_in(Path())).items()
    return Path() if is_project(Path()) or any(own for one, own in claimed if not one.takes_the_rest) else BUILT_IN


def hint_at_project(projects: tuple[str, ...]) -> None:
    if not projects and is_project(Path()) and Path().resolve() != BUILT_IN:
        click.echo("kbmt: this folder is a project; to use it, add --kb .", err=True)


def analyzer_for(
    language: str | None, projects: tuple[str, ...], grammar: GrammarFiles = NO_FILES, report: Report = fail
) -> Analyzer:
    if not grammar:
        hint_at_project(projects)
    return load_analyzer(language, projects, grammar, report)
