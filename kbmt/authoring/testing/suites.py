"""Choosing the examples to run: those of a folder, or those that a user named for a grammar."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from kbmt.authoring.testing.inference import run_inference
from kbmt.base import folders, projects
from kbmt.base.errors import KbmtError
from kbmt.notations.protocol import Engines, Options
from kbmt.notations.registry import setup_named, setups_in
from kbmt.notations.shared.outcomes import Run


def run_files(examples: Path, options: Options, generation: bool) -> Run:
    """Of the grammar that `options` name. `examples` is a UNL file, or a folder of them."""
    run = Run()
    setup_named(options).test(generation, Engines(options.kb), run, folders.files(examples, ".unl") or [examples])
    return run


def holds_grammars(folder: Path) -> bool:
    return any(setup.belongs_to(folder) for setup in setups_in(folder, projects.contents(folder), Options()))


def run_folder(folder: Path, options: Options, quick: bool = False) -> Run:
    """Of every grammar that the folder has files for, in any notation. It may be a project as well.

    If `quick`, only its own examples are traced, so which rules are idle is not known.
    """
    run, is_project = Run(), projects.is_project(folder)
    if is_project or not holds_grammars(folder):  # if it is neither, loading it says what a project holds
        options = replace(options, kb=(*options.kb, str(folder)))
    engines = Engines(options.kb)
    engines.quick = quick
    for setup in setups_in(folder, projects.contents(folder), options):
        for generation in setup.directions(options.kb) if setup.belongs_to(folder) else ():
            setup.test(generation, engines, run)
    if folders.reasoning_files(folder):
        run_inference(folders.layers(options.kb), run)
    if run.untested and not (run.outcomes or is_project):
        raise KbmtError(f"there are no examples here: {run.untested[0].message}", run.untested[0].position)
    return run
