import shutil
import sys
from pathlib import Path

import pytest

import kbmt.notations
from kbmt.notations.registry import notations
from kbmt.workbench.server import create_app

EXAMPLES = Path(__file__).parents[2] / "examples"
FIFTH = """
from kbmt.base.errors import KbmtError, Position
from kbmt.notations.protocol import Notation, Setup

class Grammar(Setup):
    prefix = title = "fifth"

    def load(self, kb, report):
        raise KbmtError("it only lists itself")

class Fifth(Notation):
    def claim(self, paths):
        return {path: "text" for path in paths if path.suffix == ".fifth"}

    def setups(self, folder, paths, options):
        return [Grammar(path.name, path, options) for path in paths]

    def check(self, paths, alone, options, report):
        for path in paths:
            report(KbmtError("checked by the fifth", Position(str(path))))

NOTATION = Fifth()
"""


@pytest.fixture
def fifth(here, monkeypatch):
    here("more/fifth/__init__.py", "")
    here("more/fifth/notation.py", FIFTH)
    monkeypatch.setattr(kbmt.notations, "__path__", [*kbmt.notations.__path__, str(Path("more").absolute())])
    notations.cache_clear()
    yield
    notations.cache_clear()
    del sys.modules["kbmt.notations.fifth.notation"], sys.modules["kbmt.notations.fifth"]


def test_a_fifth_notation_is_a_new_folder(fifth, here, run):
    here("g/a.fifth", "")
    assert run("check", "g").stdout == "g/a.fifth: checked by the fifth\n"
    setups = create_app(Path("g"), "").test_client().post("/ui/project", json={}).json["setups"]
    assert "fifth:a.fifth" in [setup["id"] for setup in setups]


@pytest.mark.parametrize(
    "name, file", [("ian", "analysis.trules"), ("hupars", "REGELN.ENG"), ("hermeto", "core.hermeto")]
)
def test_an_entry_in_dictionaries_hides_no_grammar_from_check(here, run, name, file):
    shutil.copytree(EXAMPLES / name, "g")
    here("g/dictionaries/en/my.dic", "[zib] (pos=nuon)\n")
    here(f"g/{file}", Path("g", file).read_text() + "\n(N) := (\n")
    found = run("check", "g").stdout
    assert f"g/{file}:" in found and "g/dictionaries/en/my.dic:1" in found


def test_an_entry_in_dictionaries_hides_no_grammar_from_test(here, run):
    shutil.copytree(EXAMPLES / "ian", "g")
    here("g/dictionaries/fr/my.dic", "[zib] (pos=noun)\n")
    here("g/analysis.trules", "")
    result = run("test", "g")
    assert result.exit_code == 1 and "g/sentences.unl:" in result.stdout
