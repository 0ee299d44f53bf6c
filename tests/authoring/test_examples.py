from pathlib import Path

import pytest

EXAMPLES = "; mine\n{org}\nwuf nom\n{/org}\n{unl}\nobj(nom.@entry, dog)\n{/unl}\n; the end\n"
RULE = '(rule r (example "{}" "{}") ((#word.0, miz) (#feature.0, def))) ; note\n'
AGENT = "(rule agent ((and (#cat.0, noun) (#word.1, nom)) (#select.1, verb) (#attach.0, agt to 1)))\n"


@pytest.fixture
def small(toy, here):
    """A project in a language of its own, which has no built-in examples to run as well."""

    def make(rules="", examples=""):
        toy(rules + AGENT)
        here("toy/knowledge_base/xx/examples/my.unl", examples)
        return "toy"

    return make


def test_a_new_project_is_clean_and_passes_and_is_never_overwritten(run, here):
    assert [run(command, "p").exit_code for command in ("init", "check", "test", "init")] == [0, 0, 0, 2]


def test_a_difference_is_shown_as_relations_lost_and_gained(run, small):
    result = run("test", small(examples=EXAMPLES))
    assert "my.unl:2: wuf nom\n  - obj(nom.@entry, dog)\n  + agt(nom.@entry, dog(icl>canine))\n" in result.stdout
    assert result.exit_code == 1


def test_an_inline_example_fails_if_its_rule_did_not_fire(run, small):
    result = run("test", small(RULE.format("wuf nom", "agt(nom, dog)")), "--coverage", "--accept")
    assert "its rule did not fire" in result.stdout and "main.rules:2:1: r never fired" in result.stdout
    assert result.exit_code == 1


def test_accept_records_results_and_keeps_the_rest_of_the_file(run, small):
    folder = small(RULE.format("miz nom", "obj(nom, mouse)"), examples=EXAMPLES)
    assert run("test", folder, "--accept").stdout.endswith("0 failed, 2 accepted\n")
    assert Path("toy/knowledge_base/xx/examples/my.unl").read_text() == EXAMPLES.replace(
        "obj(nom.@entry, dog)", "agt(nom.@entry, dog(icl>canine))"
    )
    assert Path("toy/knowledge_base/xx/main.rules").read_text().endswith("; note\n" + AGENT)
    assert run("test", folder).exit_code == 0


def test_breaking_a_built_in_example_fails_until_the_project_accepts_it(run, project):
    folder = project(entries="[depend] (pos=verb, map=on:src)")
    assert "Ann depends on Bob.\n  - obj(depend, Bob)\n  + src(" in run("test", folder).stdout
    run("test", folder, "--accept")
    assert "Ann depends on Bob." in Path("p/knowledge_base/en/examples/accepted.unl").read_text()
    assert run("test", folder).exit_code == 0


def test_a_loop_is_never_accepted_as_a_result(run, project):
    rules = '(phase asides) (rule a (example "ping" "x") ((#word.0, ping) (#word.0, pong))) (rule b ((#word.0, pong) (#word.0, ping)))'
    result = run("test", project(rules), "--accept")
    assert result.exit_code == 2 and "rules loop" in result.stderr
    assert Path("p/knowledge_base/en/my.rules").read_text() == rules
