"""The language server: the checks and the help of `authoring`, for any editor."""

from __future__ import annotations

import asyncio
import re
from contextlib import AbstractContextManager
from importlib.metadata import version
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path
from pygls.workspace import TextDocument

from kbmt.authoring.checking.drafts import diagnose
from kbmt.authoring.editing import symbols
from kbmt.base.drafts import reading
from kbmt.base.errors import Advice, KbmtError, Position
from kbmt.notations.registry import syntax_of

PAUSE = 0.3  # seconds without typing, before a check
_KINDS = {
    "function": types.CompletionItemKind.Function,
    "rule": types.CompletionItemKind.Method,
    "set": types.CompletionItemKind.Constant,
    "condition": types.CompletionItemKind.Interface,
    "phase": types.CompletionItemKind.Module,
    "feature": types.CompletionItemKind.Property,
    "evidence": types.CompletionItemKind.Method,
    "table": types.CompletionItemKind.Struct,
    "level": types.CompletionItemKind.Unit,
    "case": types.CompletionItemKind.Field,
    "keyword": types.CompletionItemKind.Keyword,
}
_LINE_END = re.compile(r"\r\n?|\n")

server = LanguageServer("kbmt", version("kbmt"))


def _open_files() -> dict[Path, TextDocument]:
    found = ((to_fs_path(uri), document) for uri, document in server.workspace.text_documents.items())
    return {Path(path): document for path, document in found if path and syntax_of(Path(path))}


def _unsaved() -> AbstractContextManager[None]:
    return reading({path: document.source for path, document in _open_files().items()})


def _range(line: int, text: str, start: int, end: int) -> types.Range:
    """Of some characters of a line, in the units that the editor counts in."""
    units = server.workspace.position_codec.client_num_units
    return types.Range(types.Position(line, units(text[:start])), types.Position(line, units(text[:end])))


def _word_range(at: Position) -> types.Range:
    start = max(0, at.column - 1)
    word = re.match(r"\(?[^\s(),]+|.?" if at.column else ".*", at.text[start:])
    return _range(max(0, at.line - 1), at.text, start, start + (word.end() if word else 0))


def _diagnostic(error: KbmtError) -> types.Diagnostic:
    severity = types.DiagnosticSeverity.Information if isinstance(error, Advice) else types.DiagnosticSeverity.Error
    return types.Diagnostic(_word_range(error.position or Position("")), error.message, severity, source="kbmt")


def _check(uris: list[str] | None) -> None:
    with _unsaved():
        for path, document in _open_files().items():
            if uris is None or document.uri in uris:
                found = list(map(_diagnostic, diagnose(path, document.source)))
                server.text_document_publish_diagnostics(
                    types.PublishDiagnosticsParams(document.uri, found, document.version)
                )


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def opened(parameters: types.DidOpenTextDocumentParams) -> None:
    _check([parameters.text_document.uri])


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
async def changed(parameters: types.DidChangeTextDocumentParams) -> None:
    document = server.workspace.get_text_document(parameters.text_document.uri)
    await asyncio.sleep(PAUSE)
    if document.version == parameters.text_document.version:
        _check([document.uri])


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def saved(parameters: types.DidSaveTextDocumentParams) -> None:
    """Another open file may use what this one defines."""
    _check(None)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def closed(parameters: types.DidCloseTextDocumentParams) -> None:
    server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(parameters.text_document.uri, []))


def _cursor(uri: str, position: types.Position) -> tuple[Path, str, int] | None:
    """A rule file, its text and the offset in it."""
    path = Path(to_fs_path(uri) or "")
    if syntax_of(path) != "rules":
        return None
    lines = _LINE_END.split(server.workspace.get_text_document(uri).source)
    at = server.workspace.position_codec.position_from_client_units([line + "\n" for line in lines], position)
    return path, "\n".join(lines), sum(len(line) + 1 for line in lines[: at.line]) + at.character


def _symbol(uri: str, position: types.Position) -> symbols.Symbol | None:
    with _unsaved():
        return symbols.symbol_at(*cursor) if (cursor := _cursor(uri, position)) else None


@server.feature(types.TEXT_DOCUMENT_HOVER)
def hover(parameters: types.HoverParams) -> types.Hover | None:
    symbol = _symbol(parameters.text_document.uri, parameters.position)
    return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, symbol.help)) if symbol and symbol.help else None


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
def definition(parameters: types.DefinitionParams) -> types.Location | None:
    symbol = _symbol(parameters.text_document.uri, parameters.position)
    at = symbol.position if symbol else None
    return types.Location(Path(at.path).absolute().as_uri(), _word_range(at)) if at else None


@server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["(", "#", "$", "@"]))
def completion(parameters: types.CompletionParams) -> list[types.CompletionItem]:
    if not (cursor := _cursor(parameters.text_document.uri, parameters.position)):
        return []
    with _unsaved():
        start, found = symbols.completions(*cursor)
    _, text, offset = cursor
    line = text[text.rfind("\n", 0, offset) + 1 : offset]
    replaced = _range(parameters.position.line, line, len(line) - (offset - start), len(line))
    return [
        types.CompletionItem(
            s.name, kind=_KINDS[s.kind], documentation=s.help or None, text_edit=types.TextEdit(replaced, s.name)
        )
        for s in found
    ]
