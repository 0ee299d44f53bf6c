"""Input that would take all the memory or time. Each command runs with 1 GB, and the rest of its batch is done."""

import base64
import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

from kbmt.workbench.server import create_app

resource = pytest.importorskip("resource")
BYTES = random.Random(1).randbytes(75_000)
RUNS = {
    "mixed": "a1" * 50_000,
    "accented": "é1" * 50_000,
    "hex": BYTES[:50_000].hex(),
    "base64": base64.b64encode(BYTES).decode(),
    "dots": "." * 100_000,
    "dashes": "-" * 100_000,
    "accents": "a" + "\u0301\u0323" * 50_000,
}


def capped(*arguments, input):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

    command = [sys.executable, "-m", "kbmt", *arguments]
    done = subprocess.run(command, input=input, capture_output=True, encoding="utf-8", preexec_fn=cap)
    assert "Traceback" not in done.stderr
    return done


TEXT = "\n\n".join(f"Ann sleeps. The key is {run} now. Bob sings." for run in RUNS.values())


def test_data_in_running_text_spoils_no_other_sentence():
    results = [json.loads(line) for line in capped("analyze", "--format", "json", input=TEXT).stdout.splitlines()]
    assert [one["complete"] for one in results if one["text"] == "Bob sings."] == [True] * len(RUNS)
    assert any(node["uw"] == f'"{RUNS["hex"]}"' for one in results for node in one["nodes"])


def test_it_spoils_no_other_translation():
    assert capped("translate", "--to", "fr", input=TEXT).stdout.count("Bob chante.") == len(RUNS)


def test_it_spoils_no_other_sentence_of_a_request(project):
    client = create_app(Path(project()), "").test_client()
    answer = client.post("/api/translate", json={"to": "fr", "text": f"The key is {RUNS['mixed']}. Bob sings."}).json
    assert answer["sentences"][-1]["text"] == "Bob chante."


DOUBLING = "".join(f"(condition c{n} (or (c{n - 1}.0) (c{n - 1}.0)))" for n in range(1, 41))
SCANS = "(#scan-right.-1, a (#scan-left.a+1, b (#scan-right.b-1, c (#scan-left.c+1, d (#scan-right.d-1, e (#word.e, no))))))"
GREEDY = {
    "a word doubles": ("", "((#prefix.3, zzz) (#insert.0, (text.0)) (#join.0, to -1))", "grown by more than"),
    "values double": ("", "((#prefix.3, zzz) (#feature.0, v=z v=(v.0) v=(v.0)))", "more than 2,000 features"),
    "conditions double": (
        "(condition c0 (#prefix.2, no))" + DOUBLING,
        "((and (#prefix.3, zzz) (c40.0)) (#feature.0, def))",
        "multiply to more than",
    ),
    "searches nest": ("", f"((and (#prefix.3, zzz) {SCANS}) (#feature.0, def))", "multiply to more than"),
    "a pattern backtracks": ("", '((#match.0, "(z|zz|z?z)+(y)\\2") (#feature.0, def))', "of backtracking"),
}


@pytest.mark.parametrize("definitions, body, cause", GREEDY.values(), ids=GREEDY)
def test_a_rule_that_takes_too_much_is_named_and_ends_only_its_sentence(project, definitions, body, cause):
    folder = project(f"{definitions}\n(phase word-boundaries)\n(rule greedy {body})")
    text = f"Ann sleeps. Ann saw {'z' * 60}yx {'and a dog ' * 30}. Bob sings."
    done = capped("analyze", "--kb", folder, "--format", "json", input=text)
    assert [json.loads(line)["complete"] for line in done.stdout.splitlines()] == [True, False, True]
    assert "the rule greedy (p/knowledge_base/en/my.rules:3)" in done.stderr and cause in done.stderr


def test_a_rule_of_generation_is_stopped_too(here):
    rule = "(rule greedy ((#prefix.3, ann) (#insert.0, (text.0)) (#join.0, to -1)))"
    here("p/knowledge_base/fr/generation/my.rules", f"(stage morphology (phase mine))\n(phase mine)\n{rule}")
    done = capped("translate", "--to", "fr", "--kb", "p", input="Ann sleeps. Bob sings.")
    assert "Bob chante." in done.stdout and "greedy" in done.stderr


def test_a_pattern_that_would_fill_the_memory_is_refused(here, project, run):
    here("g/a.trules", '("/(a{9999}){9999}/"):=("b");')
    assert "a.trules:1:2: /(a{9999}){9999}/ is too large" in run("check", "g").stdout
    folder = project('(phase marks) (rule big ((#match.0, "((a{99}){99}){99}") (#feature.0, def)))')
    assert "too large" in run("check", folder).stdout


def test_a_long_word_is_not_tried_against_every_ending():
    done = capped("analyze", "--lang", "pt", "--lines", input="Ana canta " + "x" * 2_000_000 + ".\nAna dorme.\n")
    assert done.returncode == 0 and "sleep" in done.stdout
