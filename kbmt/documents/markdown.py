"""Markdown with GitHub's tables and footnotes, by pulldown-cmark.

The parser takes a whole text, so a long file is given to it in parts. Each is read as far as the last place where one
can start afresh: a block, an item of a list, a row of a table (the header is given again), or a line of a paragraph.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any

import pyromark

from kbmt.documents.html import Parser, Tags
from kbmt.documents.pieces import BREAK, ITEM, LINE, SPACE, Kind, Line, Piece

_PART = 100_000  # characters
_OPTIONS = reduce(
    or_,
    (
        pyromark.Options[f"ENABLE_{name}"]
        for name in ("TABLES", "FOOTNOTES", "STRIKETHROUGH", "TASKLISTS", "HEADING_ATTRIBUTES", "GFM")
    ),
)
_FRONT_MATTER = pyromark.Options.ENABLE_YAML_STYLE_METADATA_BLOCKS
_INLINE = ("Emphasis", "Strong", "Link")
_SKIPPED = ("CodeBlock", "MetadataBlock", "Image", "Strikethrough")
_PARAGRAPH = "x\n"  # stands before a part that goes on with one
_NOTE, _DIRECTIVE = re.compile(r"(?:!!!|\?\?\?\+?) \w"), re.compile(r"\s*(?::::.*|\{%.*%\}\s*|\$\$.+\$\$\s*)")
_PLACEHOLDER = re.compile(r"(\{\{[^{}]*\}\})")
_DEFINITION = re.compile(r" {0,3}\[([^\]]{1,200})\]:")
_LABEL = re.compile(r"\[([^\[\]]{1,200})\]")
_SPECIAL = re.compile(r"[\\`*\[\]<|~]|(?<![^\W_])_|_(?![^\W_])|&(?=#?\w+;)|^[#>]|^[-+](?= )")


@dataclass(slots=True)
class _Event:
    """`name` is that of the element which starts or ends, or else the kind of the event."""

    kind: str
    name: str
    value: Any
    start: int
    end: int


def _single(data: Any) -> tuple[str, Any]:
    return (data, None) if isinstance(data, str) else next(iter(data.items()))


def _events(text: str, labels: list[str], first: bool) -> list[_Event]:
    """With offsets in characters, where the parser counts bytes. The labels are defined for it."""
    defined, has_front_matter = "".join(f"\n[{label}]: #\n" for label in labels), first and text.startswith("---")
    prefix = "" if has_front_matter or not labels else defined + "\n***\n"
    text = prefix + text + (defined if has_front_matter else "")
    found = list(pyromark.events_with_range(text, options=_OPTIONS | _FRONT_MATTER if has_front_matter else _OPTIONS))
    raw, characters, before = text.encode(), {0: -len(prefix)}, 0
    for offset in sorted({offset for _, place in found for offset in (place["start"], place["end"])}):
        characters[offset], before = characters[before] + len(raw[before:offset].decode()), offset
    events = []
    for event, place in found:
        kind, value = _single(event)
        name, value = _single(value) if kind in ("Start", "End") else (kind, value)
        events.append(_Event(kind, name, value, characters[place["start"]], characters[place["end"]]))
    return [event for event in events if event.start >= 0]


def _last_start(events: list[_Event], text: str) -> tuple[int, str, bool]:
    """Where the next part begins, the header that it needs, and whether it goes on with a paragraph."""
    found, path, header = (0, "", False), list[str](), ""
    for event in (event for event in events if event.start < len(text)):
        line = text.rfind("\n", 0, event.start) + 1 if event.kind == "Start" and len(path) < 2 else 0
        if event.kind == "Start" and event.name == "Table" and not path:
            header = "".join(text[line : event.end].splitlines(keepends=True)[:2])
        is_lazy = event.name == "Paragraph" and event.start - line > 3  # after a definition; by itself it would be code
        if (
            event.kind == "Start"
            and not is_lazy
            and (not path or path == ["List"] or (path == ["Table"] and event.name == "TableRow"))
        ):
            found = line, header if path == ["Table"] else "", False
        elif event.kind == "SoftBreak" and path == ["Paragraph"] and event.end - found[0] > _PART // 2:
            found = event.end, _PARAGRAPH, True
        if event.kind in ("Start", "End"):
            path = [*path, event.name] if event.kind == "Start" else path[:-1]
    return found


def _code(event: _Event, text: str, base: int) -> list[Piece]:
    source = text[event.start : event.end]
    margin = max(source.find(event.value, len(source) - len(source.lstrip("`"))), 1)
    start, end = base + event.start, base + event.end
    inner = Piece(Kind.CODE, start + margin, end - margin, event.value)
    return [Piece(Kind.OPEN, start, inner.start), inner, Piece(Kind.CLOSE, inner.end, end)]


def _text(text: str, start: int, end: int, escaped: bool, tags: Tags) -> Iterator[Piece]:
    """A backslash goes with the one character that it guards. A template's placeholder is a name."""
    if escaped:
        yield from tags.text(text[0], start - 1, start + 1)
        text, start = text[1:], start + 1
    if len(text) != end - start:
        yield from tags.text(text, start, end)
        return
    for number, part in enumerate(_PLACEHOLDER.split(text)):
        found = tags.text(part, start, start := start + len(part))
        yield from (piece._replace(kind=Kind.CODE) if number % 2 else piece for piece in found)


