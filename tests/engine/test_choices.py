"""Choices, evidence and ratings, on the toy grammar in examples/choices."""

from math import log

import pytest

import kbmt

HATS, LENSES = "women see men with hats", "women see men with lenses"
FOR = "(for phrase-finds-its-host)"


def tree(analyzer, text):
    return analyzer.analyze(text)[0].format("interlingua").strip()


def host(analyzer, text):
    graph = analyzer.analyze(text)[0].graph
    return next(graph.nodes[arc.source - 1].uw for arc in graph.relations if arc.target == len(graph.nodes))


def scores(analyzer, text, rule="phrase-finds-its-host"):
    events = [event for event in analyzer.analyze(text, trace="rules")[0].trace if event.rule == rule]
    return {one.name: one.score for one in events[-1].candidates}


@pytest.mark.parametrize(
    "rules, text, expected",
    [
        ("", HATS, "men"),
        ("", LENSES, "see"),
        ("", "women hit men with hats", "hit"),
        (f"(evidence verbs-draw {FOR} (weight 1) (#cat.host, verb))", HATS, "see"),
        ("(evidence tool-serves-the-verb (weight 0.5))", LENSES, "men"),
        ("(evidence tool-serves-the-verb)", LENSES, "men"),
        ('(evidence tool-serves-the-verb "Not in our texts.")', LENSES, "men"),
        (f"(evidence tool-serves-the-verb {FOR} (weight 2) (and (#feature.0, worn) (#cat.host, verb)))", HATS, "see"),
        ("(evidence phrase-stays-near)", HATS, "men"),  # a tie goes to the first
    ],
)
def test_the_candidate_with_the_best_evidence_wins(weighed, rules, text, expected):
    assert host(weighed(rules), text) == expected


def test_a_score_is_the_sum_of_weights_times_measures(weighed):
    assert scores(weighed(), "women hit men with sticks") == {"hit": round(2 - log(2) + log(12 / 3), 2), "men": 0}


@pytest.mark.parametrize(
    "measure, of_the_verb",
    [
        ("(#count.host, seen (cat.host))", log(8)),
        ("(#lemma-count.host, seen/verb)", log(8)),
        ("(#size.host)", log(3)),
        ("(#nearer.host, noun to 0)", 1),
    ],
)
def test_measures(weighed, measure, of_the_verb):
    rules = f"(evidence phrase-stays-near {FOR} (weight 1) (times {measure}))"
    assert scores(weighed(rules, "[see] (counts=seen/verb:7)"), HATS)["see"] == round(of_the_verb, 2)


def test_the_counts_of_all_layers_add_up_and_make_no_word(weighed):
    analyzer = weighed(entries="[hit] (counts=verb/with/not:9)\n[cats] (counts=verb/with:1)")
    assert scores(analyzer, "women hit men with hats")["hit"] == round(-log(2), 2)
    assert analyzer.analyze("women see cats")[0].graph.unknown


@pytest.mark.parametrize(
    "condition, holds_of",
    [
        ("(#touches.host, to 0)", {"men"}),
        ("(#word-before.0, word (#same.word, as host))", {"men"}),
        ("(#word-after.0, word)", set()),
        ("(#between.host, word to 0 (#word.word, men))", {"see"}),
        ('(#mark-before.0, ",")', {"men", "see"}),
        ('(#mark-after.0, ",")', set()),
        ('(#mark-between.host, ";" to 0)', set()),
        ('(#mark-between.host, "," to 0)', {"men", "see"}),
    ],
)
def test_evidence_sees_places_in_the_text(weighed, condition, holds_of):
    found = scores(weighed(f"(evidence phrase-stays-near {FOR} (weight 1) {condition})"), "women see men, with hats")
    assert {name for name, score in found.items() if score} == holds_of


def test_a_plain_rule_of_a_project_overrules_any_weighing(weighed):
    rule = "(phase prepositions) (rule mine ((and (#feature.0, prep=with) (#cat.-1, noun)) (#attach.0, mod to -1)))"
    analyzer = weighed(f"(evidence tool-serves-the-verb (weight 99)) {rule}")
    assert host(analyzer, LENSES) == "men"
    assert analyzer.analyze(LENSES)[0].alternatives(5) == []


