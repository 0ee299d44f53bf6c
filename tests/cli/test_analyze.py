import json
import os
import subprocess
import sys

import pytest

KBMT = [sys.executable, "-m", "kbmt", "analyze"]


def test_lines_gives_one_result_for_each_line_whatever_it_holds(run):
    lines = [
        "Tom sleeps. Ann sings.",
        "",
        "😀",
        "a\x00b",
        "word " * 5000,
        "{unl} {/unl}",
        "?!",
        "x" * 50_000,
        "a\x0cb\u2028c",
    ]
    results = [
        json.loads(line)
        for line in run("analyze", "--lines", "--format", "json", input="\n".join(lines)).stdout.split("\n")[:-1]
    ]
    assert len(results) == len(lines)
    assert [results[index].get("incomplete") for index in (0, 1, 3, 4)] == [
        None,
        "no words",
        "the line holds binary data, not text",
        "the sentence has more than 2,000 words and marks, which is the limit",
    ]
    assert run("analyze", "--lines", input="\n".join(lines)).stdout.count("{unl}") == len(lines)


@pytest.mark.parametrize(
    "text",
    ["the dog of " * 600 + "Ann", "Ann said that " * 600 + "Bob left", "Ann, " * 900 + "and Bob sang", "( " * 1900],
)
@pytest.mark.parametrize("notation", ["unl", "tree", "svg"])
def test_a_deep_sentence_gets_a_result(run, text, notation):
    result = run("analyze", "--format", notation, text)
    assert result.exit_code == 0 and result.stdout


def test_empty_input_is_said_to_be_empty(run):
    result = run("analyze", input="")
    assert (result.exit_code, result.stdout, result.stderr) == (0, "", "kbmt: the input holds no text\n")


def test_strict_makes_a_partial_analysis_a_finding(run):
    assert [run("analyze", *flag, "the the the").exit_code for flag in ([], ["--strict"])] == [0, 1]


def test_an_unusable_file_is_named_and_earlier_results_stay_whole(run, here):
    result = run("analyze", "-f", here("a.txt", "Tom sleeps."), "-f", "missing.txt")
    assert (result.exit_code, result.stderr) == (2, "missing.txt: cannot read the file: No such file or directory\n")
    assert result.stdout.endswith("[/S]\n[/D]\n")


def test_a_broken_dictionary_is_reported_with_its_line(run, project):
    result = run("analyze", "--kb", project(entries="\n[dog] (pos=noun"), "Tom sleeps.")
    assert result.exit_code == 2
    assert result.stderr == "p/dictionaries/en/my.dic:2:7: this bracket is not closed\n  [dog] (pos=noun\n        ^\n"


def test_an_argument_that_names_a_file_gets_a_hint(run, here):
    assert "use -f a.txt" in run("analyze", here("a.txt", "Tom sleeps.")).stderr


def test_stopping_after_syntax_shows_syntactic_cases(run):
    cases = json.loads(run("analyze", "--stop-after", "syntax", "--format", "json", "Ann gave Bob a book.").stdout)[
        "cases"
    ]
    assert [case["case"] for case in cases] == ["sub", "iob", "dob"]


def test_the_output_does_not_depend_on_the_hash_seed():
    text = "The old men who lived under the bridge couldn't have rewaxed Ann's two cars, bikes and boats."
    command = [*KBMT, "--trace", "rules", text]
    runs = [subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, capture_output=True) for seed in "123"]
    assert len({(done.stdout, done.stderr) for done in runs}) == 1 and runs[0].stdout


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_with_no_input_on_a_terminal_it_prompts():
    keyboard, terminal = os.openpty()
    os.write(keyboard, b"Tom sleeps.\nAnn sings.\n\x04")
    done = subprocess.run(
        [*KBMT, "--format", "interlingua"], stdin=terminal, capture_output=True, text=True, timeout=60
    )
    assert done.stdout == '*SLEEP([AGT]>"Tom").\n*SING([AGT]>"Ann").\n'
    assert "> " in done.stderr
