import pytest

from kbmt.authoring.editing.symbols import completions, symbol_at

HATS, LENSES = "women see men with hats", "women see men with lenses"
OVERRULING = "(phase prepositions) (rule mine ((and (#feature.0, prep=with) (#cat.-1, noun)) (#attach.0, mod to -1)))"


@pytest.fixture
def explain(weighing, run):
    return lambda text, *options, rules="": run("explain", *weighing(rules), text, *options).output


def test_the_story_has_the_close_choices_and_every_confidence(explain):
    story = explain(LENSES)
    assert "see (79%), over men: phrase-finds-its-host" in story
    assert "see: +2.00 tool-serves-the-verb, -0.69 phrase-stays-near" in story
    assert "Confidence\n  agt(see, women) 0.95\n  obj(see, men) 0.95\n  ins(see, lenses) 0.76\n" in story


def test_a_clear_choice_is_only_counted_until_its_word_is_asked_about(explain):
    rules = "(evidence tool-serves-the-verb (weight 9))"
    story = explain(LENSES, rules=rules)
    assert "over men" not in story and "Never in doubt, and shown by --why WORD: 1 of 1" in story
    account = explain(LENSES, "--why", "lenses", rules=rules)
    assert "+9.00 tool-serves-the-verb" in account and "over  men" in account and "rated see" in account


@pytest.mark.parametrize(
    "text, name, expected",
    [
        (LENSES, "tool-serves-the-verb", "It did count:\n  at 'lenses', +2.00 for see: +1.31 in all, 79%"),
        (
            HATS,
            "tool-serves-the-verb",
            "(#cat.host, verb)) holds, which was so of none of these candidates:\n  at 'hats': men | see",
        ),
        (HATS, "word-governs-the-preposition", "(prep.0)) is not 0"),
        ("women see", "tool-serves-the-verb", "nothing to weigh; see --why-not phrase-finds-its-host"),
        (HATS, "tool-serves-the-vreb", "did you mean tool-serves-the-verb?"),
        (HATS, "phrase-finds-its-host", "It did fire, at 'hats':\n  chose men"),
    ],
)
def test_why_not_knows_evidence(explain, text, name, expected):
    assert expected in explain(text, "--why-not", name)


def test_why_not_shows_a_choice_of_none(explain):
    rules = """(phase prepositions) (rule drop ((and (#word.0, men) (choose (#let.0, it) or-none)) (#remove.0)))
        (evidence keep (for drop) (weight -1) (#exists.it))"""
    verdict = explain(HATS, "--why-not", "drop", rules=rules)
    assert "It did not fire.\nAt 'men' it weighed its candidates" in verdict
    assert "chose none" in verdict and "-1.00 keep" in verdict


def test_why_not_says_that_a_project_overruled_the_choice(explain):
    verdict = explain(LENSES, "--why-not", "phrase-finds-its-host", rules=OVERRULING)
    assert "took its material: mine" in verdict and "overrules the choice" in verdict


def test_why_not_follows_a_rule_into_the_phase_that_tries_it_again(explain):
    rules = """(stage syntax (phase early (before clauses)) (phase late (after clauses) (again early)))
        (phase early) (rule busy ((and (#has.0, agt) (#has.0, obj) (#word.0, hit)) (#feature.0, past)))
        (phase late) (rule mark ((#word.0, hats) (#feature.0, pl)))"""
    verdict = explain(HATS, "--why-not", "busy", rules=rules)
    assert "in the phase early, and again in late" in verdict and "failed  (#word.0, hit)" in verdict
    assert "It did fire, at 'hit'" in explain("women hit men", "--why-not", "busy", rules=rules)


def test_evidence_is_known_to_editors(weighing, here):
    path = here("w/knowledge_base/xx/more.rules", "").resolve()
    for text, name in [
        ("(evidence tool-s", "tool-serves-the-verb"),
        ("(evidence a (for phrase-f", "phrase-finds-its-host"),
        ("(times (#doubt.0, phrase-f", "phrase-finds-its-host"),
        ("(times (#dist", "#distance"),
        ("(phase a (again cla", "clauses"),
    ]:
        assert [symbol.name for symbol in completions(path, text, len(text))[1]] == [name]
    assert symbol_at(path, "(evidence tool-serves-the-verb (weight 1))", 12).help == "People do things with tools."
