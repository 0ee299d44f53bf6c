from pathlib import Path

import pytest

import kbmt

ASKED = {"setup": "xx", "text": "women see men with lenses"}
FIRST_HEAD = """(stage syntax (phase first-heads (before hosts))) (phase first-heads)
(rule verb-takes-a-phrase ((and (#cat.0, verb) (#feature.1, prep)) (#attach.1, ins)))"""


@pytest.fixture
def post(weighing, serve, here):
    here("w/knowledge_base/xx/first.rules", FIRST_HEAD)
    return serve(Path("w").resolve())


def step_of(result, rule):
    return next(step for step in result["steps"] if step["rule"] == rule)


def test_a_choice_that_changed_nothing_is_a_step_with_its_evidence(post):
    result = post("analyse", **ASKED)
    step = step_of(result, "phrase-finds-its-host")
    assert (step["kind"], step["changes"], step["lines"][0]) == ("weighed", [], ["chose see: +1.31, 79%"])
    assert step["lines"][1][1]["name"] == "knowledge_base/xx/hosts.rules"
    rating = step_of(result, "link-is-rated")
    assert (rating["lines"][0], rating["choices"]) == (["rated see: +3.00, 95%"], [])
    assert [arc["confidence"] for arc in result["graph"]["relations"]] == [0.95, 0.95, 0.76]


def test_a_choice_can_be_blocked_and_the_block_learnt(post):
    asked = ASKED | {"text": "women see men with hats"}
    before = post("analyse", **asked)
    asked["corrections"] = step_of(before, "phrase-finds-its-host")["choices"][:1]
    assert "mod(men" in before["graph"]["unl"] and "ins(see" in post("analyse", **asked)["graph"]["unl"]
    post("learn", **asked, digest=post("propose", **asked)["digest"])
    assert "ins(see" in kbmt.analyze(asked["text"], lang="xx", kb="w")[0].format()


def test_why_not_takes_evidence(post):
    assert ["It did count:"] in post("why-not", **ASKED, rule="tool-serves-the-verb")["lines"]


def test_a_project_rule_that_is_only_offered_overrules_nothing(serve, project):
    rules = """(phase prepositions)
        (rule first ((#word.0, zap) (#remove.0)))
        (rule second ((#word.0, zap) (#attach.-1, mod to -2)))"""
    post = serve(Path(project(rules, "[zap] (pos=adv)")).resolve())
    steps = post("analyse", setup="en", text="Ann saw the man with a telescope zap")["steps"]
    assert [one["value"] for one in next(step for step in steps if step["rule"] == "first")["choices"]][1] == "second"
    assert "host-of-a-phrase" in [step["rule"] for step in steps]
