"""The grammar's own examples are run in tests/test_knowledge.py. These are the claims that they cannot state."""

import json

import pytest


@pytest.mark.parametrize(
    "word, lemma, form",
    [
        ("bears", "bear", "plural"),
        ("dishes", "dish", "plural"),
        ("stories", "story", "plural"),
        ("lived", "live", "preterite"),
        ("tried", "try", "participle"),
        ("hoping", "hope", "gerund"),
        ("running", "run", "gerund"),
        ("knives", "knife", "plural"),
        ("happier", "happy", "comparative"),
        ("slyly", "slyly", "base"),
        ("unlock", "unlock", "base"),
        ("rewritten", "rewrite", "participle"),
        ("rewaxing", "wax", "repeating"),
    ],
)
def test_a_word_is_traced_to_its_root(english, word, lemma, form):
    [node] = json.loads(english.analyze(word, stop_after="morphology")[0].format("json"))["words"]
    assert any(reading["lemma"] == lemma and form in reading["form"] for reading in node["readings"])


@pytest.mark.parametrize("word, lemma", [("hoping", "hop"), ("seed", "see"), ("bed", "be"), ("boss", "bos")])
def test_stripping_finds_no_false_root(english, word, lemma):
    assert f"[{lemma} " not in english.analyze(word, stop_after="morphology")[0].format().replace("; ", "[")


@pytest.mark.parametrize(
    "sentences",
    [
        ["Ann sings.", "Does Bob?", "Yes!"],
        ["Dr. J. Lee paid $3.50 for it.", "Mrs. Lee left at 6 p.m.", "She was tired."],
        ['"Where is it?" she asked.', '"Here," he said.', "(It was lost.)", "Then they left."],
        ["ann sings.", "bob dances."],
    ],
)
def test_running_text_is_cut_into_sentences_whatever_its_line_ends(english, sentences):
    wrapped = " ".join(sentences).replace(" ", "\n", 3)
    assert [analysis.text for analysis in english.analyze(wrapped)] == sentences


def test_a_blank_line_ends_a_sentence(english):
    assert [analysis.text for analysis in english.analyze("A title\n\nAnn sings.")] == ["A title", "Ann sings."]


def test_a_long_paragraph_loses_no_sentence(english):
    assert [a.text for a in english.analyze("Dr. Lee sings. " * 1500, stop_after="morphology")] == [
        "Dr. Lee sings."
    ] * 1500


@pytest.mark.parametrize(
    "text", ["Ann doesn’t sing.", "Ann doesn´t sing.", "Ann doesnʼt sing.", "ann doesn't sing", "ANN DOESN'T SING."]
)
def test_apostrophes_and_letter_case_leave_the_meaning_alone(english, text):
    assert english.analyze(text)[0].format("interlingua") == '*SING{not}([AGT]>"Ann").\n'


def test_guessed_words_are_marked(english):
    assert english.analyze("The wugs glorped.")[0].graph.unknown == ["wugs (guessed noun)", "glorped (guessed verb)"]


def test_a_phrase_that_no_rule_attaches_is_attached_by_a_guess(english):
    graph = english.analyze("Ann fixed bug ^42.")[0].graph
    assert graph.incomplete == "no rule attaches this, so its link is a guess: 42"
    assert "42" in {node.uw for node in graph.nodes for arc in graph.relations if arc.target == node.id}


def test_a_partial_analysis_keeps_its_fragments(english):
    unl = str(english.analyze("the red dog the the old cat slept")[0])
    assert "{unl}\n; incomplete: no rule " in unl
    assert "mod(dog" in unl and "agt(sleep" in unl and "[W]\nthe\n[/W]" in unl
