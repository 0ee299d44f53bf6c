import pytest

from kbmt.base.errors import KbmtError


def marked(analyzer, text):
    """Each remaining word with its attributes."""
    [analysis] = analyzer.analyze(text)
    return " ".join(
        ".@".join([text[slice(*node.span)] if node.span else node.uw, *(a for a in node.attributes if a != "entry")])
        for node in analysis.graph.nodes
    )


@pytest.mark.parametrize(
    "body, text, result",
    [
        # The four shapes
        ("((#cat.0, noun) (#feature.0, pl))", "da wuf", "da wuf.@pl"),
        ("((#cat.0, det) ((#cat.1, noun) ((#word.2, nom) (#remove.0))))", "da wuf da wuf nom", "da wuf wuf nom"),
        (
            "((#cat.0, noun) ((#word.0, wuf) (#feature.0, def)) ((#exists.0) (#feature.0, pl)))",
            "wuf miz",
            "wuf.@def miz.@pl",
        ),
        (
            "((#cat.0, noun) ((#word.0, wuf) ((#word.1, nom) (#remove.0))) ((#exists.0) (#feature.0, pl)))",
            "wuf miz",
            "wuf.@pl miz.@pl",
        ),
        # The five call forms
        ("((#suffix.2 = uf) (#feature.0,pl))", "wuf miz", "wuf.@pl miz"),
        ("((#suffix.2=uf) (#feature.0, pl))", "wuf miz", "wuf.@pl miz"),
        ("((#prefix.1 <> w) (#remove.0))", "wuf miz", "wuf"),
        ("((#field.number, many) (#feature.0, pl))", "wuf miz", "wuf miz.@pl"),
        ("((#word.0, da) (#field.size, big)) ((#feature.-1, size=big) (#feature.0, more))", "da wuf", "da wuf.@more"),
        # Logic, searches and addresses
        ("((or (#word.0, da) (not (#exists.1))) (#remove.0))", "da wuf nom da", "wuf nom"),
        (
            "((and (#word.0, da) (#scan-right.0, v (#word.v, miz))) (#feature.v, pl))",
            "da wuf miz miz",
            "da wuf miz.@pl miz",
        ),
        (
            "((#scan-left.0, v (#word.v, da) (until (#word.v, nom))) (#feature.0, def))",
            "da wuf nom miz",
            "da wuf.@def nom.@def miz",
        ),
        (
            "((#scan-left.0, v (#word.v, da) (over (#word.v, wuf))) (#feature.0, def))",
            "da wuf nom miz",
            "da wuf.@def nom.@def miz",
        ),
        (
            "((#word.1, miz) (#attach.1, obj) (#feature.0.obj, pl) (#feature.0.obj.head, past))",
            "nom miz",
            "nom.@past miz.@pl",
        ),
        ("((#word.0, da) (#feature.5, pl) (#remove.-1) (#remove.0.obj))", "da wuf", "da wuf"),
        # Readings, agreement and AKO
        ("((#only.0, noun) (#feature.0, pl))", "wuf nom", "wuf.@pl nom"),
        ("((#word.-1, da) (#reject.0, verb)) ((#cat.0, verb) (#feature.0, past))", "nom da nom", "nom.@past da nom"),
        ("((#word.0, wuf) (#reject.0, noun)) ((#cat.0, noun) (#feature.0, pl))", "wuf", "wuf"),
        ("((and (#word.0, da) (#agree.1, number)) (#remove.0))", "da wuf da miz", "wuf da miz"),
        ("((#ako.0, carnivore) (#feature.0, def))", "wuf miz", "wuf.@def miz"),
        ("((#word.0, (word.1)) (#remove.1))", "wuf wuf miz", "wuf miz"),
        # Words that sexpdata would give a meaning
        ("((#word.0, nil t nan 1e3 .5 ' [ ]) (#remove.0))", "nil t nan ' [ ] wuf", "wuf"),
    ],
)
def test_a_rule_does_what_it_says(toy, body, text, result):
    assert marked(toy(f"(rule r {body})"), text) == result


def test_sets_and_named_conditions_stand_for_their_content(toy):
    rules = """(set small miz) (set all $small da)
               (condition before-small "Next to a small word." (#word.1, $all))
               (rule r ((before-small.-1) (#feature.0, pl)))"""
    assert marked(toy(rules), "wuf miz da") == "wuf miz.@pl da.@pl"


