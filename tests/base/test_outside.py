"""A project from a stranger may link to any file of its user's."""

import os
import shutil
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
SECRET = "password hunter2 (\n"
EXAMPLE = '{org}\nAnn sleeps.\n{/org}\n{unl}\nagt(sing.@entry, "Ann")\n{/unl}\n'


def link(name, target):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).unlink(missing_ok=True)
    Path(name).symlink_to(Path(target).absolute())


@pytest.mark.parametrize("name", ["knowledge_base/en/a.rules", "dictionaries/en/a.dic", "knowledge_base/en/a.unl"])
def test_a_linked_file_is_never_quoted(here, run, name):
    link(f"p/{name}", here("private/notes", SECRET))
    checked = run("check", "p")
    assert checked.exit_code == 1 and f"p/{name}: this file lies outside" in checked.stdout
    assert "hunter2" not in checked.output + run("test", "p").output + run("analyze", "--kb", "p", "Hi.").output


@pytest.mark.parametrize("declaration", ["include", "dictionary"])
def test_a_file_that_a_grammar_names_is_never_quoted(here, run, declaration):
    here("private/notes", SECRET)
    here("g/a.hermeto", f"{declaration} '../private/notes'\nS := NOUN.@entry\n")
    for result in (run("check", "g"), run("analyze", "--grammar", "g/a.hermeto", "dog")):
        assert "lies outside" in result.output and "hunter2" not in result.output


@pytest.mark.parametrize("name", ["REGELN.ENG", "MESSAGES.ENG"])
def test_a_file_that_a_configuration_names_is_never_quoted(here, run, name):
    shutil.copytree(EXAMPLES / "hupars", "g")
    link(f"g/{name}", here("private/notes", SECRET * 30))
    assert "hunter2" not in run("check", "g").output + run("parse", "-c", "g/KONF.ENG", input="zzz.").output


def test_a_sound_file_outside_is_still_used(here, run):
    link("p/dictionaries/en/a.dic", here("common/words.dic", '[zib] "widget(icl>device)" (pos=noun)'))
    assert run("check", "p").exit_code == 0
    assert "widget" in run("analyze", "--kb", "p", "the zib").stdout


def test_accept_writes_nothing_outside(here, run):
    link("p/knowledge_base/en/a.unl", here("private/a.unl", EXAMPLE))
    result = run("test", "--accept", "p")
    assert result.exit_code == 1 and "nothing is written" in result.stderr
    assert Path("private/a.unl").read_text() == EXAMPLE


def test_a_pipe_is_refused_and_not_waited_for(project, run):
    os.mkfifo(f"{project()}/dictionaries/en/a.dic")
    assert "a.dic: this is a device or a pipe" in run("analyze", "--kb", "p", "Hi.").stderr
