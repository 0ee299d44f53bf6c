"""Weighing

These serve [choices and their evidence](choices.md). A measure goes in `(times …)`, and its logarithm is the natural one.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import log

from kbmt.engine.language.registry import function
from kbmt.engine.structure.sentence import Node, Sentence

REACH = 100  # nodes


@function("reading", "search")
def reading(sentence: Sentence, node: Node) -> Iterable[Node]:
    """Node n in each of its categories, the likeliest first. Each stands in its place, with only those readings."""
    for category in dict.fromkeys(reading.pos for reading in node.cohort.readings):
        stand_in = node.copy()
        stand_in.prev, stand_in.next, stand_in.cases = node.prev, node.next, node.cases
        stand_in.read_as(node.cohort.having(frozenset([f"pos={category}"])))
        yield stand_in


@function("frequency", "measure")
def frequency(sentence: Sentence, node: Node) -> float:
    """The logarithm of one more than the frequency of the node's readings."""
    return log(1 + sum([reading.frequency for reading in node.cohort.readings]))


@function("count", "measure", values="words")
def count(sentence: Sentence, node: Node, keys: tuple[str, ...]) -> float:
    """The logarithm of one more than a count in the `counts` of the node's word. Several values make one key, as `as/verb`."""
    return log(1 + sentence.lexicon.counts(node.word).get("/".join(keys), 0))


@function("lemma-count", "measure", values="words")
def lemma_count(sentence: Sentence, node: Node, keys: tuple[str, ...]) -> float:
    """The same for its lemma."""
    return log(1 + sentence.lexicon.counts("".join(node.values("lemma"))).get("/".join(keys), 0))


@function("distance", "measure", other="to")
def distance(sentence: Sentence, node: Node, other: Node) -> float:
    """The logarithm of the number of steps in the list from node n to node m."""
    forwards = backwards = node
    for steps in range(1, REACH):
        forwards, backwards = forwards.next, backwards.prev
        if other is forwards or other is backwards:
            return log(steps)
    return 0 if other is node else log(REACH)


@function("gold", "test", values="words")
def gold(sentence: Sentence, node: Node, tags: tuple[str, ...]) -> bool:
    """In `(right …)`: the treebank gives the node one of these categories, as `verb`, or with a feature, as `verb/verbform=part`."""
    return sentence.gold is not None and not sentence.gold.tags(node).isdisjoint(tags)


@function("gold-head", "test", other="to")
def gold_head(sentence: Sentence, node: Node, head: Node) -> bool:
    """In `(right …)`: in the treebank, node n hangs from node m."""
    return sentence.gold is not None and sentence.gold.hangs_from(node, head)
