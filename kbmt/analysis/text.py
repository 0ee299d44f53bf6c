"""From characters to the first nodes, and from running text to sentences.

Nothing here knows a language. Text is cut at every change between letters, digits and other marks,
and rules join the pieces into words and may say where sentences end.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from kbmt.engine.structure.sentence import MAX_WORD, Sentence

MAX_WORDS = 2000  # words and marks in a sentence
_WINDOW = 20_000  # characters of a paragraph in which sentence ends are sought at one time

_MARKS = "\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0900-\u0963\u0981-\u0dff\u0e31-\u0e3a\u0e47-\u0e4e"
_MARKS += "\u0eb1-\u0ebc\u0ec8-\u0ecd\u0f71-\u0fbc\u102b-\u103e\u17b4-\u17d3\u3099\u309a"  # combine with letters
_MODIFIERS = "\ufe0e\ufe0f\U0001f3fb-\U0001f3ff"  # of an emoji
_PIECE = re.compile(
    rf"(?:[^\W\d_\u02bc]+|[{_MARKS}])++|\d+|[\U0001f1e6-\U0001f1ff]{{2}}|\S(?:[{_MODIFIERS}]|\u200d\S)*"
)
# Thai, Lao, Tibetan, Burmese, Khmer, Chinese and Japanese
UNSPACED = "\u0e00-\u109f\u1780-\u17ff\u2e80-\ua4cf\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff"
_SPACED = rf"[^\s{UNSPACED}]"
FULL_STOPS = ".。．।։።۔"
_STOP = re.compile(rf"""[{FULL_STOPS}?!…؟]++["'”’»)\]]*+(?!\S)|[。？！]++[」』”’）]*+""")
# Data such as hex or base64 is no word of any script that is written with spaces, and stays in one piece.
_DATA = rf"""(?<!{_SPACED}){_SPACED}{{{MAX_WORD},}}?(?=[.,;:!?"')]{{0,3}}(?!{_SPACED}))"""


def fill(sentence: Sentence, limit: int | None = None) -> None:
    """Make a node of each piece of the sentence's text, or of the first `limit` pieces."""
    chain, last = sentence.chain, -1
    pattern = _PIECE if len(sentence.text) < MAX_WORD else re.compile(f"{_DATA}|{_PIECE.pattern}")
    for piece in islice(pattern.finditer(sentence.text), limit):
        start, end = piece.span()
        chain.insert(sentence.new_node(piece[0], start, end, start == last), chain.end)
        last = end


def plain_ends(text: str) -> list[int]:
    """Where sentences end in a language whose rules do not say: after the stops of any script."""
    return [stop.end() for stop in _STOP.finditer(text)]


def _windows(lines: Iterable[str]) -> Iterator[str | None]:
    """The text in stretches of bounded length, with None at the end of each paragraph."""
    held: list[str] = []
    size = 0
    for line in lines:
        words = line.split()
        for word in words:
            held.append(word)
            size += len(word) + 1
            if size > _WINDOW:
                yield " ".join(held)
                held, size = [], 0
        if not words:
            yield from (" ".join(held), None)
            held, size = [], 0
    yield from (" ".join(held), None)


def sentences(lines: Iterable[str], find_ends: Callable[[str], list[int]]) -> Iterator[str]:
    """The sentences of running text. Line ends count as spaces, and a blank line ends a sentence."""
    rest = ""
    for window in _windows(lines):
        if window:
            text, start = f"{rest} {window}".lstrip(), 0
            for end in find_ends(text):
                if end < len(text):  # whether the very last mark ends a sentence depends on what follows
                    yield text[start:end].strip()
                    start = end
            rest = text[start:].strip()
        if rest and (window is None or len(rest) > 5 * _WINDOW):
            yield rest
            rest = ""
