import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import kbmt

EXAMPLE = Path(__file__).parents[3] / "examples" / "ian"
WORDS = ["--dictionary", EXAMPLE / "words.dic"]
IAN = [*WORDS, "--dictionary", EXAMPLE / "analysis.dic", "--t-rules", EXAMPLE / "analysis.trules"]
IAN += ["--d-rules", EXAMPLE / "analysis.drules"]
EUGENE = [*WORDS, "--t-rules", EXAMPLE / "generation.trules", "--d-rules", EXAMPLE / "generation.drules"]
UNTIDY = """;=========
==========
// a remark

(P , %x ) ( Q,%y ) := mod( %x ; %y ) ; a (comment) with "quotes"; and := too
(“r”):=(“s”);
(R)(:=;
(S)=3;
(S):=(+N=%y);
"""


def test_the_example_passes_in_both_directions(run):
    result = run("test", EXAMPLE)
    assert result.exit_code == 0 and result.stdout == "84 passed, 0 failed\n"
    assert run("test", EXAMPLE / "sentences.unl", *EUGENE, "--to", "eng").stdout == "42 passed, 0 failed\n"
    assert run("check", EXAMPLE).exit_code == 0


def test_a_rule_that_cannot_be_read_is_reported_and_the_others_run(run, files):
    files(UNTIDY, "(P)(R) = 0 ;\n(P)=256;", '[p]{}"p"(P)<,,>;\n[q]{}"q"(Q)<,,>;\n[r\n')
    result = run("analyze", "--dictionary", "w.dic", "--t-rules", "t.trules", "--d-rules", "d.drules", "pq")
    assert "mod(p.@entry, q)" in result.stdout and result.exit_code == 1
    places = [line.split(": ")[0] for line in result.stderr.splitlines() if not line.startswith(" ")]
    assert places == ["w.dic:3:1", "t.trules:7:5", "t.trules:8:6", "t.trules:9:10", "d.drules:2:5"]


@pytest.mark.parametrize("notation", ["json", "interlingua", "tree", "dot", "svg", "penman", "turtle"])
def test_every_format_writes_even_an_unfinished_graph(run, files, notation):
    files("(P,%x)(Q,%y):=(NA(%x;%y),+att=@odd);")
    result = run("analyze", "--dictionary", "w.dic", "--t-rules", "t.trules", "--format", notation, "pqr<")
    assert result.exit_code == 0 and "na" in result.stdout.lower()


def test_several_processes_give_the_same_output(run, here):
    here("in.txt", "the boy barked\n\ncats and dogs\n" * 100)
    unl = run("analyze", *IAN, "-f", "in.txt").stdout
    assert run("analyze", *IAN, "-f", "in.txt", "--jobs", 2).stdout == unl
    assert run("generate", *EUGENE, "--jobs", 2, input=unl).stdout == "the boy barked\ncats and dogs\n" * 100


def test_the_trace_names_each_rule_and_its_changes(run):
    trace = json.loads(run("analyze", *IAN, "--trace", "full", "--format", "json", "the book").stderr)["trace"]
    assert {event["kind"] for event in trace} == {"look-up", "stage", "fired", "tried"}
    last = [event for event in trace if event["kind"] == "fired"][-1]
    assert last["rule"].startswith("(D,%d)") and last["changes"][-1]["detail"] == "att=@def"


def test_explain_gives_entries_rules_and_obstacles(run, files):
    why = run("explain", *IAN, "Ann will book a room", "--why", "book").stdout
    assert 'chosen: ("book",[[book(icl>reserve)]]' in why and "(AUX)(BLK)(N)=0;" in why
    assert 'dog: becomes "dogs"' in run("explain", *EUGENE, "--to", "eng", "dog.@entry.@pl").stdout
    files("(Q):=;\n(P)(Q):=;\n(S)(P):=;\n(P,%x):=(%x)(T);", "(P)(T)=0;")
    own = ["explain", "--dictionary", "w.dic", "--t-rules", "t.trules", "--d-rules", "d.drules", "pq", "--why-not"]
    assert "an earlier rule took its material" in run(*own, "2").stdout
    assert "Nothing met (S)" in run(*own, "t.trules:3").stdout
    assert "forbidden by (P)(T)=0;" in run(*own, "4").stdout


def test_check_finds_what_cannot_work(run, files):
    files(
        "(P,PLURL):=;\n(Q):=(+PLURAL);\n(Q):=(+PLURAL);\n(R,%x):=(%x)(S);",
        "",
        '[p]{}""(P,Q,R,FLX(A:=1))<,,>;\n[q]{}""(P,Q,R)<,,>;',
    )
    found = run("check", "--dictionary", "w.dic", "--t-rules", "t.trules").stdout
    for problem in (
        "did you mean PLURAL?",
        "repeats the one at t.trules:2",
        "this rule loops",
        "w.dic:1: in the features",
    ):
        assert problem in found


def test_a_program_can_choose_entries_and_rules(files):
    grammar = files(
        "(P,%x)(Q,%y):=mod(%x;%y);\n(P,%x)(Q,%y):=pos(%x;%y);",
        "",
        '[p]{}"p"(P)<,,>;\n[p]{}"p2"(P)<,,>;\n[q]{}"q"(Q)<,,>;',
    )
    answers = {"p": 1, "x": 1, "step 1": 1}
    [analysis] = kbmt.analyze("pxq", grammar=grammar, choose=lambda choice: answers.get(choice.subject))
    assert "pos(p2.@entry, q)" in str(analysis)
    with pytest.raises(kbmt.KbmtError, match="from 0 to 3"):
        kbmt.analyze("p", grammar=grammar, choose=lambda choice: 9)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_user_on_a_terminal_can_choose_an_entry():
    keyboard, terminal = os.openpty()
    os.write(keyboard, b"2\n")
    command = [sys.executable, "-m", "kbmt", "analyze", *IAN, "--ask", "book"]
    done = subprocess.run(command, stdin=terminal, capture_output=True, text=True, timeout=60)
    assert "4. disregard it" in done.stderr and "book(icl>reserve).@entry" in done.stdout
