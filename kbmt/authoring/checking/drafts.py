"""The mistakes in a text that is not saved yet."""

from __future__ import annotations

from pathlib import Path

from kbmt.authoring.checking.files import check
from kbmt.base import projects
from kbmt.base.drafts import reading
from kbmt.base.errors import KbmtError, Position, Report, attempt
from kbmt.base.files import read_source
from kbmt.notations.protocol import Options
from kbmt.notations.registry import owner_of, syntax_of
from kbmt.unl.inventory import load_inventory
from kbmt.unl.reader import read_document
from kbmt.unl.validation import problems


def _check_document(path: Path, report: Report) -> None:
    inventory = load_inventory(projects.layers_around(path))
    for passage in read_document(read_source(path)):
        if passage.error:
            report(passage.error)
        elif passage.span and passage.graph.complete:
            for problem in problems(passage.graph, inventory):
                report(KbmtError(problem, passage.place_of(problem)))


def _check(path: Path, errors: list[KbmtError]) -> None:
    """UNL that is in no project, and beside no grammar, is a document and not a file of examples."""
    if not (owner := owner_of(path)):
        return
    if syntax_of(path) == "unl" and owner.takes_the_rest and not projects.locate(path)[0]:
        _check_document(path, errors.append)
    else:
        errors += check([path], Options(), alone=False)[0]


def _errors(path: Path) -> dict[tuple[str, str], KbmtError]:
    errors: list[KbmtError] = []
    attempt(errors.append, _check, path, errors)
    return {(str(error.position or path), error.message): error for error in errors}


def diagnose(path: Path, text: str) -> list[KbmtError]:
    """What `kbmt check` would say of the file if it held this text, and what that would break elsewhere."""
    with reading({path: text}):
        found = _errors(path)
    own = [e for e in found.values() if not e.position or Path(e.position.path).resolve() == path.resolve()]
    known = _errors(path) if len(own) < len(found) else {}
    caused = [(key, error) for key, error in found.items() if error not in own and key not in known]
    return own + [KbmtError(f"{place}: {message}", Position(str(path), 1)) for (place, message), _ in caused]
