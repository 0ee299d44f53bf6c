"""Places in the text

These see all the nodes in the order of the text, attached or not. A node's phrase is the node with all that hangs from it.
A word that a rule has removed is not seen, nor is a mark that still stands alone in the list.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from kbmt.engine.language.registry import function
from kbmt.engine.structure.places import places_of
from kbmt.engine.structure.sentence import Node, Sentence

_GAP: Final = 200  # letters that are searched for a mark


@function("host", "search")
def host(sentence: Sentence, node: Node) -> Iterable[Node]:
    """The nodes that node n could hang from: the word on each side of its phrase, and the heads above those. The ones on the left
    come first, nearest first."""
    return places_of(sentence).hosts(node)


@function("word-before", "search")
def word_before(sentence: Sentence, node: Node) -> Iterable[Node]:
    """The node just before the phrase of node n."""
    return (word,) if (word := places_of(sentence).before(node)).exists else ()


@function("word-after", "search")
def word_after(sentence: Sentence, node: Node) -> Iterable[Node]:
    """The node just after it."""
    return (word,) if (word := places_of(sentence).after(node)).exists else ()


@function("between", "search", other="to")
def between(sentence: Sentence, node: Node, phrase: Node) -> Iterable[Node]:
    """The nodes between node n and the phrase of node m, from the phrase outwards, up to 100."""
    return places_of(sentence).between(node, phrase)


@function("touches", "test", other="to")
def touches(sentence: Sentence, node: Node, phrase: Node) -> bool:
    """No node stands between node n and the phrase of node m."""
    places = places_of(sentence)
    return node.exists and (places.before(phrase) is node or places.after(phrase) is node)


def _holds(sentence: Sentence, start: int, end: int, marks: tuple[str, ...]) -> bool:
    gap = sentence.text[start : min(end, start + _GAP)]
    return any(mark in gap for mark in marks)


@function("mark-before", "test", values="text")
def mark_before(sentence: Sentence, node: Node, marks: tuple[str, ...]) -> bool:
    """One of these is written between the phrase of node n and the node before it, even if a rule has removed it."""
    places = places_of(sentence)
    return node in places.first and _holds(
        sentence, places.before(node).end, places.words[places.first[node]].start, marks
    )


@function("mark-after", "test", values="text")
def mark_after(sentence: Sentence, node: Node, marks: tuple[str, ...]) -> bool:
    """The same after the phrase."""
    places = places_of(sentence)
    return node in places.last and _holds(
        sentence, places.words[places.last[node]].end, places.after(node).start or len(sentence.text), marks
    )


@function("mark-between", "test", values="text", other="to")
def mark_between(sentence: Sentence, node: Node, marks: tuple[str, ...], other: Node) -> bool:
    """One of these is written between the two nodes."""
    return (
        node.exists and other.exists and _holds(sentence, min(node.end, other.end), max(node.start, other.start), marks)
    )
