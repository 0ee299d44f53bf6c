"""What the routes share: the project, the reading of a request, and the way that places are written."""

from __future__ import annotations

import re
import secrets
import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from flask import Blueprint, abort, current_app, request

from kbmt.authoring.editing.setups import Setups
from kbmt.authoring.editing.workspace import BUILT_IN, Workspace
from kbmt.base import folders
from kbmt.base.errors import KbmtError, Position

TOKEN = "X-Kbmt-Token"

Data = dict[str, Any]
Value = TypeVar("Value")
_KINDS = {str: "a string", int: "a whole number", bool: "true or false", list: "a list", dict: "an object"}


def field(data: object, name: str, kind: type[Value], default: Value | None = None, limit: int | None = None) -> Value:
    """A member of a request. `limit` is the length of a string or a list."""
    if not isinstance(data, dict):
        raise KbmtError("expected a JSON object")
    value = default if data.get(name) is None else data[name]
    if type(value) is not kind:
        raise KbmtError(f"{name} must be {_KINDS[kind]}")
    found: Any = value.encode(errors="replace").decode() if isinstance(value, str) else value
    if limit is not None and len(found) > limit:
        raise KbmtError(f"{name} may have at most {limit:,} {'characters' if kind is str else 'items'} here")
    checked: Value = found
    return checked


class Bench:
    """No tab has any state here, so any number can work at once."""

    def __init__(self, workspace: Workspace, token: str) -> None:
        self.workspace, self.setups, self._token = workspace, Setups(workspace), token
        self.lock = threading.Lock()  # the engine runs one sentence at a time, and a save is checked and made in one go
        self._cited = re.compile(
            rf"(?:{re.escape(str(workspace.folder))}/([^():\n]+?)|((?:knowledge_base|dictionaries)/[^\s():]+)):(\d+)"
        )

    def require_token(self) -> None:
        if not secrets.compare_digest(request.headers.get(TOKEN, "").encode(), self._token.encode()):
            abort(401, "saving needs the token in the address that kbmt serve printed")

    def place(self, path: str | None, line: int | None) -> Data | None:
        return {"name": self.workspace.name_of(path), "line": line or 1} if path else None

    def relative(self, text: str) -> str:
        return folders.shown(text.replace(f"{self.workspace.folder}/", ""))

    def problem(self, error: KbmtError) -> Data:
        at = error.position or Position("")
        return {
            "message": self.relative(error.message),
            **(self.place(at.path, at.line) or {}),
            "column": at.column or 1,
        }

    def linked(self, line: str) -> list[str | Data]:
        """A line of an explanation as its text and the places that it cites."""
        pieces: list[str | Data] = []
        line, at = folders.shown(line), 0
        for found in self._cited.finditer(line):
            name = found[1] or (BUILT_IN if self.workspace.folder != folders.BUILT_IN else "") + found[2]
            pieces += [line[at : found.start()], {"name": name, "line": int(found[3])}]
            at = found.end()
        return [*pieces, line[at:]]


Route = Callable[[Bench, Data], Data]


def route(routes: Blueprint, path: str, writes: bool = False) -> Callable[[Route], Route]:
    """Every route takes a JSON object and gives one."""

    def register(work: Route) -> Route:
        @wraps(work)
        def view() -> Data:
            bench: Bench = current_app.extensions["kbmt"]
            if writes:
                bench.require_token()
            if not request.is_json:
                abort(415, "send JSON, with Content-Type: application/json")
            try:
                data = request.get_json(silent=True)
            except RecursionError:
                data = None
            if not isinstance(data, dict):
                raise KbmtError("the body must be a JSON object")
            with bench.lock, bench.workspace.reading():
                return work(bench, data)

        routes.post(path)(view)
        return work

    return register
