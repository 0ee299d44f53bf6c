"""The page's routes for files: listing, checking, saving and testing them, and dictionaries as tables."""

from __future__ import annotations

from dataclasses import asdict, replace
from pathlib import Path

from flask import Blueprint

from kbmt.authoring.checking.drafts import diagnose
from kbmt.authoring.editing import entries, symbols
from kbmt.authoring.editing.workspace import MAX_FILE
from kbmt.base import folders
from kbmt.base.characters import fold
from kbmt.base.errors import KbmtError
from kbmt.base.projects import locate
from kbmt.lexicon.entry import Entry
from kbmt.lexicon.lexicon import WORDNET
from kbmt.lexicon.lines import is_comment, parse_entry
from kbmt.notations.registry import owner_of
from kbmt.workbench.bench import Bench, Data, field, route

MAX_ROWS, MAX_SHOWN = 200, 100  # of a table; problems, failed examples and completions
OWN_WORDS = "words.dic"

routes = Blueprint("editing", __name__, url_prefix="/ui")


def _draft(bench: Bench, data: Data) -> tuple[Path, str]:
    return bench.workspace.path_of(field(data, "name", str)), field(data, "text", str, limit=MAX_FILE)


@route(routes, "/project")
def project(bench: Bench, data: Data) -> Data:
    workspace, setups = bench.workspace, bench.setups
    languages = sorted({name for generation in (False, True) for name in folders.languages(setups.layers, generation)})
    analysing = [setup for setup in setups.all() if False in setup.directions(setups.kb)]
    return {
        "name": workspace.folder.name,
        "setups": [{"id": setup.id, "label": setup.label} for setup in analysing],
        "languages": languages,
        "files": [{"name": workspace.name_of(path), "syntax": syntax} for path, syntax in workspace.files().items()],
        "builtIn": list(map(workspace.name_of, workspace.built_in_files())),
    }


@route(routes, "/file")
def file(bench: Bench, data: Data) -> Data:
    return asdict(bench.workspace.read(field(data, "name", str)))


@route(routes, "/save", writes=True)
def save(bench: Bench, data: Data) -> Data:
    text = field(data, "text", str, limit=MAX_FILE)
    return {"version": bench.workspace.save(field(data, "name", str), text, field(data, "version", str))}


@route(routes, "/copy")
def copy(bench: Bench, data: Data) -> Data:
    draft = field(data, "draft", str) if "draft" in data else None
    found, line = bench.workspace.with_copy(field(data, "name", str), field(data, "line", int), draft)
    return asdict(found) | {"line": line}


@route(routes, "/check")
def check(bench: Bench, data: Data) -> Data:
    path, text = _draft(bench, data)
    found, owner = diagnose(path, text), owner_of(path)
    if owner and (misplaced := owner.misplaced(path)):
        found.insert(0, misplaced)
    return {"problems": list(map(bench.problem, found[:MAX_SHOWN]))}


@route(routes, "/symbol")
def symbol(bench: Bench, data: Data) -> Data:
    found = symbols.symbol_at(*_draft(bench, data), max(0, field(data, "offset", int)))
    place = found and found.position and bench.place(found.position.path, found.position.line)
    return {"name": found.name, "help": found.help, "place": place} if found else {}


@route(routes, "/examples")
def examples(bench: Bench, data: Data) -> Data:
    path, setup = bench.workspace.path_of(field(data, "name", str)), bench.setups.named(field(data, "setup", str))
    outcomes = bench.setups.examples_for(path, setup).outcomes
    failed = [
        {"text": o.text, "lost": o.lost, "gained": o.gained, "notes": list(map(bench.relative, o.notes))}
        | {"place": bench.place(o.position.path, o.position.line)}
        for o in outcomes
        if not o.passed
    ]
    return {"passed": len(outcomes) - len(failed), "failed": len(failed), "failures": failed[:MAX_SHOWN]}


