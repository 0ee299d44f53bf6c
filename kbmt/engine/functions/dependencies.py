"""The word layer

These serve the stage `words`, in which every word of the text is a node, and `-1` and `1` are its neighbours in the text.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from kbmt.engine.language.registry import function
from kbmt.engine.structure.sentence import Node, Sentence

LEMMA: Final = "Lemma"  # the tag that stands in place of the reading's lemma
_LOOSE: Final = ("absorbed", "joined", "fragment")  # cases that say little of a word's place
REACH: Final = 100  # words and heads


@function("tag", "action", values="text")
def tag(sentence: Sentence, node: Node, tags: tuple[str, ...]) -> bool:
    """Give the word features in the treebank's own spelling, as in `(#tag.0, Number=Plur)`. A name that it has already keeps
    its value. `Lemma` sets its lemma."""
    return node.give(tuple([tag for tag in tags if "=" in tag[1:-1] and tag.partition("=")[0] not in node.fields]))


@function("promote", "action", values="cases", count=1)
def promote(sentence: Sentence, node: Node, labels: tuple[str, ...]) -> bool:
    """The node takes the place of its head, and that head's other dependers. The head hangs from it by this case."""
    head = node.head
    if not (head.up and sentence.attach(head.head, head.up.label, node)):
        return False
    for case in [case for case in head.cases if case.depender.up is case]:
        sentence.attach(node, case.label, case.depender)
    return sentence.attach(node, labels[0], head)


@function("unite", "action")
def unite(sentence: Sentence, node: Node) -> bool:
    """Make one word of the node and the next, if no space parts them. It has the node's readings and the higher one's place."""
    other = node.next
    if not (node.exists and other.exists and node.end == other.start):
        return False
    if not node.is_within(other) and node.up and node.up.label in _LOOSE:
        sentence.attach(other, node.up.label, node)
    following = other.next
    if not node.is_within(other):
        sentence.attach(node, _LOOSE[0], other)
    sentence.take_in(other, node)
    node.end, node.next = other.end, following
    following.prev = node if following.exists else following.prev
    node.write(node.text + other.text)
    return True


def _beside(node: Node, forwards: bool) -> Node:
    """The nearest word that is no punctuation."""
    for _ in range(REACH):
        node = node.next if forwards else node.prev
        if not (node.exists and node.fields.get("upos") == ("punct",)):
            break
    return node


def _phrases(node: Node, forwards: bool) -> Iterable[Node]:
    word, across = _beside(node, forwards), _beside(node, not forwards)
    above: set[Node] = set()
    while across.exists and len(above) < REACH:
        above.add(across)
        across = across.head
    found = [word] if word.exists else []
    while found and len(found) < REACH and word not in above:
        word = word.head
        if word.up and word not in above and (word.id > node.id) == forwards:
            found.append(word)
        else:
            break
    return found[::-1]


@function("phrase-before", "search")
def phrase_before(sentence: Sentence, node: Node) -> Iterable[Node]:
    """The heads of the phrases that end just before node n, the largest first. Punctuation is passed over."""
    return _phrases(node, False)


@function("phrase-after", "search")
def phrase_after(sentence: Sentence, node: Node) -> Iterable[Node]:
    """The heads of the phrases that start just after node n, the largest first."""
    return _phrases(node, True)


def _flank(node: Node, forwards: bool) -> Iterable[Node]:
    word = node
    for _ in range(REACH):
        word = _beside(word, forwards)
        if not (word.exists and word.is_within(node)):
            break
    for _ in range(REACH):
        if not (word.exists and word.up) or word.is_within(node) or (word.id > node.id) != forwards:
            break
        yield word
        if word.up.label == "fragment":
            break
        word = word.head


@function("left-of", "search")
def left_of(sentence: Sentence, node: Node) -> Iterable[Node]:
    """The word before node n's whole phrase, and then its heads on that side, as far as the head of a fragment."""
    return _flank(node, False)


@function("right-of", "search")
def right_of(sentence: Sentence, node: Node) -> Iterable[Node]:
    """The same for the word after the phrase."""
    return _flank(node, True)


@function("commonest", "test", values="words")
def commonest(sentence: Sentence, node: Node, keys: tuple[str, ...]) -> bool:
    """One of these keys has the greatest count of its kind in the word's `counts`: `as/adj` is compared with each other `as/…`."""
    counts = sentence.lexicon.counts(node.word)
    return any(
        counts[key] == max(count for other, count in counts.items() if other.startswith(key.rpartition("/")[0]))
        for key in keys
        if key in counts
    )
