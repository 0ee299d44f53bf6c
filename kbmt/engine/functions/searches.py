"""Searches

A search is a test that finds a node and names it for the rest of the rule. It takes the first node
that meets the condition. `(until C)` after the condition makes it give up at a node that meets C,
and `(over C)` at one that does not.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from kbmt.engine.language.registry import function
from kbmt.engine.structure.marks import MAY_BEGIN_TERM
from kbmt.engine.structure.multiword import MAY_BEGIN_ENTRY, multiwords
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.terms import term_ends

REACH: Final = 100  # nodes; keeps the time for a sentence in proportion to its length


@function("scan-right", "search")
def scan_right(sentence: Sentence, node: Node) -> Iterable[Node]:
    """The nodes after node n in the list, nearest first, up to 100."""
    for _ in range(REACH):
        node = node.next
        if not node.exists:
            return
        yield node


@function("scan-left", "search")
def scan_left(sentence: Sentence, node: Node) -> Iterable[Node]:
    """The nodes before node n in the list, nearest first, up to 100."""
    for _ in range(REACH):
        node = node.prev
        if not node.exists:
            return
        yield node


@function("scan-up", "search")
def scan_up(sentence: Sentence, node: Node) -> Iterable[Node]:
    """The head of node n, then that node's head, and so on, up to 100."""
    for _ in range(REACH):
        node = node.parent
        if not node.exists:
            return
        yield node


@function("depender", "search")
def depender(sentence: Sentence, node: Node) -> Iterable[Node]:
    """The nodes attached to node n, in the order in which they were attached."""
    return [case.depender for case in node.cases if case.depender.up is case]


@function("let", "search")
def let(sentence: Sentence, node: Node) -> Iterable[Node]:
    """Node n itself. A name goes on meaning the same node when actions change the list."""
    return (node,) if node.exists else ()


@function("multiword", "search", values="features", needs=MAY_BEGIN_ENTRY)
def multiword(sentence: Sentence, node: Node, features: frozenset[str]) -> Iterable[Node]:
    """The last word of each entry of several words that starts at node n and has one of these
    features, longest first."""
    found = multiwords(sentence.lexicon, node)
    return [last for last, cohort in found if cohort.having(features).readings] if found else ()


@function("term", "search", needs=MAY_BEGIN_TERM)
def term(sentence: Sentence, node: Node) -> Iterable[Node]:
    """Before the look-up, the last piece of each of a project's headwords that starts at node n and has a mark in it,
    or letters after digits, longest first. It may have an ending."""
    return term_ends(sentence.lexicon, node)