def _row(bench: Bench, entry: Entry, versions: dict[str, str]) -> Data:
    place = bench.place(entry.path, entry.line) if entry.line else None
    return {"cells": entries.cells_of(entry), "place": place, "version": versions.get(entry.path)}


def _from_wordnet(bench: Bench, query: str) -> list[Entry]:
    """The senses of a word in any form, or the one with a UW."""
    analyzer = bench.setups.analyzer(bench.setups.named(WORDNET.parent.name))
    lexicon = analyzer._lexicon
    keys = dict.fromkeys([fold(query), *(fold(reading.lemma) for reading in analyzer._readings(query))])
    found = [e for key in keys for e in lexicon.wordnet.entries(key)] or list(
        filter(None, [lexicon.wordnet_entry(query)])
    )
    return [replace(one, gloss=lexicon.concepts.synset(one.concept)[2]) for one in found]


@route(routes, "/entries")
def table(bench: Bench, data: Data) -> Data:
    """Of one file, or of all the layers of a language. Only a row with a `version` can be changed."""
    workspace, query = bench.workspace, " ".join(field(data, "query", str, "", 200).split())
    scope, beneath, found = field(data, "scope", str), list[Path](), list[Entry]()
    if "." in scope:
        own = [home := workspace.path_of(scope, writing=True)]
    else:
        home = workspace.path_of(f"dictionaries/{scope}/{OWN_WORDS}", writing=True)
        own = folders.dictionary_files(workspace.folder, scope)
        beneath = [path for path in folders.dictionary_files(folders.BUILT_IN, scope) if path not in own and query]
    own = [path for path in own if path.resolve().is_relative_to(workspace.folder)]
    versions = {str(path): workspace.version(path) for path in (*own, home)}
    found += entries.matching(own + beneath, query)
    if scope == WORDNET.parent.name and query:
        found += _from_wordnet(bench, query)
    found.sort(key=lambda entry: (entry.key != fold(query), not entry.key.startswith(fold(query))) if query else ())
    rows = [_row(bench, entry, versions) for entry in found[:MAX_ROWS]]
    return {
        "rows": rows,
        "count": len(found),
        "home": {"name": workspace.name_of(home), "version": versions[str(home)]},
    }


def _style(path: Path, lines: list[str]) -> tuple[str, str]:
    """The language code and the dialect in which a file's entries are written."""
    first = next(entries.matching([path], "["), None) if any(not is_comment(line) for line in lines) else None
    owner, home = owner_of(path), locate(path)[1] or ""
    language = (first and first.language) or (home if len(home) in (2, 3) else "")
    return language, owner.dialect if owner else "kbmt"


@route(routes, "/entry", writes=True)
def entry(bench: Bench, data: Data) -> Data:
    """Changes the entry on a line, or with no cells deletes it. Line 0 is a new one."""
    found, number = bench.workspace.read(field(data, "name", str)), field(data, "line", int, 0)
    path, lines, cells = (
        bench.workspace.path_of(found.name),
        found.text.split("\n")[:-1],
        field(data, "cells", dict, {}),
    )
    stale = found.version != (version := field(data, "version", str))
    if found.syntax != "dictionary" or not (stale or 0 <= number <= len(lines)):
        raise KbmtError(f"{found.name} has no such entry")
    language, dialect = _style(path, lines)
    if number and not stale:
        language = parse_entry(lines[number - 1]).language or language
    new = (
        [entries.line_of({name: field(cells, name, str, "") for name in entries.COLUMNS}, language, dialect)]
        if cells
        else []
    )
    at = slice(number - 1, number) if number else slice(len(lines), None)
    lines[at] = new
    text = "".join(line + "\n" for line in lines)
    bench.workspace.save(found.name, text, version if number else found.version)  # an addition overwrites nothing
    changed = [
        error for error in diagnose(path, text) if new and error.position and error.position.line == at.start + 1
    ]
    return {"problems": list(map(bench.problem, changed))}