@pytest.mark.parametrize(
    "options, result",
    [("", "da wuf.@pl miz"), ("(repeat)", "da.@pl wuf.@pl miz"), ("(direction right-to-left)", "da.@pl wuf.@pl miz")],
)
def test_a_phase_has_a_direction_and_may_repeat(toy, options, result):
    rule = "(rule r ((or (#word.1, miz) (#feature.1, pl)) (#feature.0, pl)))"
    assert marked(toy(rule, options), "da wuf miz") == result


def test_a_stretch_of_the_list_becomes_a_scope(toy):
    rules = """(rule enclose ((and (#word.0, wuf) (not (#exists.0.scope))) (#scope.0, to 1)))
               (rule inside ((#word.1, miz) (#attach.1, and)))
               (rule outside ((#exists.1.inner) (#attach.1, obj)))"""
    [analysis] = toy(rules, "(repeat)").analyze("nom wuf miz")
    assert "obj(nom.@entry, :01)\nand:01(dog(icl>canine).@entry, mouse(icl>rodent))" in str(analysis)


def test_a_loop_names_its_rules_and_spares_other_sentences(toy):
    analyzer = toy(
        "(rule innocent ((#word.0, wuf) (#feature.0, def)))\n"
        "(rule give ((and (#word.0, wuf) (#feature.0 <> pl)) (#feature.0, pl)))\n"
        "(rule take ((#feature.0, pl) (#clear.0, pl)))"
    )
    looped, spared = analyzer.analyze("wuf\nmiz", lines=True)
    assert "give (toy/knowledge_base/xx/main.rules:3)" in looped.error.message
    assert "take (toy/knowledge_base/xx/main.rules:4)" in looped.error.message
    assert "innocent" not in looped.error.message
    assert not looped.complete and spared.complete


@pytest.mark.parametrize("body", ["((#word.0, wuf) (#insert.0, da))", "((#exists.0) (#append.0, a))"])
def test_rules_that_grow_the_sentence_are_stopped(toy, body):
    assert "rules loop" in toy(f"(rule r {body})").analyze("wuf")[0].graph.incomplete


def test_text_in_a_rule_is_never_code(toy, tmp_path):
    attack = "'); open('hacked', 'w'); (\\\"\\\\"
    analyzer = toy(f'(rule r "{attack}" ((#word.0 <> "{attack}") (#feature.0, "{attack}" "x={attack}" pl)))')
    assert "@pl" in str(analyzer.analyze("wuf", trace="full")[0])
    assert not (tmp_path / "hacked").exists()


@pytest.mark.parametrize(
    "rules, message",
    [
        (
            "(rule r ((#cat.0, noun) (#remove.0))\n(rule s ((#exists.0) (#remove.0)))",
            ":2:1: this bracket is not closed",
        ),
        ("(rule r ((#cat.0, noun) (#remove.0))))", ":2:38: this bracket closes nothing"),
        ('(rule r "why\n  ((#cat.0, noun) (#remove.0)))', ":2:9: this string is not closed"),
        ("(rule r ((#catt.0, noun) (#remove.0)))", ":2:11: unknown function #catt; did you mean #cat?"),
        ("(rule r ((#remove.0) (#remove.0)))", "#remove is an action, but a test belongs here"),
        ("(rule r ((#cat.0) (#remove.0)))", "wrong arguments; the form is (#cat.n, FEATURE…)"),
        ("(rule r ((#cat.v, noun) (#remove.0)))", "no search has named a node v"),
        ("(rule r ((or (#let.1, v) (#exists.0)) (#remove.v)))", "no search has named a node v"),
        ("(rule r ((#cat.0, $nouns) (#remove.0)))", "unknown set $nouns"),
        ('(rule r ((#match.0, "(") (#remove.0)))', "not a regular expression"),
        ("(set a $b) (set b $a)", "holds itself"),
        ("(condition a (not (a.1)))", "uses itself"),
        ("(phase mian)", "unknown phase mian; did you mean main?"),
        ("(rule r " + "(" * 5000, "nest at most 50 deep"),
    ],
)
def test_a_mistake_is_named_with_its_place(toy, rules, message):
    with pytest.raises(KbmtError) as caught:
        toy(rules)
    assert message in str(caught.value)
    assert caught.value.position.line == 2