def test_evidence_may_outlive_its_rule(weighed):
    assert not weighed("(rule phrase-finds-its-host)").analyze(HATS)[0].complete


@pytest.mark.parametrize("weight, expected", [("0.1", "*NOM([AGT]>DOG)."), ("-0.1", "*DOG. *NOM.")])
def test_or_none_takes_a_candidate_only_above_zero(toy, weight, expected):
    analyzer = toy(
        "(rule subject ((and (#word.0, nom) (choose (#let.-1, noun) or-none)) (#attach.noun, agt)))"
        f"(evidence noun-acts (for subject) (weight {weight}) (#cat.noun, noun))"
    )
    assert tree(analyzer, "wuf nom").startswith(expected)


@pytest.mark.parametrize("text, category", [("da nom", "noun"), ("wuf nom", "verb")])
def test_a_choice_among_readings(toy, text, category):
    analyzer = toy(
        "(rule category ((and (#feature.0, ambiguous) (choose (#reading.0, as))) (#select.0, pos=(cat.as))))"
        "(evidence article (for category) (weight 2) (and (#cat.as, noun) (#cat.-1, det)))"
        "(evidence verb (for category) (weight 1) (#cat.as, verb))"
    )
    assert analyzer.analyze(text)[0].words[1].category == category


def test_text_order_visits_attached_nodes_from_the_left(weighed):
    rules = "(stage syntax (phase last (direction text-order))) (phase last) (rule visit (otherwise (#feature.0, pl)))"
    trace = weighed(rules).analyze(HATS, trace="rules")[0].trace
    assert [event.word for event in trace if event.rule == "visit"] == ["women", "see", "men", "hats"]


@pytest.mark.parametrize("option, complete", [("", False), ("(again clauses)", True)])
def test_again_tries_the_rules_of_an_earlier_phase(weighed, option, complete):
    rules = f'(stage syntax (phase late (after clauses) (repeat) {option})) (phase late) (rule drop ((#word.0, ",") (#remove.0)))'
    assert weighed(rules).analyze("women, see men")[0].complete == complete


def test_a_rating_gives_the_confidence(weighed):
    assert [arc.confidence for arc in weighed().analyze(HATS)[0].graph.relations] == [0.95, 0.95, 0.67]
    assert {arc.confidence for arc in weighed("(rule link-is-rated)").analyze(HATS)[0].graph.relations} == {None}
    certain = weighed("(evidence link-is-mostly-right (weight 9999))").analyze(HATS)[0]
    assert {arc.confidence for arc in certain.graph.relations} == {0.99}


def test_the_trace_has_the_candidates_with_their_evidence(weighed):
    [event] = [e for e in weighed().analyze(LENSES, trace="rules")[0].trace if e.rule == "phrase-finds-its-host"]
    winner, loser = event.as_data()["candidates"]
    assert (winner["name"], winner["chance"], loser["name"], loser["evidence"]) == ("see", 0.787, "men", [])
    weights = [(one["evidence"], one["weight"]) for one in winner["evidence"]]
    assert weights == [("tool-serves-the-verb", 2), ("phrase-stays-near", -0.69)]


def test_choose_is_offered_the_choices_best_first(weighed):
    asked = []
    analyzer = weighed(choose=lambda choice: asked.append(choice) or 1)
    assert host(analyzer, LENSES) == "men"
    assert asked == [kbmt.Choice("head", "lenses", ("see", "men"))]
    with pytest.raises(kbmt.KbmtError, match="must be from 0 to 1"):
        weighed(choose=lambda choice: 2).analyze(LENSES)


def test_candidates_of_one_name_are_told_apart(weighed):
    assert set(scores(weighed(), "women see men with men with hats")) == {"men at 19", "men at 10", "see"}


