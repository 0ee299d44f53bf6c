"""The knowledge that ships is clean, and its examples pass."""

from pathlib import Path

import pytest

from kbmt.authoring.testing.suites import run_folder
from kbmt.base import folders
from kbmt.base.errors import fail
from kbmt.base.files import read_source
from kbmt.engine.language.registry import FUNCTIONS
from kbmt.engine.language.sexpr import Group, read_forms
from kbmt.notations.protocol import Options
from kbmt.unl.inventory import load_inventory
from kbmt.unl.validation import problems

ROOT = Path(__file__).parent.parent


def test_check_has_nothing_to_say(run):
    result = run("check", ROOT, ROOT / "examples")
    assert (result.stdout, result.exit_code) == ("", 0)


def calls(group):
    """A call within another is a value, as in `prep=(word.1)`, unless it is the condition of a search."""
    if not isinstance(group, Group) or group.keyword in ("example", "formerly", "once"):
        return 0
    is_call = group.keyword.startswith("#") or "." in group.keyword
    is_search = (group.keyword[1:].partition(".")[0], "search") in FUNCTIONS
    return is_call + (sum(map(calls, group.items)) if is_search or not is_call else 0)


def test_no_rule_makes_more_than_twenty_calls():
    paths = [path for path in (ROOT / "knowledge_base").rglob("*.rules") if "reasoning" not in path.parts]
    sizes = {
        f"{path.relative_to(ROOT)}: {form.items[1].text}": calls(form)
        for path in paths
        for form in read_forms(read_source(path), fail)
        if form.keyword in ("rule", "condition", "evidence")
    }
    assert max(sizes.values()) > 10
    assert {name: size for name, size in sizes.items() if size > 20} == {}


def test_every_example_passes_with_valid_unl_and_every_rule_fires():
    run, inventory = run_folder(folders.BUILT_IN, Options()), load_inventory([folders.BUILT_IN])
    assert [outcome.describe() for outcome in run.outcomes if not outcome.passed] == []
    assert run.idle == []
    assert sum(run.branches.values()) >= 0.85 * len(run.branches) > 0
    analyses = [
        o for o in run.outcomes if o.said is None and not o.answers and o.actual.complete
    ]  # a story has no graph
    assert analyses
    assert [(o.text, found) for o in analyses if (found := problems(o.actual, inventory))] == []


@pytest.mark.parametrize("name", ["hermeto", "ian", "thai"])
def test_a_sample_grammar_passes_its_examples(run, name):
    result = run("test", ROOT / "examples" / name)
    assert result.exit_code == 0, result.output
