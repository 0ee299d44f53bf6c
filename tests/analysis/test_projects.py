import pytest

import kbmt

MARK = "(phase attributes) (rule mark ((and (#word.0, tom) (#feature.0 <> past future)) (#feature.0, {})))"


def interlingua(text, kb):
    return kbmt.analyze(text, kb=kb)[0].format("interlingua").strip()


def test_a_project_s_rules_run_ahead_of_the_built_in_ones(project):
    rules = "(phase obligatory-arguments) (rule mine ((#exists.0.sub) (#case.0.sub, ben)))"
    assert interlingua("Tom sleeps.", project(rules)) == '*SLEEP([BEN]>"Tom").'


@pytest.mark.parametrize("body, result", [("((#feature.0, plural) (#feature.0, dual))", "DOG{dual}"), ("", "DOG")])
def test_a_rule_with_a_built_in_s_name_replaces_it(project, body, result):
    assert interlingua("Dogs sleep.", project(f"(rule plural-is-an-attribute {body})")) == f"*SLEEP([AGT]>{result})."


def test_the_last_project_wins(here):
    here("a/knowledge_base/en/a.rules", MARK.format("past"))
    here("b/knowledge_base/en/b.rules", MARK.format("future").replace("mark", "other"))
    assert interlingua("Tom", ["a", "b"]) == '*"Tom"{future}.'
    assert interlingua("Tom", ["b", "a"]) == '*"Tom"{past}.'


def test_a_project_can_add_a_phase(project):
    rules = "(stage syntax (phase mine (before asides))) (phase mine) (rule r ((#word.0, um) (#remove.0)))"
    assert interlingua("Tom um sleeps.", project(rules)) == '*SLEEP([AGT]>"Tom").'


@pytest.mark.parametrize(
    "options, message",
    [({"lang": "xx"}, "supported: en"), ({"kb": "nowhere"}, "nowhere: cannot open"), ({"trace": "all"}, "choose from")],
)
def test_wrong_options_are_kbmt_s_own_errors(options, message):
    with pytest.raises(kbmt.KbmtError, match=message):
        kbmt.analyze("Tom", **options)
