import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from kbmt.base.compiled import COMPILED
from kbmt.building.core import ROOT, _sources

MANUAL = ROOT / "examples/manual"
WHERE = "import kbmt.engine.structure.sentence as core; print(core.__file__)"

compiled = pytest.mark.skipif(not (COMPILED or os.environ.get("KBMT_CORE")), reason="the core is not compiled")


def python(*arguments, pure="0", cwd=None):
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(
        command, env=os.environ | {"KBMT_PURE": pure}, cwd=cwd, text=True, capture_output=True, check=True
    )
    return done.stdout, done.stderr


@compiled
def test_the_environment_can_ask_for_the_source():
    assert [Path(python("-c", WHERE, pure=pure)[0].strip()).suffix for pure in "01"] == [".so", ".py"]
    assert ["runs as Python" in python("-m", "kbmt", "--version", pure=pure)[1] for pure in "01"] == [False, True]


@compiled
def test_an_edit_to_one_module_of_the_core_is_never_ignored(tmp_path):
    shutil.copytree(ROOT / "kbmt", tmp_path / "kbmt")
    assert python("-c", WHERE, cwd=tmp_path)[0].strip().endswith(".so")
    with open(tmp_path / "kbmt/lexicon/entry.py", "a") as file:
        file.write("EDITED = True\n")
    assert python("-c", f"{WHERE}; from kbmt.lexicon.entry import EDITED", cwd=tmp_path)[0].strip().endswith(".py")


@compiled
@pytest.mark.parametrize(
    "command",
    [
        ["analyze", "-f", MANUAL / "pump.md", "--kb", MANUAL, "--format", "json", "--alternatives", "2"],
        [
            "analyze",
            "The 2nd valve (V-2) isn’t opened by users who can't read İstanbul’s 20 °C notes.",
            "--trace",
            "full",
        ],
        ["analyze", "--lang", "pt", "As crianças não deram os livros à professora.", "--format", "conllu"],
        ["translate", "--from", "en", "--to", "fr", "-f", MANUAL / "pump.md"],
    ],
    ids=["document", "trace", "portuguese", "translation"],
)
def test_the_core_and_its_source_give_the_same_bytes(command):
    result = python("-m", "kbmt", *command)
    assert result[0] and result == python("-m", "kbmt", *command, pure="1")


def test_the_core_has_no_cached_property_since_compiling_would_drop_its_cache():
    assert [name for name in _sources(ROOT / "kbmt") if "@cached_property" in (ROOT / "kbmt" / name).read_text()] == []
