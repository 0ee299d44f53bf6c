"""Matches as JSON, as CSV, and as a table for the terminal."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from itertools import chain, islice
from tempfile import SpooledTemporaryFile
from unicodedata import east_asian_width

from kbmt.base.spreadsheets import cell
from kbmt.reasoning.searching.matching import Match

_COLUMNS = ("denied", "modality", "conditions", "confidence", "complete", "sentence", "path", "line", "start", "end")
_MEASURED = 500  # rows, by which the columns of a table get their widths
_WIDEST = 48  # characters; a longer cell pushes only its own row


def as_json(match: Match) -> str:
    at, place = match.position, match.place
    data = {
        "text": match.text,
        "path": at.path,
        "line": at.line,
        "complete": match.graph.complete,
        "words": match.words,
    }
    data |= {"start": place and place.start, "end": place and place.end}
    data["slots"] = {name: slot and asdict(slot) for name, slot in match.slots.items()}
    data |= {name: getattr(match, name) for name in _COLUMNS[:4]}
    return json.dumps(data, ensure_ascii=False) + "\n"


def _cells(match: Match) -> list[str]:
    at, place = match.position, match.place
    return [
        *(slot.text if slot else "" for slot in match.slots.values()),
        str(match.denied).lower(),
        ", ".join(match.modality),
        " | ".join(match.conditions),
        "" if match.confidence is None else f"{match.confidence:.2f}",
        str(match.graph.complete).lower(),
        match.text,
        at.path,
        str(at.line),
        *((str(place.start), str(place.end)) if place else ("", "")),
    ]


def as_csv(slots: list[str], matches: Iterable[Match]) -> Iterator[str]:
    """Spreadsheets take a file for UTF-8 only if it starts with a byte-order mark, so the rows wait in a file."""
    header, plain = [*(f"?{name}" if name in _COLUMNS else name for name in slots), *_COLUMNS], True
    with SpooledTemporaryFile(1 << 20, "w+", encoding="utf-8", newline="") as held:
        try:
            for row in chain([header], map(_cells, matches)):
                held.write(line := ",".join(cell(value, ",", keep_numbers=True) for value in row) + "\n")
                plain = plain and line.isascii()
        finally:  # what was found before a file failed is still written
            held.seek(0)
            yield from chain([] if plain else ["\ufeff"], held)


def _width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (east_asian_width(letter) in "WF") for letter in text)


def _shown(match: Match) -> list[str]:
    *slots, _, modality, conditions, confidence = _cells(match)[: len(match.slots) + 4]
    remarks = ["DENIED" if match.denied else "", modality, conditions, "" if match.graph.complete else "incomplete"]
    return [*(slot or "-" for slot in slots), confidence or "-", str(match.position), "; ".join(filter(None, remarks))]


def as_table(slots: list[str], matches: Iterable[Match]) -> Iterator[str]:
    rows = map(_shown, matches)
    if first := list(islice(rows, _MEASURED)):
        first.insert(0, [*slots, "sure", "source", "remarks"])
        widths = [min(max(map(_width, column)), _WIDEST) for column in zip(*first, strict=True)]
        for row in chain(first, rows):
            padded = (text + " " * (width - _width(text)) for text, width in zip(row, widths, strict=True))
            yield "  ".join(padded).rstrip() + "\n"
