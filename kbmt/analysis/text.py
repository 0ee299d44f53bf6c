"""From characters to the first nodes.

Nothing here knows a language. Text is cut at every change between letters, digits and other marks,
and rules join the pieces into words and may say where sentences end.
"""

from __future__ import annotations

import re
import sys
from typing import Final

from kbmt.documents.excerpts import Span
from kbmt.engine.structure.cohort import Cohort
from kbmt.engine.structure.marks import MAY_BEGIN_TERM, VERBATIM
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.tags import MAX_WORD
from kbmt.lexicon.reading import invented
from kbmt.unl.uw import quote

MAX_WORDS: Final = 2000  # words and marks in a sentence

_MARKS: Final = (  # they combine with letters
    "\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0900-\u0963\u0981-\u0dff\u0e31-\u0e3a\u0e47-\u0e4e"
    "\u0eb1-\u0ebc\u0ec8-\u0ecd\u0f71-\u0fbc\u102b-\u103e\u17b4-\u17d3\u3099\u309a"
)
_MODIFIERS: Final = "\ufe0e\ufe0f\U0001f3fb-\U0001f3ff"  # of an emoji
_ASCII_PIECE: Final = re.compile(r"[A-Za-z]+|[0-9]+|\S")
_PIECE: Final = rf"(?:[^\W\d_\u02bc]+|[{_MARKS}])++|\d+|[\U0001f1e6-\U0001f1ff]{{2}}|\S(?:[{_MODIFIERS}]|\u200d\S)*"
# Thai, Lao, Tibetan, Burmese, Khmer, Chinese and Japanese
UNSPACED: Final = "\u0e00-\u109f\u1780-\u17ff\u2e80-\ua4cf\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff"
_SPACED: Final = rf"[^\s{UNSPACED}]"
FULL_STOPS: Final = ".。．।։።۔"
_STOP: Final = rf"""[{FULL_STOPS}?!…؟]++["'”’»)\]]*+(?!\S)|[。？！]++[」』”’）]*+"""
# Data such as hex or base64 is no word of any script that is written with spaces, and stays in one piece.
_DATA: Final = rf"""(?<!{_SPACED}){_SPACED}{{{MAX_WORD},}}?(?=[.,;:!?"')]{{0,3}}(?!{_SPACED}))"""


def _pattern(text: str) -> re.Pattern[str]:
    """Those for other scripts are slow to compile, and so wait until a text needs them."""
    if len(text) >= MAX_WORD:
        return re.compile(f"{_DATA}|{_PIECE}")
    return _ASCII_PIECE if text.isascii() else re.compile(_PIECE)


def _spans(text: str, limit: int, literals: tuple[Span, ...]) -> list[Span]:
    spans: list[Span] = []
    pattern, at = _pattern(text), 0
    for start, end in (*literals, (len(text), -1)):
        for piece in pattern.finditer(text, at, start):
            spans.append(piece.span())
            if len(spans) >= limit:
                return spans
        if end >= 0:
            spans.append((start, at := end))
    return spans[:limit]


def _make_a_name(node: Node) -> None:
    """Its word is changed, so that no rule about a word such as `if` takes it for that."""
    node.read_as(Cohort((invented(node.text, quote(node.text), {"pos": ("noun",), "subcat": ("proper",)}),)))
    node.respell(f"`{node.word}`")
    node.give((VERBATIM,))


def fill(sentence: Sentence, limit: int = sys.maxsize, literals: tuple[Span, ...] = ()) -> None:
    """Make a node of each piece of the sentence's text, or of the first `limit` pieces. Each literal is one piece."""
    chain, text, last, terms = sentence.chain, sentence.text, -1, sentence.lexicon.marked_terms
    for start, end in _spans(text, limit, literals):
        chain.insert(node := sentence.new_node(text[start:end], start, end, start == last), chain.end)
        if literals and (start, end) in literals:
            _make_a_name(node)
        elif node.word in terms:
            node.give((MAY_BEGIN_TERM,))
        last = end


def size_of(sentence: Sentence) -> int:
    """The number of words and marks. Where they are not cut yet, two letters are taken for a word."""
    return len(sentence.nodes) + (
        0 if sentence.text.isascii() else len(re.findall(f"[{UNSPACED}]", sentence.text)) // 2
    )


def plain_ends(text: str) -> list[int]:
    """Where sentences end in a language whose rules do not say: after the stops of any script."""
    return [stop.end() for stop in re.finditer(_STOP, text)]
