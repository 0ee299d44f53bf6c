"""What a user of a release wrote or stored goes on working. README.md says what the folders hold."""

import hashlib
import json
import re
import runpy
import shlex
import shutil
from pathlib import Path

import click
import pytest

import kbmt
from kbmt.cli import main
from kbmt.engine.language.registry import FUNCTIONS
from kbmt.workbench.server import create_app

V1 = Path(__file__).parent / "v1"
COMMANDS = re.findall(r"^\$ kbmt ([^\n]*)\n(.*?)^\[status (\d)\]$", (V1 / "commands.txt").read_text(), re.M | re.S)
CALLS = [json.loads(line) for line in (V1 / "routes.jsonl").read_text().splitlines()]
NAMES = [line.split() for line in (V1 / "names.txt").read_text().splitlines()]
CORRECTED = {}  # a released line of output that was wrong, and the right one


@pytest.fixture(autouse=True)
def released(monkeypatch):
    monkeypatch.chdir(V1)


def kept(old, new):
    """The new data, without the keys that were added since."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: kept(old[key], value) for key, value in new.items() if key in old}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return list(map(kept, old, new))
    return new


def test_the_released_files_are_as_they_were_made():
    digest = hashlib.sha256()
    for path in sorted(path for path in V1.rglob("*") if path.is_file() and path.suffix != ".pyc"):
        digest.update(path.relative_to(V1).as_posix().encode() + path.read_bytes())
    assert digest.hexdigest()[:16] == "6db1a9eac190e178"


@pytest.mark.parametrize("command, printed, status", COMMANDS, ids=[command[:60] for command, _, _ in COMMANDS])
def test_a_command_gives_what_it_gave(run, command, printed, status):
    result = run(*shlex.split(command))
    assert result.exit_code == int(status), result.output
    if "--format json" in command:
        old, new = ([json.loads(line) for line in text.splitlines()] for text in (printed, result.stdout))
        assert kept(old, new) == old
    elif printed != "...\n":
        assert result.stdout.splitlines() == [CORRECTED.get(line, line) for line in printed.splitlines()]


@pytest.mark.parametrize("name, flags", json.loads((V1 / "flags.json").read_text()).items())
def test_a_command_keeps_its_options_and_arguments(name, flags):
    command = main
    for word in name.split():
        command = command.get_command(click.Context(command), word)
    arguments = [one for one in command.params if isinstance(one, click.Argument)]
    now = {flag: one for one in command.params if one not in arguments for flag in one.opts + one.secondary_opts}
    now |= {f"argument {number}": one for number, one in enumerate(arguments, 1)}
    for flag, then in flags.items():
        one = now[flag]
        assert bool(getattr(one, "is_flag", False)) == then["flag"], flag
        assert (one.multiple or one.nargs == -1) >= then["several"], flag
        assert then["default"] in (None, one.default), flag
        assert set(then["choices"]) <= set(getattr(one.type, "choices", then["choices"])), flag
    assert all(flags.get(flag, {}).get("required") for flag, one in now.items() if one.required)


@pytest.mark.parametrize("call", CALLS, ids=[f"{call['folder']}{call['route']}" for call in CALLS])
def test_a_route_gives_what_it_gave(call):
    response = create_app(V1 / call["folder"], "").test_client().post(call["route"], json=call["request"])
    assert response.status_code == call["status"]
    if call["status"] == 200:
        assert kept(call["response"], response.json) == call["response"]
    else:
        assert response.json["error"]["message"]


def test_a_program_on_the_public_interface_runs(capsys):
    runpy.run_path("program.py")
    assert capsys.readouterr().out == "kept\n"


def test_every_rule_function_keeps_its_form():
    now = {f"{function.role} {function.usage}" for function in FUNCTIONS.values()}
    assert set((V1 / "functions.txt").read_text().splitlines()) <= now


def test_the_project_is_clean_and_its_own_examples_pass(run):
    assert run("check", "project").exit_code == 0
    report = run("test", "project").stdout
    assert int(re.search(r"(\d+) passed", report)[1]) > 1500
    assert not re.findall(r"^project/.*", report, re.M)


@pytest.mark.usefixtures("no_trial")
def test_the_project_goes_on_learning(tmp_path):
    folder = Path(shutil.copytree(V1 / "project", tmp_path / "project"))
    client, text = create_app(folder, "t").test_client(), "Ann saw the crane."
    sense = {"kind": "sense", "start": 12, "end": 17, "value": "noun crane(icl>lifting device)"}
    asked = {"setup": "en", "text": text, "corrections": [sense]}
    asked["digest"] = client.post("/ui/propose", json=asked).json["digest"]
    assert client.post("/ui/learn", json=asked, headers={"X-Kbmt-Token": "t"}).status_code == 200
    crane, python = kbmt.analyze(f"{text} Bob likes python.", kb=folder)
    assert "lifting device" in crane.format() and '"python"' in python.format()


USES = {
    "phase": "(stage {stage} (phase mine-{name} (before {name})))\n(phase {name})\n"
    "(rule in-{name} ((#word.0, zzz) (#feature.0, def)))",
    "set": "(set my-{name} ${name})",
    "condition": "(condition my-{name} ({name}.0))",
    "rule": "(rule {name} ((#word.0, zzz) (#block.0, {name})))",
}
USES_IN_REASONING = {
    "set": "(rule with-{name} (if (${name} (aoj ?x)) (zzz (aoj ?x))) (then (old (aoj ?x))))",
    "rule": "(rule {name})",
}


@pytest.mark.parametrize("grammar", sorted({row[0] for row in NAMES}))
def test_a_project_may_use_every_released_name(here, grammar):
    """A rule is replaced with no phase named, so it must find its place too."""
    uses = USES_IN_REASONING if grammar == "reasoning" else USES
    for kind, use in uses.items():
        rows = [row for row in NAMES if row[:2] == [grammar, kind]]
        here(
            f"p/knowledge_base/{grammar}/{kind}s-used.rules",
            "\n".join(use.format(name=r[2], stage=r[-1]) for r in rows),
        )
    if grammar == "reasoning":
        assert kbmt.ask("Ann sings.", "Does Ann sing?", kb="p").text == "yes"
    elif grammar.endswith("generation"):
        assert "Ann" in kbmt.generate('"Ann".@entry', to=grammar[:2], kb="p")[0].text
    else:
        assert kbmt.analyze("Ann", lang=grammar, kb="p")[0].graph.nodes
