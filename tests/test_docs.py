"""The docs are run. In a console block, `...` stands for any text."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from kbmt.authoring.explaining.manual import PAGES
from kbmt.base.source import Source
from kbmt.unl.compare import missing
from kbmt.unl.graph import Graph
from kbmt.unl.statements import read_statements

ROOT = Path(__file__).parent.parent


def blocks(page, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/tutorial.md",
        "docs/generation.md",
        "docs/charts.md",
        "docs/dictionaries.md",
        "docs/ian.md",
        "docs/reasoning.md",
        "docs/languages.md",
        "docs/new-language.md",
        "docs/words.md",
        "docs/evaluating.md",
        "docs/choices.md",
        "docs/documents.md",
        "docs/search.md",
        "docs/numbers.md",
    ],
)
def test_commands_print_what_the_page_shows(page, tmp_path):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    steps = re.findall(
        r"^\$ ([^\n]*<<'EOF'\n.*?^EOF|[^\n]*)\n(.*?)(?=^\$ |\Z)", "".join(blocks(page, "console")), re.M | re.S
    )
    assert steps
    for command, shown in steps:
        done = subprocess.run(
            f"exec 2>&1\n{command}", shell=True, cwd=tmp_path, env=environment, text=True, stdout=subprocess.PIPE
        )
        pattern = re.escape(shown.strip()).replace(re.escape("...\n"), ".*").replace(re.escape("..."), ".*")
        assert re.fullmatch(pattern, done.stdout.strip(), re.S), f"{command}\n{done.stdout}"


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/words.md"])
def test_python_examples_run(page, capsys):
    exec("".join(blocks(page, "python")), {})
    assert "sing" in capsys.readouterr().out.lower()


def test_the_table_of_sentences_is_what_kbmt_writes(english):
    rows = re.findall(r"^\| ([A-Z][^|]*[.?]) \| (`.*) \|$", (ROOT / "docs/unl.md").read_text(), re.M)
    assert len(rows) > 10
    for sentence, statements in rows:
        expected, text = Graph(), statements.replace("`", "")
        read_statements(Source("", text), 0, len(text), expected)
        assert missing(expected, english.analyze(sentence)[0].graph) == [], sentence


@pytest.mark.parametrize("page", PAGES)
def test_a_generated_page_is_up_to_date(page):
    assert (ROOT / "docs" / page).read_text() == PAGES[page](), "run make docs"
