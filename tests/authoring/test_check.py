import pytest

RULES = """(phase attributes)
(rule unclosed ((#cat.0, noun) (#remove.0))
(rule a ((#catt.0, noun) (#remove.0)))
(rule b ((#cat.0, $finite-form) (#remove.0)))
(rule c ((#cat.0, nuon) (#remove.0)))
(rule c ((#cat.0, noun) (#remove.0)))
(rule d ((#cat.0, noun) (#attach.1)))
(rule e ((#cat.0, noun verb) (#remove.0)) ((#cat.0, verb) (#remove.1)))
(rule f ((#word.0, a) ((#word.0, b) (#remove.0))))
(rule g ((#ako.0, anmal) (#feature.0, deff)))
(rule h ((#exists.0.dobb) (#case.0, agnt)))
(rule i (example "Hi" "agt(a") ((#feature.0, plurl) (#remove.0)))
(phase atributes)
"""
ENTRIES = """[a] (pos=noun
[zib] (pos=noun)
[zib] (pos=noun) ; again
[c] "c(icl>" (pos=noun)
[d] (pos=nounn)
[e] (pos=verb, patern=sub-v, map=sub:agnt)
[f] {dog.n.99} (pos=noun)
[g] zzz (pos=verb)
"""


def test_every_problem_is_reported_in_one_run(run, project):
    result = run("check", project(RULES, ENTRIES, "{org}Hi{/org}{unl}agt(a{/unl}"))
    found = [line.split("/")[-1] for line in result.stdout.splitlines() if line.startswith("p/")]
    expected = [
        "my.dic:1:5: this bracket is not closed",
        "my.dic:3:1: this entry is a duplicate of the one at",
        "my.dic:4:6: c(icl> is not a UW",
        "my.dic:5:10: unknown value of pos: nounn; did you mean noun?",
        "my.dic:6:16: unknown feature patern; did you mean pattern?",
        "my.dic:6:34: unknown relation agnt",
        "my.dic:7:6: WordNet 3.0 has no sense dog.n.99",
        "my.dic:8:4: no dictionary has the lemma zzz",
        "my.unl:1:22: this bracket is not closed",
        "my.rules:2:1: this bracket is not closed",
        "my.rules:3:11: unknown function #catt; did you mean #cat?",
        "my.rules:4:19: unknown set $finite-form; did you mean $finite-forms?",
        "my.rules:5:19: unknown value of #cat: nuon; did you mean noun?",
        "my.rules:6:7: there is already a rule c",
        "my.rules:7:25: wrong arguments",
        "my.rules:8:44: this branch is unreachable: the one on line 8 always fires first",
        "my.rules:9:24: this branch is unreachable: (#word.0, a) and (#word.0, b) cannot both hold",
        "my.rules:10:19: unknown concept anmal; did you mean animal?",
        "my.rules:10:39: deff is no UNL attribute, and no rule tests it; did you mean def?",
        "my.rules:11:10: no rule makes a case dobb; did you mean dob?",
        "my.rules:11:37: unknown case agnt",
        "my.rules:12:9: the expected UNL cannot be read",
        "my.rules:12:46: unknown feature plurl; did you mean plural?",
        "my.rules:13:8: unknown phase atributes; did you mean attributes?",
    ]
    assert [line for line in expected if line not in result.stdout] == []
    assert (len(found), result.exit_code) == (len(expected), 1)


def test_features_of_the_user_s_own_are_no_mistake(run, project):
    rules = "(phase attributes) (rule r ((#feature.0, toxic) (#feature.0, emphasis)))"
    assert run("check", project(rules, "[zib] (pos=noun, toxic, supplier=acme)")).exit_code == 0


def test_a_single_file_is_checked_against_the_built_in_knowledge(run, here):
    result = run("check", here("a.rules", "(phase attributes) (rule r ((noun-phrase.0) (#feature.0, pll)))"))
    assert result.stderr == "1 problem in 1 file\n"


@pytest.mark.parametrize(
    "name, content, message",
    [
        ("p/dictionaries/a.dic", "[a] (pos=noun)", "never read"),
        ("p/dictionaries/en/a.dic", b"\0\1\2" * 99, "binary data"),
    ],
)
def test_a_file_that_is_of_no_use_is_reported(run, here, name, content, message):
    here(name, content)
    result = run("check", "p")
    assert message in result.stdout and result.exit_code == 1


def test_a_mistake_in_a_condition_hides_none_below_it(run, project):
    rules = "(phase asides) (rule r ((#scan-rigth.0, v (#cat.v, noun)) ((#cat.v, nuon) (#remve.v))))"
    result = run("check", project(rules, '[blick] "blick(icl>toool)" (pos=noun)'))
    assert all(f"did you mean {name}?" in result.stdout for name in ("#scan-right", "noun", "#remove", "tool"))
    assert result.stderr.startswith("4 problems")
