"""What a gold tree says of the nodes of a sentence that is being analysed."""

from __future__ import annotations

from kbmt.authoring.evaluating.treebank import GoldTree, GoldWord
from kbmt.engine.structure.sentence import Node, Sentence

_MEMBER, _INFINITIVE = "conj", "xcomp"  # relations of Universal Dependencies
_PARTS = ("cop", "aux", "flat", "fixed", "goeswith")


class TreeGold:
    def __init__(self, tree: GoldTree, sentence: Sentence) -> None:
        self.words, self.sentence = tree.words, sentence
        self._tops: dict[tuple[int, int], tuple[int, set[int]]] = {}

    def _words_of(self, node: Node) -> tuple[int, set[int]]:
        """The last of the node's words whose head is outside it, and all of them."""
        if (span := (node.start, node.end)) not in self._tops:
            covered = {n for n, word in enumerate(self.words, 1) if word.span[0] < span[1] and span[0] < word.span[1]}
            self._tops[span] = max((n for n in covered if self.words[n - 1].head not in covered), default=0), covered
        return self._tops[span]

    def tags(self, node: Node) -> frozenset[str]:
        if not (top := self._words_of(node)[0]):
            return frozenset()
        word = self.words[top - 1]
        features = (f"{word.upos}/{feature}" for feature in word.features.split("|"))
        relations = (f"deprel={relation}" for relation in (word.relation, word.relation.partition(":")[0]))
        return frozenset(map(str.lower, [word.upos, *relations, *features]))

    def _stands_for(self, node: Node) -> set[int]:
        """Its words, and those that the treebank puts above them where the syntax has one node: the predicate of a copula or an auxiliary, the
        first word of a name, and a verb such as the have of have to."""
        top, covered = self._words_of(node)
        while top and self._is_one_with_its_head(word := self.words[top - 1]):
            top, covered = word.head, covered | {word.head}
        return covered

    def _is_one_with_its_head(self, word: GoldWord) -> bool:
        if word.relation == _INFINITIVE and word.head:
            start, end = self.words[word.head - 1].span
            return any(g.merged and g.node.start < end and start < g.node.end for g in self.sentence.absorbed)
        return word.relation.partition(":")[0] in _PARTS

    def _list(self, number: int) -> int:
        word = self.words[number - 1]
        return word.head if word.relation == _MEMBER else number

    def _hangs(self, number: int, head: int) -> bool:
        word = self.words[number - 1]
        return word.head == head or head in word.implied

    def joins(self, node: Node, other: Node) -> bool:
        ones, others = self._stands_for(node) - {0}, self._stands_for(other) - {0}
        return any(
            self._hangs(a, b) or self._hangs(b, a) or self._list(a) == self._list(b) for a in ones for b in others
        )
