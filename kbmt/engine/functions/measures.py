"""Weighing

These serve [choices and their evidence](choices.md). A measure goes in `(times …)`, and its logarithm is the natural one.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import log, sqrt

from kbmt.engine.language.registry import function
from kbmt.engine.structure.places import REACH, places_of
from kbmt.engine.structure.sentence import Node, Sentence


@function("reading", "search")
def reading(sentence: Sentence, node: Node) -> Iterable[Node]:
    """Node n in each of its categories, the likeliest first. Each stands in its place, with only those readings."""
    found = []
    for cohort in node.cohort.by_category():
        stand_in = node.copy()
        stand_in.prev, stand_in.next, stand_in.cases = node.prev, node.next, node.cases
        stand_in.read_as(cohort)
        found.append(stand_in)
    return found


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


@function("odds", "measure", values="words")
def odds(sentence: Sentence, node: Node, values: tuple[str, ...]) -> float:
    """The first value is a word, and the others make a key of its `counts`. This is the logarithm of one more than that count,
    less the same for the key with `/not` after it. So it is 0 where nothing is known."""
    counts, key = sentence.lexicon.counts(values[0]), "/".join(values[1:])
    return log((1 + counts.get(key, 0)) / (1 + counts.get(key + "/not", 0)))


@function("distance", "measure", other="to")
def distance(sentence: Sentence, node: Node, phrase: Node) -> float:
    """The logarithm of one more than the number of nodes between node n and the phrase of node m, in the text."""
    return log(1 + len(places_of(sentence).between(node, phrase)))


@function("size", "measure")
def size(sentence: Sentence, node: Node) -> float:
    """The logarithm of the number of nodes in the phrase of node n."""
    places = places_of(sentence)
    return log(1 + places.last.get(node, 0) - places.first.get(node, 0))


@function("nearer", "measure", values="features", other="to")
def nearer(sentence: Sentence, node: Node, features: frozenset[str], phrase: Node) -> float:
    """The number of nodes with one of these features that node m could hang from, and that lie between it and node n."""
    low, high = sorted((node.start, phrase.start))
    return sum([low < host.start < high and host.has(features) for host in places_of(sentence).hosts(phrase)])


def _doubt(sentence: Sentence, node: Node, rules: tuple[str, ...]) -> float:
    made, found = sentence.choices.made, 0.0
    for rule in rules:
        if one := made.get((node, rule)):
            found += 1 - one.chance(one.chosen)
    return found


@function("doubt", "measure", values="rules")
def doubt(sentence: Sentence, node: Node, rules: tuple[str, ...]) -> float:
    """The square root of the chance that one of these rules chose wrongly at node n; 0 if none had a choice there."""
    return sqrt(_doubt(sentence, node, rules))


@function("doubt-between", "measure", values="rules", other="to")
def doubt_between(sentence: Sentence, node: Node, rules: tuple[str, ...], other: Node) -> float:
    """The same for all the nodes between the two."""
    places = places_of(sentence)
    low, high = sorted((places.index.get(node, 0), places.index.get(other, 0)))
    return sqrt(sum([_doubt(sentence, word, rules) for word in places.words[low + 1 : min(high, low + REACH)]]))


@function("trust", "action")
def trust(sentence: Sentence, node: Node) -> bool:
    """The link from node n to its head is as sure as the candidate that has just been chosen or rated."""
    choices = sentence.choices
    if not (choices.last and node.exists):
        return False
    before, choices.trust[node] = choices.trust.get(node), choices.last.chance(choices.last.chosen)
    return choices.trust[node] != before


@function("gold", "test", values="words")
def gold(sentence: Sentence, node: Node, tags: tuple[str, ...]) -> bool:
    """In `(right …)`: the treebank gives the node one of these categories, as `verb`, or with a feature, as `verb/verbform=part`,
    or one of these relations, as `deprel=conj` or `deprel=acl:relcl`."""
    known = sentence.choices.gold
    return known is not None and not known.tags(node).isdisjoint(tags)


@function("gold-link", "test", other="to")
def gold_link(sentence: Sentence, node: Node, other: Node) -> bool:
    """In `(right …)`: the treebank joins the two nodes, either way round, or has them in one list. A copula counts as its predicate."""
    known = sentence.choices.gold
    return known is not None and known.joins(node, other)