@pytest.mark.parametrize(
    "rules, at, message",
    [
        ("(evidence phrase-stays-neer (weight 1))", "phrase-stays-neer", "did you mean phrase-stays-near?"),
        ("(evidence phrase-stays-neer)", "phrase-stays-neer", "to switch off; did you mean phrase-stays-near?"),
        ("(evidence a (for phrase-finds-host) (weight 1) (#exists.0))", "phrase-finds", "mean phrase-finds-its-host?"),
        ("(evidence a (for verb-takes-its-nouns) (weight 1) (#exists.0))", "verb-takes", "that makes a choice"),
        ("(evidence a (for link-is-rated b) (weight 1) (#exists.0))", "(evidence", "evidence reads"),
        (f"(evidence a {FOR} (#exists.0))", "(evidence", "evidence reads"),
        (f"(evidence a {FOR} (weight nan) (#exists.0))", "(weight", "a weight is one number"),
        (f"(evidence a {FOR} (weight 1) (#cat.hots, verb))", "#cat", "did you mean host?"),
        (f"(evidence a {FOR} (weight 1) (#feature.0, tol))", "tol", "did you mean tool?"),
        (f"(evidence a {FOR} (weight 1) (times (#cat.0, noun)))", "#cat", "a measure belongs here"),
        (f"(evidence a {FOR} (weight 1) (times (#count.host, verbs with)))", "verbs", "did you mean verb?"),
        (f"(evidence a {FOR} (weight 1) (times (#doubt.0, link-is-ratd)))", "link-is-ratd", "mean link-is-rated?"),
        (f"(evidence a {FOR} (weight 1) (times (#doubt.0, verb-takes-its-nouns)))", "verb-takes", "makes no choice"),
        (f"(evidence a {FOR} (weight 1) (#gold.0, noun))", "(#gold", "belongs in (right …)"),
        (f"(evidence a {FOR} (weight 1) (choose (#host.0, other)))", "(#host", "belongs in the body of a rule"),
        ("(condition c (choose (#host.0, other)))", "(#host", "belongs in the body of a rule"),
        ("(phase hosts) (rule r ((choose (#cat.0, noun)) (#remove.0)))", "(choose", "expected (choose SEARCH)"),
        ("(phase hosts) (rule r ((rate (#host.0, a) or-none) (#remove.0)))", "(rate", "expected (choose SEARCH)"),
        ("(phase hosts) (rule r ((and (rate (#let.0, a)) (rate (#let.0, b))) (#remove.0)))", "(rule", "one choice"),
        ("(phase hosts) (rule r (right (#gold.0, noun)) (otherwise (#remove.0)))", "(right", "goes in a rule that"),
        ("(phase hosts) (rule r (otherwise (#trust.0)))", "(#trust", "goes in a rule that"),
        ("(stage syntax (phase p (again hots)))", "hots", "did you mean hosts?"),
        ("(stage syntax (phase p (before clauses) (again hosts)))", "(phase", "names an earlier phase"),
    ],
)
def test_check_places_a_mistake(weighing, run, rules, at, message):
    weighing(rules)
    result = run("check", "--kb", "w", "p")
    first = result.stdout.splitlines()[0]
    assert result.exit_code == 1 and f"my.rules:1:{rules.index(at) + 1}: " in first and message in first


@pytest.mark.parametrize(
    "entry, message", [("[men] (counts=a:x)", "takes pairs"), ("[men] (pos=noun, counts=a:1)", "a line of its own")]
)
def test_check_reads_counts(weighing, run, entry, message):
    weighing(entries=entry)
    assert message in run("check", "--kb", "w", "p").stdout


def test_the_example_of_evidence_passes_only_if_it_counts(weighing, run):
    weighing(f'(evidence idle (example "{HATS}" "mod(men, hats)") {FOR} (weight 1) (#feature.0, tool))')
    assert "--why-not idle" in run("test", "--kb", "w", "p").stdout
    weighing(f'(evidence sure (example "{HATS}" "mod(men, hats)") (for link-is-rated) (weight 1) (#case.0, mod))')
    assert run("test", "--kb", "w", "p").stdout == "5 passed, 0 failed\n"
