"""otherwise, once, tables, levels, extending and copying, in a language of a few words."""

import pytest

import kbmt


def graph(analyzer, text, **options):
    return analyzer.analyze(text, lines=True, **options)[0].format("interlingua").strip()


def test_otherwise_runs_when_the_branches_above_fail(toy):
    analyzer = toy("(rule r ((#cat.0, noun) ((#field.number, many) (#feature.0, pl)) (otherwise (#feature.0, def))))")
    assert [graph(analyzer, word) for word in ("miz", "wuf")] == ["*MOUSE{pl}.", "*DOG{def}."]


def test_has_and_lacks_ask_for_any_of_their_cases(toy):
    analyzer = toy(
        """(rule take ((and (#word.0, nom) (#exists.1) (#lacks.0, obj gol)) (#attach.1, obj)))
        (rule mark ((#has.0, agt obj) (#feature.0, past)))"""
    )
    assert graph(analyzer, "nom wuf miz").startswith("*NOM{past}([OBJ]>DOG). *MOUSE.")


@pytest.mark.parametrize("trace", [None, "full"])
def test_once_stops_a_rule_that_would_loop(toy, trace):
    assert graph(toy("(rule r (once) ((#prefix.1, z) (#append.0, s)))"), "z", trace=trace).startswith("*ZS.")


def test_rules_with_one_once_are_alternatives(toy):
    analyzer = toy(
        """(rule a (once ending) ((#suffix.1, x) (#append.0, es)))
        (rule b (once ending) ((#prefix.1, z) (#append.0, s)))"""
    )
    assert [graph(analyzer, word).split(".")[0] for word in ("zax", "zap")] == ["*ZAXES", "*ZAPS"]


def test_why_not_does_not_use_a_once_up(toy, run):
    toy("(rule r (once) ((#prefix.1, z) (#append.0, s)))")
    assert "It did fire" in run("explain", "--kb", "toy", "--lang", "xx", "--why-not", "r", "z").stdout


@pytest.mark.parametrize(
    "rows, use, results",
    [
        ("(one def) (many pl indef)", "(t (number.0))", "*DOG{def}. *MOUSE{indef,pl}. *NOM."),
        ("((one many) def) (otherwise past)", "(t (number.0))", "*DOG{def}. *MOUSE{def}. *NOM{past}."),
        ("(word=wuf def) (noun&number=many pl) (verb past)", "(t.0)", "*DOG{def}. *MOUSE{pl}. *NOM{past}."),
        ("($beasts def)", "(t (word.0))", "*DOG{def}. *MOUSE{def}. *NOM."),
    ],
)
def test_a_table_gives_the_row_for_a_field_or_for_features(toy, rows, use, results):
    analyzer = toy(f'(set beasts wuf miz) (table t "A mapping." {rows}) (rule r ({use} (#feature.0, {use})))')
    assert [graph(analyzer, word) for word in ("wuf", "miz", "nom")] == results.split()


def test_a_project_extends_a_set_and_a_table(toy, here):
    toy("(set marked wuf) (table t (wuf def) (miz def)) (rule r ((#word.0, $marked) (#feature.0, (t (word.0)))))")
    here("p/knowledge_base/xx/my.rules", "(set marked $marked miz) (table t (miz pl) $t)")
    assert [graph(kbmt.load("xx", ["toy", "p"]), word) for word in ("wuf", "miz")] == ["*DOG{def}.", "*MOUSE{pl}."]


def test_a_level_names_a_share(toy):
    analyzer = toy(
        """(level half "One use in two." 50)
        (rule r ((#share.0, mostly verb) (#feature.0, past)) ((#share.0, half verb) (#feature.0, future)))"""
    )
    assert graph(analyzer, "nom") == "*NOM{future}."


def test_a_copy_has_dependers_of_its_own(toy):
    analyzer = toy(
        """(rule a ((and (#word.0, wuf) (#word.1, miz)) (#feature.1, pl) (#attach.1, pos)))
        (rule b ((and (#word.0, nom) (#word.-1, wuf)) (#attach.-1, agt) (#copy.0.agt, obj) (#feature.0.obj.pos, def)))"""
    )
    assert (
        graph(analyzer, "wuf miz nom") == "*NOM([AGT]>DOG:01([POS]>MOUSE:03{pl}),[OBJ]>DOG:02([POS]>MOUSE:04{def,pl}))."
    )


@pytest.mark.parametrize(
    "rules, message",
    [
        ("(rule r ((#cat.0, noun) ((otherwise) (#remove.0))))", "otherwise stands bare"),
        ("(rule r ((#cat.0, noun) (#feature.0, (tabel (word.0))))) (table table (a b))", "did you mean table"),
        ("(table t (lonely))", "a row reads"),
        ("(rule r ((#share.0, mostyl noun) (#remove.0)))", "did you mean mostly"),
        ('(level odd "No number.")', "a level reads"),
        ("(feature odd)", "a feature reads"),
        ('(case odd "A case." (values a))', "a case reads"),
        ("(rule r (once a b) ((#cat.0, noun) (#remove.0)))", "expected .once."),
    ],
)
def test_a_slip_is_named(toy, rules, message):
    with pytest.raises(kbmt.KbmtError, match=f"main.rules:2:.*{message}"):
        toy(rules)


def test_coverage_lists_the_branches_that_no_example_takes(toy, run):
    toy('(rule r (example "wuf" "dog.@def")\n((#word.0, wuf) (#feature.0, def))\n((#word.0, miz) (#feature.0, pl)))')
    report = run("test", "toy", "--coverage").stdout
    assert "main.rules:4:2: no example takes this branch of r\n50% of 2 branches" in report
