"""What the ways of saving time must not change."""

import pytest

import kbmt
from kbmt.lexicon.lexicon import REMEMBERED


def attributes(analyzer, text):
    return [sorted(set(node.attributes) - {"entry"}) for node in analyzer.analyze(text)[0].graph.nodes]


@pytest.mark.parametrize("order", [1, -1])
def test_conditions_may_nest_and_name_one_another_to_the_limits_at_once(toy, order):
    nested = "(condition c{} " + "(not " * 40 + "(c{}.0)" + ")" * 41
    conditions = ["(condition c0 (#word.0, wuf))", *(nested.format(n + 1, n) for n in range(45))]
    analyzer = toy(" ".join(conditions[::order]) + " (rule r ((c45.0) (#feature.0, pl)))")
    assert attributes(analyzer, "wuf miz") == [["pl"], []]


def test_a_named_condition_keeps_its_names_apart_from_those_of_its_user(toy):
    condition = "(condition before-miz (#let.1, x (#word.x, miz)))"
    analyzer = toy(f"{condition} (rule r ((and (#word.0, da) (#let.1, x) (before-miz.x)) (#feature.x, def)))")
    assert attributes(analyzer, "da wuf miz") == [[], ["def"], []]


def test_a_rules_field_hides_that_of_a_reading_in_a_pair_of_features_too(toy):
    test = "(rule s ((#feature.0, noun&number=many) (#feature.0, pl)))"
    assert attributes(toy(test), "miz") == [["pl"]]
    assert attributes(toy(f"(rule r ((#word.0, miz) (#feature.0, number=one))) {test}"), "miz") == [[]]


def test_a_grammar_may_bring_new_features_while_another_is_in_use(toy, english):
    before = str(english.analyze("The dogs sleep.")[0])
    rules = [f"(rule r{n} ((#feature.1, new{n}) (#feature.0, def)))" for n in range(40)]
    analyzer = toy(
        " ".join(
            ["(rule r ((#word.0, miz) (#feature.0, new39)))", *rules, "(rule s ((#feature.1, new39) (#remove.1)))"]
        )
    )
    assert attributes(analyzer, "miz wuf") == [[], []] and len(attributes(analyzer, "wuf miz")) == 2
    assert str(english.analyze("The dogs sleep.")[0]) == before


def test_forgetting_the_words_changes_no_result():
    analyzer, text = kbmt.load(), "The saws cut the leaves that the men left."
    before = str(analyzer.analyze(text)[0])
    for number in range(REMEMBERED):
        analyzer._lexicon.lemmas(f"zib{number}")
    assert str(analyzer.analyze(text)[0]) == before and len(analyzer._lexicon._words) < 100