def _pieces(events: list[_Event], text: str, base: int, tags: Tags) -> Iterator[Piece]:
    """An inline element's marks are what lies between its own range and those of its first and last contents."""
    skipped, literal, html = 0, False, Parser(0, tags)
    for number, event in enumerate(events):
        start, end, opens = base + event.start, base + event.end, event.kind == "Start"
        if event.name in _SKIPPED:
            skipped += 1 if opens else -1
            if opens and skipped == 1:
                yield Piece(Kind.VOID, start, end) if event.name in _SKIPPED[2:] else BREAK
        elif skipped:
            continue
        elif event.kind == "Text":
            escaped = text[event.start - 1 : event.start] == "\\" and events[number - 1].end < event.start
            yield from (
                [Piece(Kind.CODE, start, end, event.value)]
                if literal
                else _text(event.value, start, end, escaped, tags)
            )
        elif event.kind == "Code":
            yield from _code(event, text, base)
        elif event.kind in ("SoftBreak", "HardBreak"):
            yield SPACE if event.kind == "SoftBreak" else LINE
        elif event.name in _INLINE:
            literal = opens and event.name == "Link" and event.value["link_type"] in ("Autolink", "Email")
            first, last = events[min(number + 1, len(events) - 1)], events[number - 1]
            if opens and first.kind == "End":
                yield Piece(Kind.VOID, start, end)
            elif opens:
                yield Piece(Kind.OPEN, start, base + first.start)
            elif last.kind != "Start":
                yield Piece(Kind.CLOSE, base + last.end, end)
        elif event.kind == "InlineHtml":
            yield from tags.tag(event.value, start, end)
        elif event.kind == "FootnoteReference":
            yield Piece(Kind.VOID, start, end)
        elif event.kind == "Html":
            gap = max(0, event.start - events[number - 1].end) if events[number - 1].kind == "Html" else 0
            html = html if events[number - 1].kind == "Html" else Parser(start, tags)
            following = events[min(number + 1, len(events) - 1)]
            yield from html.read(" " * gap + text[event.start : event.end], following.kind != "Html")
        elif event.kind != "TaskListMarker":
            yield ITEM if opens and event.name == "Item" else BREAK
            tags = (
                tags if event.name == "HtmlBlock" else Tags()
            )  # a stray <script> in a paragraph hides no more than that


def _common(lines: Iterable[Line]) -> Iterator[str]:
    """With what site generators add made into Markdown of the same length: a note is an item, and the rest is blank."""
    in_formula = False
    for _, line in lines:
        is_edge = line.strip() == "$$"
        if is_edge or in_formula or _DIRECTIVE.fullmatch(line):
            yield " " * len(line)
        else:
            yield "-   #".ljust(len(line)) if _NOTE.match(line) else line
        in_formula = in_formula != is_edge and bool(line.strip())


def _label(text: str) -> str:
    return " ".join(text.lower().split())


def labels_in(lines: Iterable[Line]) -> set[str]:
    """Those of the links and the notes that the file defines, perhaps far from their use."""
    return {_label(found[1]) for _, line in lines if (found := _DEFINITION.match(line))}


def pieces(lines: Iterable[Line], labels: set[str]) -> Iterator[Piece]:
    held, size, wanted, base, header, goes_on = list[str](), 0, _PART, 0, "", False
    source = _common(lines)
    while True:
        while size < wanted and (line := next(source, None)) is not None:
            held.append(line + "\n")
            size += len(held[-1])
        text, last = header + "".join(held), size < wanted
        used = sorted(labels.intersection(map(_label, _LABEL.findall(text))))
        events = _events(text, used, first=not base)
        cut, next_header, next_goes_on = (len(text), "", False) if last else _last_start(events, text)
        if cut > len(header):
            kept = [e for e in events if e.start < cut and (e.end <= cut or e.kind == "Start" or not next_goes_on)]
            found = _pieces(kept[1:] if goes_on else kept, text, base - len(header), Tags())
            yield from (p for p in found if not p.end or p.start >= base)
            held, base = [text[cut:]], base + cut - len(header)
            size, header, goes_on = len(held[0]), next_header, next_goes_on
        if last:
            return
        wanted = max(_PART, 2 * size)


def escaped(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", text)
