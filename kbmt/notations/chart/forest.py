"""The chart parser and its packed forest.

Words form a lattice: each runs from one position to another, and they may overlap. The parser works
bottom-up, by end position. All the ways to make one label over one stretch share a `Phrase`, and all the
ways to match the first parts of a rule share an `Item`, so the chart stays polynomial:

    X + X = X  over  a b c        X(0,3) ← X(0,1) X(1,3)  |  X(0,2) X(2,3)

With unary cycles there would be no end of trees, so those in which a phrase holds itself are left out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from kbmt.base.errors import KbmtError
from kbmt.notations.chart.grammar import Bindings, Grammar, Label, Rule

MAX_WORDS = 200
MAX_STEPS = 2_000_000  # ways of extending an item, in one sentence


@dataclass(eq=False, slots=True)
class Word:
    start: int
    end: int
    label: Label
    text: str
    meaning: Any = None


@dataclass(eq=False, slots=True)
class Item:
    rule: Rule
    dot: int
    start: int
    bindings: Bindings
    ways: list[tuple[Item | None, Phrase]] = field(default_factory=list)
    count: int = -1


@dataclass(eq=False, slots=True)
class Phrase:
    start: int
    end: int
    label: Label
    words: list[Word] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    unary: list[tuple[Rule, Phrase]] = field(default_factory=list)


@dataclass(slots=True)
class Tree:
    """It has a word, or a rule and children."""

    phrase: Phrase
    word: Word | None = None
    rule: Rule | None = None
    children: tuple[Tree, ...] = ()

    def walk(self) -> Iterator[tuple[int, Tree]]:
        stack = [(0, self)]
        while stack:
            depth, tree = stack.pop()
            yield depth, tree
            stack += [(depth + 1, child) for child in reversed(tree.children)]


Above = frozenset[Phrase]  # the phrases of a unary cycle that a tree is already inside
Cost = tuple[int, int, tuple[int, ...]]  # words, weight, and the numbers of the rules from the top down
_NOTHING: Above = frozenset()


class Forest:
    """`joints` gives the kind of gap at each position, for the rules that ask."""

    def __init__(self, grammar: Grammar, words: Iterable[Word], joints: dict[int, str] | None = None) -> None:
        self._grammar = grammar
        self._cyclic = {rule.category for rule in grammar.cyclic}
        self._counts: dict[tuple[Phrase, Above], int] = {}
        self._best: dict[object, Any] = {}
        self._waiting: dict[tuple[int, str], list[Item]] = defaultdict(list)
        self._steps = 0
        self.phrases: list[Phrase] = []  # by end, and the shorter first
        ending = defaultdict(list)
        for word in words:
            ending[word.end].append(word)
        for end in sorted(ending):
            self._complete(end, ending[end], joints or {})

    def _complete(self, end: int, words: list[Word], joints: dict[int, str]) -> None:
        phrases: dict[tuple[int, Label], Phrase] = {}
        items: dict[tuple[Rule, int, int, Bindings], Item] = {}
        agenda: list[Phrase] = []

        def phrase_for(start: int, label: Label) -> Phrase:
            if (start, label) not in phrases:
                phrases[start, label] = Phrase(start, end, label)
                agenda.append(phrases[start, label])
            return phrases[start, label]

        def extend(rule: Rule, before: Item | None, child: Phrase) -> None:
            dot, start, bindings = (
                (before.dot, before.start, before.bindings) if before else (0, child.start, rule.unbound)
            )
            if before and rule.parts[dot].joints and joints[child.start] not in rule.parts[dot].joints:
                return
            if (bound := rule.advance(dot, bindings, child.label[1])) is None:
                return
            if len(rule.parts) == 1:
                if label := rule.label(bound):
                    phrase_for(start, label).unary.append((rule, child))
                return
            if (item := items.get((rule, dot, start, bound))) is None:
                item = items[rule, dot, start, bound] = Item(rule, dot + 1, start, bound)
                if item.dot < len(rule.parts):
                    self._waiting[end, rule.parts[item.dot].category].append(item)
                elif label := rule.label(bound):
                    phrase_for(start, label).items.append(item)
            item.ways.append((before, child))

        for word in words:
            phrase_for(word.start, word.label).words.append(word)
        for child in agenda:
            waiting = self._waiting.get((child.start, child.label[0]), ())
            self._steps += len(waiting) + 1
            if self._steps > MAX_STEPS:
                raise KbmtError(f"the chart needs more than {MAX_STEPS:,} steps, which is the limit")
            for rule in self._grammar.by_first.get(child.label[0], ()):
                extend(rule, None, child)
            for item in waiting:
                extend(item.rule, item, child)
        self.phrases += sorted(agenda, key=lambda phrase: -phrase.start)

    def spanning(self, category: str, start: int, end: int) -> list[Phrase]:
        return [
            phrase
            for phrase in self.phrases
            if phrase.end == end and phrase.start == start and phrase.label[0] == category
        ]

    def _below(self, phrase: Phrase, above: Above) -> Iterator[tuple[Rule, Phrase, Above]]:
        inside = above | {phrase} if phrase.label[0] in self._cyclic else _NOTHING
        return ((rule, child, inside) for rule, child in phrase.unary if child not in inside)

    def _item_count(self, item: Item | None) -> int:
        if item and item.count < 0:
            item.count = sum([self._item_count(before) * self._count(child) for before, child in item.ways])
        return item.count if item else 1

    def _count(self, phrase: Phrase, above: Above = _NOTHING) -> int:
        if (phrase, above) not in self._counts:
            unary = sum([self._count(child, inside) for _, child, inside in self._below(phrase, above)])
            self._counts[phrase, above] = len(phrase.words) + sum(map(self._item_count, phrase.items)) + unary
        return self._counts[phrase, above]

    def count(self, roots: list[Phrase]) -> int:
        """The number of trees, without making them."""
        for phrase in self.phrases if roots and not self._counts else ():
            self._count(phrase)  # short phrases first, so that the recursion stays shallow
        return sum(map(self._count, roots))

    def _children(self, item: Item | None, number: int) -> tuple[Tree, ...]:
        for before, child in item.ways if item else ():
            if number < (size := self._item_count(before) * self._count(child)):
                earlier, last = divmod(number, self._count(child))
                return (*self._children(before, earlier), self._tree(child, last))
            number -= size
        return ()

    def _tree(self, phrase: Phrase, number: int, above: Above = _NOTHING) -> Tree:
        if number < len(phrase.words):
            return Tree(phrase, phrase.words[number])
        number -= len(phrase.words)
        for item in phrase.items:
            if number < self._item_count(item):
                return Tree(phrase, None, item.rule, self._children(item, number))
            number -= item.count
        for rule, child, inside in self._below(phrase, above):
            if number < self._count(child, inside):
                return Tree(phrase, None, rule, (self._tree(child, number, inside),))
            number -= self._count(child, inside)
        raise IndexError(number)

    def trees(self, roots: list[Phrase]) -> Iterator[Tree]:
        """Every tree, each made only when it is asked for."""
        self.count(roots)
        return (self._tree(root, number) for root in roots for number in range(self._count(root)))

    def _best_children(self, item: Item | None) -> tuple[Cost, tuple[Tree, ...]]:
        if item is None:
            return (0, 0, ()), ()
        if item not in self._best:
            options = []
            for before, child in item.ways:
                (one, trees), (other, tree) = self._best_children(before), self._best_tree(child)[0]
                options.append(((one[0] + other[0], one[1] + other[1], one[2] + other[2]), (*trees, tree)))
            self._best[item] = min(options, key=lambda option: option[0])
        best: tuple[Cost, tuple[Tree, ...]] = self._best[item]
        return best

    def _best_tree(self, phrase: Phrase, above: Above = _NOTHING) -> list[tuple[Cost, Tree]]:
        """The best, or nothing if every tree of the phrase holds one of those above it."""
        if (phrase, above) not in self._best:
            made = [(item.rule, *self._best_children(item)) for item in phrase.items]
            made += [
                (rule, c, (t,))
                for rule, child, inside in self._below(phrase, above)
                for c, t in self._best_tree(child, inside)
            ]
            options: list[tuple[Cost, Tree]] = [((1, 0, ()), Tree(phrase, word)) for word in phrase.words[:1]]
            for rule, (words, weight, numbers), children in made:
                options.append(
                    (
                        (words, weight + rule.weight, (self._grammar.order[rule], *numbers)),
                        Tree(phrase, None, rule, children),
                    )
                )
            self._best[phrase, above] = sorted(options, key=lambda option: option[0])[:1]
        best: list[tuple[Cost, Tree]] = self._best[phrase, above]
        return best

    def best(self, roots: list[Phrase]) -> Tree:
        """The tree with the fewest, so the longest, words; then the lowest weight; then the earliest rules."""
        for phrase in self.phrases if not self._best else ():
            self._best_tree(phrase)
        return min((self._best_tree(root)[0] for root in roots), key=lambda option: option[0])[1]
