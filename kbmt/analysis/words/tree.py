"""The tree of words that the stage `words` starts from: the syntax, with all that left it put back.

    The cat has left New York.        (top)
                                      └─ root left
                                         ├─ sub cat
                                         │  └─ absorbed The
                                         ├─ absorbed has
                                         ├─ dob New {part-of=noun proper}
                                         │  └─ joined York {part-of=noun proper}
                                         └─ absorbed .

All words hang below a top that is no word, so none stands in a list, and their neighbours are those of the text.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

from kbmt.analysis.words.syntax import MEMBER, State, Syntax
from kbmt.engine.structure.bits import assign
from kbmt.engine.structure.sentence import Node, Part, Sentence

ROOT, FRAGMENT, ABSORBED, JOINED = "root", "fragment", "absorbed", "joined"
CASES = ROOT, FRAGMENT, ABSORBED, JOINED, MEMBER
WHOLE = "part-of"  # the field of a part: the category of the entry or the name that it is part of

_MARK = assign(["shape=mark"])
_OF_A_READING = ("pos", "subcat")  # fields of the whole that do not hold of its words


@dataclass
class Tree:
    sentence: Sentence
    syntax: Syntax
    words: list[Node] = field(default_factory=list)  # in the order of the text
    sources: dict[Node, Node] = field(default_factory=dict)  # the node of the analysis that each word was
    wholes: dict[Node, Node] = field(default_factory=dict)  # and the one that it was joined into, or that node again


class _Builder:
    def __init__(self, source: Sentence, syntax: Syntax) -> None:
        self.source, self.syntax, self.parts = source, syntax, source.joined or {}
        self.gone = {one.node: one for one in source.absorbed[: syntax.absorbed]}
        self.tree = Tree(Sentence(source.text, source.lexicon, source.tracer), syntax)
        self.first: dict[Node, Node] = {}  # for each node of the analysis, the first of its words

    def whole(self, node: Node) -> Node:
        """The node that a word was joined into."""
        while (gone := self.gone.get(node)) and gone.joined:
            node = gone.host
        return node

    def written(self) -> list[tuple[Part, Node]]:
        """Each word of the text, with its node. The pieces that were joined before the look-up are no words."""
        found, starts = [], set()
        for node in self.source.nodes:
            if node.id > self.syntax.written and node.start in starts:  # a copy
                continue
            starts.add(node.start)
            if part := self.parts.get(node):
                found.append((part, node))
            elif node.text and self.whole(node) is node and (node.start < node.end or node.id <= self.syntax.written):
                cohort, features, _, word = (self.syntax.states.get(node) or _last_state(node))[2:]
                found.append((Part(node.text, word, node.start, node.end, cohort, features), node))
        return sorted(found, key=lambda pair: (pair[0].start, pair[0].end))

    def add(self, part: Part, node: Node) -> Node:
        whole = self.whole(node)
        word = self.tree.sentence.new_node(part.text, part.start, part.end)
        cohort, word.features, word.fields, _ = (self.syntax.states.get(whole) or _last_state(whole))[2:]
        word.cohort = part.cohort
        if part.start == part.end or not word.bits & _MARK:  # rules may have read one mark as another
            word.word = part.word
        if node in self.parts:
            proper = ("proper",) if "proper" in cohort.tags or "proper" in word.features else ()
            word.fields = {name: values for name, values in word.fields.items() if name not in _OF_A_READING}
            word.fields[WHOLE] = (*(reading.pos for reading in cohort.readings[:1]), *proper)
            word.features = (word.features - {"glued", "proper"}) | part.features
        word.retag()
        self.tree.words.append(word)
        self.tree.sources[word], self.tree.wholes[word] = node, whole
        self.first.setdefault(whole, word)
        return word

    def heir(self, node: Node) -> Node:
        """The node that stands for one that has left, and has not left itself."""
        while gone := self.gone.get(node):
            node = gone.host
        return node

    def place(self, node: Node) -> tuple[Node | None, str]:
        """The word that a node hangs from, and the case. It takes the place of a head that is no word."""
        head, label = (self.heir(node), ABSORBED) if node in self.gone else self.syntax.states.get(node, (None, ""))[:2]
        while head is not None and head not in self.first:
            if label == ABSORBED or self.first.setdefault(head, self.first[node]) is not self.first[node]:
                head = self.syntax.states.get(head, (None, ""))[0]
            else:
                head, label = self.syntax.states.get(head, (None, ""))[:2]
        return (self.first[head] if head else None), label

    def build(self) -> Tree:
        sentence, words = self.tree.sentence, [self.add(part, node) for part, node in self.written()]
        top = sentence.new_node("", 0, 0)
        sentence.place(top, sentence.chain.end)
        roots = []
        for word in words:
            whole = self.tree.wholes[word]
            head, label = self.place(whole) if self.first[whole] is word else (self.first[whole], JOINED)
            if not (head and sentence.attach(head, label, word)):
                roots.append(word)
        main = max(roots, key=_weight) if len(roots) > 1 else roots[0] if roots else top
        sentence.attach(top, ROOT, main)
        for root in (root for root in roots if root is not main):
            sentence.attach(main, FRAGMENT, root)
        for before, after in pairwise([sentence.chain.start, *words, sentence.chain.end]):
            after.prev, before.next = before if after.exists else after.prev, after if before.exists else before.next
        return self.tree


def _last_state(node: Node) -> State:
    return None, "", node.cohort, node.features, node.fields, node.word


def _weight(root: Node) -> int:
    below = [root]
    for node in below:
        below += [case.depender for case in node.cases]
    return len(below)


def word_tree(sentence: Sentence, syntax: Syntax) -> Tree:
    return _Builder(sentence, syntax).build()
