"""The word layer accounts for every word of the text."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kbmt

PIECES = """the a Ann 's n't and or of to in that which who is was has did sings gave cat cats books old very not
New York 5 May 1990 3-4 $ % , . ? ! " ' ( ) - : ; / | :) zorp co-op do da que se disse-lhe gato canta não 猫 é""".split()


@pytest.fixture(scope="module")
def analyzers(english):
    return {"en": english, "pt": kbmt.load("pt")}


def words_of(analyzer, text):
    [analysis] = analyzer.analyze(text, lines=True)
    return analysis, {word.text: word for word in analysis.words}


def assert_one_tree(words):
    assert [word.id for word in words] == list(range(1, len(words) + 1))
    assert [word.relation for word in words if not word.head] == ["root"]
    for word in words:
        for _ in words:
            word = words[word.head - 1] if word.head else word
        assert word.head == 0


def test_each_word_has_its_span_lemma_category_and_head(english):
    analysis, _ = words_of(english, "The geese didn't swim.")
    assert [(w.text, w.span, w.lemma, w.category, w.upos, w.head, w.relation) for w in analysis.words] == [
        ("The", (0, 3), "the", "det", "DET", 2, "det"),
        ("geese", (4, 9), "goose", "noun", "NOUN", 5, "nsubj"),
        ("did", (10, 13), "do", "verb", "AUX", 5, "aux"),
        ("n't", (13, 16), "not", "neg", "PART", 5, "advmod"),
        ("swim", (17, 21), "swim", "verb", "VERB", 0, "root"),
        (".", (21, 22), ".", "punct", "PUNCT", 5, "punct"),
    ]
    assert analysis.words[1].features == {"Number": "Plur"} and isinstance(analysis.words[1], kbmt.Word)
    assert [word.text for word in analysis.words if word.fused] == ["n't"]


def test_a_removed_word_names_the_word_that_absorbed_it_and_the_attribute_that_it_became(english):
    analysis, words = words_of(english, "The cat hasn't slept under a table.")
    uws = {node.id: node.uw.partition("(")[0] for node in analysis.graph.nodes}
    found = {
        text: (uws[word.node], word.absorbed_by and analysis.words[word.absorbed_by - 1].text, word.attributes)
        for text, word in words.items()
    }
    assert found == {
        "The": ("cat", "cat", ("def",)),
        "cat": ("cat", None, ()),
        "has": ("sleep", "slept", ("complete",)),
        "n't": ("sleep", "slept", ("not",)),
        "slept": ("sleep", None, ()),
        "under": ("table", "table", ("under",)),
        "a": ("table", "table", ("indef",)),
        "table": ("table", None, ()),
        ".": ("sleep", "slept", ()),
    }


def test_the_words_of_a_name_share_one_node(english):
    analysis, words = words_of(english, "Ann left New York.")
    [name] = [node for node in analysis.graph.nodes if node.uw == '"New York"']
    assert words["New"].node == words["York"].node == name.id
    assert (words["New"].absorbed_by, words["York"].absorbed_by) == (words["York"].id, None)


def test_a_partial_analysis_is_one_tree_and_stays_partial(english):
    analysis, words = words_of(english, "Ann sings | the the | of")
    assert_one_tree(analysis.words)
    assert not analysis.complete and words["sings"].head == 0


def test_asking_for_the_words_leaves_the_graph_as_it_was(english):
    [analysis] = english.analyze("Ann is a doctor in New York.")
    before = analysis.format("unl")
    assert len(analysis.words) == 8 and analysis.format("unl") == before


def test_the_json_has_the_same_words(english):
    analysis, _ = words_of(english, "Ann's cat left.")
    shown = json.loads(analysis.format("json"))["words"]
    assert [(w["text"], w["head"], w["node"]) for w in shown] == [(w.text, w.head, w.node) for w in analysis.words]


def test_an_unfinished_or_empty_analysis_has_no_words(english):
    assert english.analyze("Ann sings.", stop_after="syntax")[0].words == []
    assert english.analyze("\n", lines=True)[0].words == []


def test_a_language_with_no_rules_for_words_keeps_its_own_cases(toy):
    _, words = words_of(toy("(rule r ((and (#cat.0, noun) (#word.1, nom)) (#attach.0, agt to 1)))"), "wuf nom")
    assert (words["wuf"].upos, words["wuf"].relation, words["wuf"].head) == (None, "agt", 2)


def test_a_project_changes_a_relation(project):
    rule = "(phase word-relations) (rule r ((and (#case.0, sub) (#word.0, ann)) (#case.0, dislocated)))"
    assert words_of(kbmt.load("en", project(rule)), "Ann sings.")[1]["Ann"].relation == "dislocated"


def test_rules_that_loop_still_give_every_word(project):
    rules = "(phase word-heads) (rule a ((#word.0, ann) (#word.0, bob))) (rule b ((#word.0, bob) (#word.0, ann)))"
    analysis, words = words_of(kbmt.load("en", project(rules)), "Ann sings well")
    assert list(words) == ["Ann", "sings", "well"] and "rules loop" in analysis.error.message
    assert_one_tree(analysis.words)


@pytest.mark.parametrize("lang", ["en", "pt"])
@settings(max_examples=250)
@given(
    text=st.lists(
        st.tuples(st.sampled_from(PIECES), st.sampled_from([" ", " ", " ", ""])), min_size=1, max_size=14
    ).map(lambda pieces: "".join(map("".join, pieces)))
    | st.text(st.characters(exclude_categories=["C", "Zl", "Zp"]), min_size=1, max_size=20)
)
def test_any_text_gives_one_tree_that_holds_all_its_letters(analyzers, lang, text):
    [analysis] = analyzers[lang].analyze(text + " x", lines=True)
    words = analysis.words
    assert analysis.error is None
    assert_one_tree(words)
    assert [word.span for word in words] == sorted(word.span for word in words)
    spans = []
    for word in words:  # a token may have a hyphen between its words
        spans.append((spans.pop()[0] if word.fused else word.span[0], word.span[1]))
    assert "".join("".join(analysis.text[start:end] for start, end in spans).split()) == "".join(analysis.text.split())
    assert {word.node for word in words} <= {None, *(node.id for node in analysis.graph.nodes)}
