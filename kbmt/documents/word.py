"""Word's .docx files, by python-docx. Their text has a line for each paragraph, and offsets count in that."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO
from zipfile import ZipFile

from kbmt.base.errors import KbmtError, Position
from kbmt.documents.html import raised
from kbmt.documents.pieces import BREAK, ITEM, LINE, Kind, Line, Piece

MAX_UNPACKED = 500_000_000  # bytes, with the pictures
MAX_TEXT = 100_000_000  # bytes of one XML part
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_LINE_END, _BULLET = "\u2028", "• "
_SIGNS = {f"{_W}tab": " ", f"{_W}br": _LINE_END, f"{_W}cr": _LINE_END, f"{_W}noBreakHyphen": "-"}
_UNSEEN = (f"{_W}strike", f"{_W}dstrike", f"{_W}vanish")
_CODE_STYLE = re.compile("code|preformatted|^toc", re.I)
_PASSED_OVER = ("Fallback", "del", "moveFrom", "pPr", "p")  # a paragraph in a text box comes by itself


def _text(element: Any) -> str:
    if element.tag == f"{_W}t":
        return (element.text or "").replace("\n", " ")
    if any(
        flag.get(f"{_W}val") not in ("0", "false") for flag in element.iterfind(f"{_W}rPr/*") if flag.tag in _UNSEEN
    ):
        return ""
    inner = "".join(_text(child) for child in element if str(child.tag).rpartition("}")[2] not in _PASSED_OVER)
    is_raised = element.find(f"{_W}rPr/{_W}vertAlign[@{_W}val='superscript']") is not None
    return _SIGNS.get(element.tag) or (raised(inner) if is_raised else inner)


def _body(stream: BinaryIO, name: str) -> Any:
    try:
        import docx
    except ImportError:
        raise KbmtError('reading .docx needs an extra: pip install "kbmt[docx]"', Position(name)) from None
    try:
        parts = ZipFile(stream).infolist()
        largest = max(part.file_size for part in parts if part.filename.endswith((".xml", ".rels")))
        if largest <= MAX_TEXT and sum(part.file_size for part in parts) <= MAX_UNPACKED:
            return docx.Document(stream).element.body
    except Exception:  # zipfile, lxml and docx each have errors of their own
        raise KbmtError("this is no .docx file, or a damaged or encrypted one", Position(name)) from None
    limits = f"{MAX_TEXT // 10**6} MB of text or {MAX_UNPACKED // 10**6} MB in all"
    raise KbmtError(f"unpacked, the file has more than {limits}, which is the limit", Position(name))


def paragraphs(stream: BinaryIO, name: str) -> Iterator[str]:
    """In tables too. One in a style for code or for a table of contents is an empty line, and an item has a bullet."""
    for paragraph in _body(stream, name).iter(f"{_W}p"):
        if not any(above.tag.endswith("}Fallback") for above in paragraph.iterancestors()):
            is_item = "list" in (paragraph.style or "").lower() or paragraph.find(f"{_W}pPr/{_W}numPr") is not None
            yield "" if _CODE_STYLE.search(paragraph.style or "") else (_BULLET if is_item else "") + _text(paragraph)


def pieces(lines: Iterable[Line]) -> Iterator[Piece]:
    for offset, line in lines:
        skip = len(_BULLET) if line.startswith(_BULLET) else 0
        yield ITEM if skip else BREAK
        start = offset + skip
        for part in line[skip:].split(_LINE_END):
            yield from (Piece(Kind.TEXT, start, start + len(part), part), LINE)
            start += len(part) + 1
