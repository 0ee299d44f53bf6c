"""Where the nodes of the tree stand in the text, and how far each one's phrase reaches."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from kbmt.engine.structure.bits import assign
from kbmt.engine.structure.sentence import NOWHERE, Node, Sentence

_MARK: Final = assign(["shape=mark"])
REACH: Final = 100  # heads above a word
_STRAYS: Final = 3


class Places:
    """A word is a node with letters of its own. A mark that is still alone in the list is none."""

    def __init__(self, order: list[Node]) -> None:
        self.order = order
        written = [n for n in order if n.start < n.end and (n.up or n.cases or not (n.own.bits & _MARK or n.inner))]
        self.words = sorted(written, key=lambda node: node.start)
        self.index = {node: number for number, node in enumerate(self.words)}
        self.first, self.last = dict(self.index), dict(self.index)  # of each node's phrase
        self._hosts: dict[Node, list[Node]] = {}
        first, last = self.first, self.last
        for node in reversed(order):
            if node.up and node in first and (head := node.up.head) in first:
                if first[node] < first[head]:
                    first[head] = first[node]
                if last[node] > last[head]:
                    last[head] = last[node]

    def before(self, node: Node) -> Node:
        """The word before the node's phrase."""
        return self.words[number - 1] if (number := self.first.get(node)) else NOWHERE

    def after(self, node: Node) -> Node:
        number = self.last.get(node, len(self.words)) + 1
        return self.words[number] if number < len(self.words) else NOWHERE

    def _outwards(self, node: Node, step: Callable[[Node], Node]) -> list[Node]:
        """A word that is attached to nothing, and has nothing attached, does not hide the one behind it."""
        words = [step(node)]
        while words[-1].exists and not (words[-1].up or words[-1].cases) and len(words) <= _STRAYS:
            words.append(step(words[-1]))
        return words

    def hosts(self, node: Node) -> list[Node]:
        """The words on both sides of the phrase, and the heads above them. Those on the left come first, nearest first."""
        if node not in self._hosts:
            found: dict[Node, None] = {}
            for word in (*self._outwards(node, self.before), *self._outwards(node, self.after), node.head):
                while word.exists and word not in found and len(found) < REACH:
                    found[word] = None
                    word = word.head
            hosts = [host for host in found if host in self.index and not host.is_within(node)]
            self._hosts[node] = sorted(hosts, key=lambda host: (host.start > node.start, abs(host.start - node.start)))
        return self._hosts[node]

    def between(self, node: Node, phrase: Node) -> list[Node]:
        """The words between a node and the phrase of another, from the phrase outwards."""
        if node not in self.index or phrase not in self.index:
            return []
        if (own := self.index[node]) < self.first[phrase]:
            return self.words[max(own + 1, self.first[phrase] - REACH) : self.first[phrase]][::-1]
        return self.words[self.last[phrase] + 1 : min(own, self.last[phrase] + 1 + REACH)]


def places_of(sentence: Sentence) -> Places:
    """They are worked out again when the tree has changed."""
    order, known = sentence.top_down(), sentence.places
    if not (isinstance(known, Places) and known.order is order):
        sentence.places = known = Places(order)
    return known
