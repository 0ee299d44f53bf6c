from itertools import islice

import nltk
from hypothesis import given
from hypothesis import strategies as st

from kbmt.base.errors import Position
from kbmt.notations.chart.forest import Forest, Word
from kbmt.notations.chart.grammar import Grammar, Part, Rule


def parse(rules, words):
    grammar = Grammar([Rule(left, tuple(map(Part, right)), Position("")) for left, right in rules])
    forest = Forest(grammar, [Word(n, n + 1, (word, ()), word) for n, word in enumerate(words)])
    return forest, forest.spanning("S", 0, len(words))


def as_nltk(tree):
    return tree.word.text if tree.word else nltk.Tree(tree.phrase.label[0], list(map(as_nltk, tree.children)))


def test_parses_are_counted_and_listed_without_making_them_all():
    forest, roots = parse([("S", "SS"), ("S", "a")], "a" * 30)
    assert forest.count(roots) == 1_002_242_216_651_368
    assert len({str(as_nltk(tree)) for tree in islice(forest.trees(roots), 20)}) == 20


def test_left_recursion_and_unary_cycles_end():
    forest, roots = parse([("S", "Sa"), ("S", "A"), ("A", "S"), ("S", "S"), ("A", "a")], "aaa")
    assert [str(as_nltk(tree)) for tree in forest.trees(roots)] == ["(S (S (S (A a)) a) a)"]
    assert str(as_nltk(forest.best(roots))) == "(S (S (S (A a)) a) a)"


RULE = st.tuples(st.sampled_from("SAB"), st.text("SABab", min_size=1, max_size=3)).filter(
    lambda rule: len(rule[1]) > 1 or "SABab".index(rule[1]) > "SABab".index(rule[0])  # no unary cycle
)


@given(st.lists(RULE, min_size=3, max_size=10), st.text("ab", min_size=1, max_size=5))
def test_the_trees_are_those_of_nltk(rules, words):
    rules = list(dict.fromkeys([("S", "AB"), ("A", "a"), ("B", "b"), *rules]))
    text = "\n".join(f"{left} -> {' '.join(s if s.isupper() else repr(s) for s in right)}" for left, right in rules)
    expected = sorted(map(str, nltk.ChartParser(nltk.CFG.fromstring(text)).parse(list(words))))
    forest, roots = parse(rules, words)
    assert sorted(str(as_nltk(tree)) for tree in forest.trees(roots)) == expected
    assert forest.count(roots) == len(expected)
