"""Which notation a file is in, and the mistakes in a text that is not saved yet."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from kbmt.authoring import project
from kbmt.authoring.check import check
from kbmt.authoring.check_charts import SUFFIX, is_named_configuration
from kbmt.authoring.check_trules import DIRECTIONS, check_trules, folder_files, kind_of
from kbmt.authoring.grammar_examples import holds_grammars
from kbmt.chart.hupars import AXIOM
from kbmt.generation.profile import PROFILE, load_profile
from kbmt.loading import DEFAULT_LANGUAGE, NO_FILES
from kbmt.source import KbmtError, Position, Report, attempt, read_source, reading
from kbmt.unl.inventory import load_inventory
from kbmt.unl.reader import read_document
from kbmt.unl.validation import problems

_BY_SUFFIX = {".rules": "rules", ".dic": "dictionary", ".unl": "unl", SUFFIX: "hermeto", ".txt": "text"}


def configurations(folder: Path) -> dict[str, Path]:
    """The HUpars configurations of a folder, under their own names and those of their files, in lower case."""
    found: dict[str, Path] = {}
    for path in sorted(folder.glob("[Kk][Oo][Nn][Ff].*")):
        with suppress(KbmtError):
            for name in (path.name, *read_source(path).text.split("\n")[:6]):
                found.setdefault(name.strip().lower(), path)
    return found


def notation_of(path: Path, configured: dict[str, Path] | None = None) -> str | None:
    """rules, dictionary, unl, hermeto, trules, hupars or text. None for a file that kbmt does not read."""
    if kind_of(path):
        return "trules"
    if path.name == PROFILE:
        return "text"
    if path.name.lower() in (configurations(path.parent) if configured is None else configured):
        return "hupars"
    return "hupars" if is_named_configuration(path) else _BY_SUFFIX.get(path.suffix.lower())


def _check_document(path: Path, report: Report) -> None:
    inventory = load_inventory(project.layers_around(path))
    foreign = holds_grammars(path.parent)  # which may have relations and attributes of their own
    for passage in read_document(read_source(path)):
        if passage.error:
            report(passage.error)
        elif passage.span and passage.graph.complete and not foreign:
            for problem in problems(passage.graph, inventory):
                report(KbmtError(problem, passage.place_of(problem)))


def _check(path: Path, errors: list[KbmtError]) -> None:
    notation, (folder, language) = notation_of(path), project.locate(path)
    if notation == "trules":
        for direction in DIRECTIONS:
            check_trules(folder_files(path.parent, direction), errors.append)
    elif notation == "unl" and not folder:
        _check_document(path, errors.append)
    elif path.name == PROFILE and language:
        load_profile(project.layers_around(path), language)
    elif notation not in (None, "text"):
        target = configurations(path.parent).get(path.name.lower(), path) if notation == "hupars" else path
        errors += check([target], (), DEFAULT_LANGUAGE, NO_FILES, AXIOM)[0]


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
