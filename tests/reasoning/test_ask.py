"""The stories in knowledge_base/reasoning/ test what is answered. These test the ways in, and what goes wrong."""

import json
import subprocess
import sys

import pytest

import kbmt
from kbmt.base import folders
from kbmt.reasoning.logic import Logic

STORY = "Ann gave Bob a poodle.\nBob went to the kitchen.\nEvery dog is friendly.\n"


@pytest.fixture
def rules(here):
    return lambda text: here("p/knowledge_base/reasoning/my.rules", text).parts[0]


def test_sixty_stories_stand_alone_and_a_third_say_no_or_unknown():
    stories = [example for rule, example in Logic([folders.BUILT_IN]).book.examples if not rule]
    assert len(stories) >= 60
    assert 3 * sum(story.expected[1] in ("no", "unknown") for story in stories) >= len(stories)


def test_a_story_can_be_told_in_parts_and_a_question_changes_nothing():
    story = kbmt.Story("Bob is in the cellar.")
    assert story.ask("Is every cat in the cellar?").text == "unknown"
    assert story.ask("Who is in the cellar?").phrases == ["Bob"]
    story.tell("He went to the attic.")
    assert str(story.ask("Where is Bob?")) == "in the attic"


def test_the_proof_names_each_sentence_rule_and_is_a_link(run, here):
    result = run("ask", "-f", here("s.txt", STORY), "--format", "json", "Who has an animal?")
    data = json.loads(result.stdout)
    assert (data["answer"], data["phrases"], data["unused"]) == ("Bob", ["Bob"], [])
    steps = {(step["kind"], step["text"]): step["place"] for step in data["proof"]}
    assert steps["sentence", "Ann gave Bob a poodle."] == "s.txt:1"
    assert steps["rule", "what-is-given-changes-hands"].startswith("knowledge_base/reasoning/having.rules:")
    assert ("is-a", "poodle → dog → domestic animal → animal") in steps


def test_facts_may_be_a_unl_document(run, here):
    here("s.unl", run("analyze", STORY).stdout)
    assert run("ask", "-f", "s.unl", "Where is Bob?").stdout == "in the kitchen\n"


def test_questions_may_come_a_line_each(run, here):
    result = run("ask", "-f", here("s.txt", STORY), input="Who has a dog?\n\nIs it? Is he?\nIs Ann friendly?\n")
    assert result.stdout == "Bob\nunknown\nunknown\n"
    assert "a question is one sentence" in result.stderr


@pytest.mark.parametrize(
    "sentence, reason",
    [
        ("Bob the the of has a cat.", "no rule joins"),
        ("Bob has a cat or a dog.", "leaves a choice open"),
        ("Bob met Tom. He has a cat.", '"he" may be Bob or Tom'),
    ],
)
def test_a_sentence_that_is_not_understood_is_reported_and_not_used(run, here, sentence, reason):
    result = run("ask", "-f", here("s.txt", f"Ann sings.\n{sentence}"), "Does Bob have a cat?")
    assert (result.exit_code, result.stdout) == (0, "unknown\n")
    assert result.stderr.startswith("s.txt:2") and reason in result.stderr


def test_rules_that_derive_without_end_are_named(run, rules):
    project = rules("(rule boxes-in-boxes (if (box (aoj ?x))) (then (box (aoj ?y)) (contain (aoj ?x) (obj ?y))))")
    result = run("ask", "--kb", project, "What contains a box?", input="Ann has a box.")
    assert result.exit_code == 2
    assert "without end" in result.stderr and "boxes-in-boxes (p/knowledge_base/reasoning/my.rules:1)" in result.stderr


def test_a_project_can_switch_a_rule_off(rules):
    assert kbmt.ask("Sue met Tom.", "Did Tom meet Sue?").text == "yes"
    assert kbmt.ask("Sue met Tom.", "Did Tom meet Sue?", kb=rules("(rule some-acts-are-mutual)")).text == "unknown"


@pytest.mark.parametrize(
    "rule, message",
    [
        ("(rule r (if (dog (aog ?x))) (then (loud (aoj ?x))))", "1:18: unknown relation aog"),
        ("(rule r (if (dog (aoj ?x))) (then (loud (aoj ?y) (bas ?x))))", "?y is in no premise"),
        ("(rule r (if (dog.n.99 (aoj ?x))) (then (loud (aoj ?x))))", "unknown sense dog.n.99"),
        ("(rule r (if (dgo (aoj ?x))) (then (loud (aoj ?x))))", "no dictionary has the word dgo"),
        ("(rule r (if ($pets (aoj ?x))) (then (loud (aoj ?x))))", "unknown set $pets"),
        ("(rule r (if (dog (aoj ?x))) (ends (loud (aoj ?x))))", "only a rule with (when"),
        ('(example "Ann sings." "Who sings?")', "an example reads"),
    ],
)
def test_check_finds_mistakes_in_inference_rules(run, rules, rule, message):
    result = run("check", rules(rule))
    assert result.exit_code == 1 and message in result.output


def test_a_story_that_fails_is_shown_and_can_be_accepted(run, rules):
    project = rules('(example "Ann sings." "Who sings?" "Bob")')
    result = run("test", project)
    assert result.exit_code == 1 and "+ Who sings? Ann" in result.output
    run("test", project, "--accept")
    assert run("test", project).exit_code == 0


def test_importing_experta_leaves_python_as_it_was():
    code = "import collections, logging, kbmt; kbmt.Story; assert not (hasattr(collections, 'Mapping') or logging.root.handlers)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
