"""The knowledge that ships is clean, and its examples pass."""

from pathlib import Path

import pytest

from kbmt.authoring.testing.suites import run_folder
from kbmt.base import folders
from kbmt.notations.protocol import Options
from kbmt.unl.inventory import load_inventory
from kbmt.unl.validation import problems

ROOT = Path(__file__).parent.parent


def test_check_has_nothing_to_say(run):
    result = run("check", ROOT, ROOT / "examples")
    assert (result.stdout, result.exit_code) == ("", 0)


def test_every_example_passes_with_valid_unl_and_every_rule_fires():
    run, inventory = run_folder(folders.BUILT_IN, Options()), load_inventory([folders.BUILT_IN])
    assert [outcome.describe() for outcome in run.outcomes if not outcome.passed] == []
    assert run.idle == []
    assert sum(run.branches.values()) >= 0.85 * len(run.branches) > 0
    analyses = [o for o in run.outcomes if o.said is None and not o.answers]  # a story gives answers, and no graph
    assert analyses
    assert [(o.text, found) for o in analyses if (found := problems(o.actual, inventory))] == []


@pytest.mark.parametrize("name", ["hermeto", "ian", "thai"])
def test_a_sample_grammar_passes_its_examples(run, name):
    result = run("test", ROOT / "examples" / name)
    assert result.exit_code == 0, result.output
