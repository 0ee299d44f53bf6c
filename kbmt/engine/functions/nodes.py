"""The list

These add, move, join and remove nodes.
"""

from __future__ import annotations

from typing import Final

from kbmt.engine.language.registry import function
from kbmt.engine.structure.cohort import Cohort
from kbmt.engine.structure.marks import SENTENCE_END
from kbmt.engine.structure.multiword import mark_beginnings, multiwords
from kbmt.engine.structure.sentence import Node, Part, Sentence

MAX_JOINED: Final = 2000  # letters


def _stretch(one: Node, other: Node) -> list[Node]:
    """The nodes of a list from one to the other, whichever comes first."""
    if not (one.exists and other.exists and one.chain and one.chain is other.chain):
        return []
    forwards, backwards = [one], [other]
    while forwards[-1] is not other and backwards[-1] is not one:
        forwards.append(forwards[-1].next)
        backwards.append(backwards[-1].next)
    return forwards if forwards[-1] is other else backwards


@function("exists", "test")
def exists(sentence: Sentence, node: Node) -> bool:
    """The address leads to a node."""
    return node.exists


@function("same", "test", other="as")
def same(sentence: Sentence, node: Node, other: Node) -> bool:
    """Both addresses lead to one node."""
    return node.exists and node is other


@function("precedes", "test", other="to")
def precedes(sentence: Sentence, node: Node, other: Node) -> bool:
    """Node n stands earlier in the text than node m."""
    return node.exists and other.exists and node.start < other.start


@function("remove", "action")
def remove(sentence: Sentence, node: Node) -> bool:
    """Take the node out of the sentence, with all that is attached to it. The word layer ties it to the node
    that the rule gives a feature, or else to its head or its neighbour."""
    return sentence.remove(node)


@function("insert", "action", values="text", count=1)
def insert(sentence: Sentence, node: Node, words: tuple[str, ...]) -> bool:
    """Put a word, with its readings, into the list before node n."""
    if node.chain is None or node is node.chain.start:
        return False
    at = node.start if node.exists else node.prev.end
    new = sentence.new_node(words[0], at, at)
    new.read_as(Cohort(sentence.lexicon.readings(new.word)))
    return sentence.place(new, node)


@function("move", "action", other="before")
def move(sentence: Sentence, node: Node, other: Node) -> bool:
    """Put the node into the list before node m. An attached node comes off its head."""
    return sentence.place(node, other)


@function("join", "action", other="to")
def join(sentence: Sentence, node: Node, other: Node) -> bool:
    """Take in the text of all the nodes as far as node m, on either side. Node n keeps its readings.
    It makes no text of more than 2,000 letters."""
    nodes = _stretch(node, other)
    if len(nodes) < 2 or sum([len(n.text) for n in nodes]) > MAX_JOINED:
        return False
    text = nodes[0].text + "".join([("" if "glued" in n.features else " ") + n.text for n in nodes[1:]])
    if sentence.joined is not None:
        for n in (n for n in nodes if n not in sentence.joined):
            sentence.joined[n] = Part(n.text, n.word, n.start, n.end, n.cohort, n.features)
    node.features = (node.features - {"glued"}) | (nodes[0].features & {"glued"})
    node.start, node.end = nodes[0].start, nodes[-1].end
    for part in nodes:
        sentence.take_in(part, node)
    node.write(text)
    mark_beginnings(sentence.lexicon, (node.prev, node))
    return True


@function("split", "action", subject="count")
def split(sentence: Sentence, node: Node, count: int) -> bool:
    """Make a new node of the last k letters of node 0."""
    if node.chain is None or len(node.text) <= count:
        return False
    middle = max(node.start, node.end - count)
    rest = sentence.new_node(node.text[-count:], middle, node.end, glued=True)
    node.end = middle
    node.write(node.text[:-count])
    return sentence.place(rest, node.next)


@function("fuse", "action", values="features", other="to")
def fuse(sentence: Sentence, node: Node, features: frozenset[str], last: Node) -> bool:
    """Make one node of an entry that `#multiword` found, with its readings that have these features."""
    for end, cohort in multiwords(sentence.lexicon, node):
        if end is last and cohort.having(features).readings:
            return join(sentence, node, last) | node.read_as(cohort.having(features))
    return False


@function("scope", "action", other="to")
def scope(sentence: Sentence, node: Node, other: Node) -> bool:
    """Move the nodes from n to m into a list of their own. The new node that holds it takes the
    first one's place, heads and readings, and is then at the address `n.scope`."""
    nodes = [node] if node is other and node.exists and (node.chain or node.up) else _stretch(node, other)
    return bool(nodes and sentence.enclose(nodes))


@function("end-sentence", "action")
def end_sentence(sentence: Sentence, node: Node) -> bool:
    """Running text is cut after this node, which gets the feature `sentence-end`."""
    return node.give((SENTENCE_END,))


@function("incomplete", "action", values="text", count=1)
def incomplete(sentence: Sentence, node: Node, reasons: tuple[str, ...]) -> bool:
    """Mark the analysis as partial, for this reason, at this node."""
    problem = f"{reasons[0]}: {node.text}"
    if problem in sentence.problems:
        return False
    sentence.problems.append(problem)
    return True


@function("cover", "action", other="to")
def cover(sentence: Sentence, node: Node, other: Node) -> bool:
    """Let the span of node n in the graph reach over node m as well, as that of `give` does over `up`."""
    if not (node.exists and other.exists) or sentence.covered.get(node) is other:
        return False
    sentence.covered[node] = other
    return True
