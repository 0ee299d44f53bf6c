"""Finding every problem in some files and folders in one run."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from kbmt.authoring.checking.inference import check_inference, is_inference
from kbmt.base import folders, projects
from kbmt.base.drafts import draft_of
from kbmt.base.errors import KbmtError, Position, attempt, file_errors
from kbmt.base.outside import concealed
from kbmt.notations.protocol import Notation, Options
from kbmt.notations.registry import claims, notations
from kbmt.notations.shared.files import every_path

Claims = dict[Notation, list[Path]]


def _claim_file(path: Path) -> Claims:
    owners = [notation for notation, own in claims([path]).items() if own]
    for owner in owners or (notation for notation in notations() if notation.recognises(path)):
        return {owner: [path]}
    raise KbmtError(
        "only folders, HUpars configurations and .rules, .dic, .unl, .hermeto, .trules and .drules files can be checked;"
        " name other T-rules with --t-rules",
        Position(str(path)),
    )


def _claim_folder(folder: Path) -> Claims:
    """Outside the two parts of a project, only the grammars of other systems count."""
    is_project = projects.is_project(folder)

    def counts(notation: Notation, path: Path) -> bool:
        return not (is_project and notation.takes_the_rest) or path.relative_to(folder).parts[0] in folders.PARTS

    found = claims(projects.contents(folder))
    return {notation: [path for path in own if counts(notation, path)] for notation, own in found.items()}


def _claim(paths: Sequence[Path]) -> Claims:
    found: Claims = {notation: [] for notation in notations()}
    for path in paths:
        with file_errors(path, "check this"):
            if draft_of(path) is None:
                path.stat()
        for notation, own in (_claim_folder(path) if path.is_dir() else _claim_file(path)).items():
            found[notation] += own
    return {notation: list(dict.fromkeys(own)) for notation, own in found.items()}


def check(paths: Sequence[Path], options: Options, alone: bool = True) -> tuple[list[KbmtError], int]:
    """The problems, in the order of the files, and the number of files that were checked.

    Unless `alone`, a file of a grammar is checked with the files beside it.
    """
    errors: list[KbmtError] = []
    claimed = _claim(paths)
    for notation, own in claimed.items():
        files = [path for path in own if not is_inference(path)]
        attempt(errors.append, notation.check, files, set(paths if alone else ()), options, errors.append)
    every = [path for own in claimed.values() for path in own]
    for folder in dict.fromkeys(projects.locate(path)[0] for path in every if is_inference(path)):
        attempt(errors.append, check_inference, folders.layers([*options.kb, *filter(None, [folder])]), errors.append)
    named = [*paths, *every_path(options.files), *map(Path, options.kb), folders.BUILT_IN]
    named += [projects.locate(path)[0] or path.parent for path in named if not path.is_dir()]
    shown = (concealed(error, named) for error in errors)
    unique = {(error.position, error.message): error for error in shown}.values()
    places = [(error.position or Position(""), error) for error in unique]
    ordered = sorted(places, key=lambda pair: (pair[0].path, pair[0].line, pair[0].column))
    return [error for _, error in ordered], len({*every, *every_path(options.files)})
