"""A project that was written against `old` names, over a grammar that has since changed them."""

import pytest

import kbmt

PHASES = """(stage syntax (phase marking (formerly tagging)) (phase last))
(retired xx "Use marking." (phase early (before marking)))"""
GRAMMAR = """
(set nouns (formerly things) wuf)
(condition a-noun (formerly a-thing) (#word.0, $nouns))
(phase marking)
(rule noun-is-definite (formerly mark-all) ((a-noun.0) (#feature.0, def)))
(rule noun-is-plural (formerly mark-all) ((a-noun.0) (#feature.0, pl)))
(retired xx "Test the category." (set beasts miz) (condition a-beast (#word.0, $beasts)))
(retired xx "Nothing needs it." (rule tidy (phase last)))
(retired yy "Of another language." (set others nom))
"""


@pytest.fixture
def over(here, run):
    here("base/knowledge_base/xx/phases.rules", PHASES)
    here("base/knowledge_base/xx/main.rules", GRAMMAR)
    here("base/dictionaries/xx/words.dic", "[wuf] (pos=noun)\n[miz] (pos=noun)\n")

    def use(rules, word):
        here("p/knowledge_base/xx/my.rules", rules)
        checked = run("check", "--kb", "base", "p")
        assert checked.exit_code == 0, checked.output
        notes = [line.partition("note: ")[2] for line in checked.stdout.splitlines() if "note: " in line]
        return set(kbmt.analyze(word, lang="xx", kb=["base", "p"])[0].graph.nodes[0].attributes) - {"entry"}, notes

    return use


MARK = "(phase last) (rule mine ({} (#feature.0, past)))"
SPLIT = "the rule mark-all is now split into noun-is-definite, noun-is-plural"


@pytest.mark.parametrize(
    "rules, word, attributes, note",
    [
        (MARK.format("(#word.0, $things)"), "wuf", "def pl past", "the set things is now named nouns"),
        ("(set things miz)", "miz", "def pl", "the set things is now named nouns"),
        (MARK.format("(a-thing.0)"), "wuf", "def pl past", "the condition a-thing is now named a-noun"),
        ("(condition a-thing (#word.0, miz))", "miz", "def pl", "the condition a-thing is now named a-noun"),
        ("(rule mark-all)", "wuf", "", SPLIT),
        ("(rule mark-all ((#word.0, wuf) (#feature.0, past)))", "wuf", "past", SPLIT),
        ("(phase marking) (rule mine ((#word.0, wuf) (#block.0, mark-all)))", "wuf", "", SPLIT),
        (
            MARK.format("(#word.0, wuf)").replace("last", "tagging"),
            "wuf",
            "def pl past",
            "the phase tagging is now named marking",
        ),
        (MARK.format("(#word.0, $beasts)"), "miz", "past", "the set beasts is retired. Test the category."),
        (MARK.format("(a-beast.0)"), "miz", "past", "the condition a-beast is retired. Test the category."),
        ("(set beasts wuf)", "miz", "", "the set beasts is retired. Test the category."),
        (
            "(rule tidy ((#word.0, miz) (#feature.0, past)))",
            "miz",
            "past",
            "the rule tidy is retired. Nothing needs it.",
        ),
        ("(rule tidy)", "miz", "", "the rule tidy is retired. Nothing needs it."),
        (
            "(phase last) (rule mine ((#word.0, miz) (#block.0, tidy)))",
            "miz",
            "",
            "the rule tidy is retired. Nothing needs it.",
        ),
        (
            "(phase early) (rule mine ((#word.0, wuf) (#block.0, noun-is-plural)))",
            "wuf",
            "def",
            "the phase early is retired. Use marking.",
        ),
    ],
)
def test_an_old_name_works_and_check_says_what_to_write(over, rules, word, attributes, note):
    assert over(rules, word) == (set(attributes.split()), [note])


def test_a_name_is_retired_only_in_its_own_folder(over, here):
    here("p/knowledge_base/xx/my.rules", "(set mine $others)")
    with pytest.raises(kbmt.KbmtError, match=r"unknown set \$others"):
        kbmt.load("xx", ["base", "p"])


def test_why_not_takes_an_old_name(over, run):
    said = run("explain", "--kb", "base", "--lang", "xx", "--why-not", "mark-all", "miz").stdout
    assert "noun-is-definite (" in said and "noun-is-plural (" in said
    assert "Nothing needs it." in run("explain", "--kb", "base", "--lang", "xx", "--why-not", "tidy", "miz").stdout


def test_a_project_keeps_its_phase_when_a_built_in_one_takes_the_name(project, run):
    folder = project(
        "(stage concepts (phase asides (direction top-down)))\n(phase asides)\n(rule mine ((#case.0, agt) (#feature.0, pl)))"
    )
    assert '"Ann".@pl' in kbmt.analyze("Ann sleeps.", kb=folder)[0].format()
    checked = run("check", folder)
    assert checked.exit_code == 0 and "a built-in phase is named asides too" in checked.stdout


def test_inference_rules_may_be_renamed(here, run):
    rule = "(rule {} (if ($pets (aoj ?x))) (then ({} (aoj ?x))))"
    here(
        "base/knowledge_base/reasoning/a.rules",
        "(set cats (formerly pets) cat)" + rule.format("a (formerly b)", "tame"),
    )
    here("p/knowledge_base/reasoning/a.rules", rule.format("b", "lazy"))
    answers = [kbmt.ask("Tom is a cat.", f"Is Tom {word}?", kb=["base", "p"]).text for word in ("tame", "lazy")]
    assert answers == ["unknown", "yes"]
    assert "the rule b is now named a" in run("check", "--kb", "base", "p").stdout
