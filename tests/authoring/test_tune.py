"""`kbmt tune` and `kbmt evaluate --suggest`. The gold says that dogs are instruments, which the toy grammar does not know."""

import json
import os
import re
from pathlib import Path

import pytest

from kbmt.base import folders

ROWS = [("see", "dogs", "verb"), ("see", "hats", "noun"), ("see", "lenses", "verb"), ("hit", "dogs", "verb")]
ROWS += [("see", "dogs", "verb"), ("see", "boots", "noun"), ("hit", "hats", "noun")]
DOGS = "women see men with dogs"
WEAK = (
    '(evidence dog-helps "A guess." (for phrase-finds-its-host) (weight 0.2) (and (#word.0, dogs) (#cat.host, verb)))\n'
)
WEIGHTS = Path("p/knowledge_base/xx/weights.rules")


def conllu(verb, noun, host):
    words = [("women", "NOUN", 2, "nsubj"), (verb, "VERB", 0, "root"), ("men", "NOUN", 2, "obj")]
    words += [("with", "ADP", 5, "case"), (noun, "NOUN", *((2, "obl") if host == "verb" else (3, "nmod")))]
    return "".join(f"{n}\t{w}\t{w}\t{p}\t_\t_\t{h}\t{r}\t_\t_\n" for n, (w, p, h, r) in enumerate(words, 1)) + "\n"


def unl(verb, noun, host):
    link = f"ins({verb}, {noun})" if host == "verb" else f"mod(men, {noun})"
    graph = f"agt({verb}.@entry, women)\nobj({verb}, men)\n{link}"
    return f"[S]\n{{org}}\nwomen {verb} men with {noun}\n{{/org}}\n{{unl}}\n{graph}\n{{/unl}}\n[/S]\n"


@pytest.fixture(params=[conllu, unl])
def gold(request, here):
    return here(f"gold.{request.param.__name__}", "".join(request.param(*row) for row in ROWS))


@pytest.fixture
def treebank(here):
    return here("gold.conllu", "".join(conllu(*row) for row in ROWS))


def test_tuning_shows_better_weights_and_writes_nothing(weighing, run, gold):
    result = run("tune", gold, *weighing(WEAK))
    assert "phrase-finds-its-host: 7 choices, 57.1% right, and 85.7% with these weights" in result.stdout
    assert re.search(r"\+0\.20 → +\+1\.\d\d  dog-helps", result.stdout)
    assert "--write" in result.stderr and not WEIGHTS.exists()


def test_tuning_is_repeatable_by_its_seed_whatever_the_jobs(weighing, run, treebank):
    first, second, other = (
        run("tune", treebank, *weighing(WEAK), *options).stdout for options in ([], ["--jobs", 2], ["--seed", 1])
    )
    assert first == second != other


def test_written_weights_load_and_are_rewritten_in_place(weighing, run, treebank):
    options, below = weighing(WEAK), Path("w/knowledge_base/xx/hosts.rules").read_text()
    written = []
    for _ in range(2):
        assert run("tune", treebank, *options, "--write").exit_code == 0
        written.append(WEIGHTS.read_text())
        assert written[-1].count("(evidence phrase-stays-near (weight -") == 1 and "dog-helps" not in written[-1]
    assert written[0] != written[1] and Path("w/knowledge_base/xx/hosts.rules").read_text() == below
    own = Path("p/knowledge_base/xx/my.rules").read_text()
    assert own != WEAK and re.sub(r"weight [\d.]+", "weight 0.2", own) == WEAK
    assert run("check", "--kb", "w", "p").exit_code == run("test", "--kb", "w", "p").exit_code == 0
    assert "ins(see" in run("analyze", *options, DOGS).stdout


def test_a_weight_keeps_its_sign(weighing, run, treebank):
    assert "-0.20 →  -0.01  dog-helps" in run("tune", treebank, *weighing(WEAK.replace("0.2", "-0.2"))).stdout


def test_tuning_says_when_a_rule_met_no_choice(weighing, run, here):
    gold = here("gold.conllu", "1\tsee\tsee\tVERB\t_\t_\t0\troot\t_\t_\n")
    assert "link-is-rated: no choice to learn from\n" in run("tune", gold, *weighing()).stdout


@pytest.mark.parametrize("command", [["tune"], ["evaluate", "--suggest"]])
def test_a_grammar_without_choices_is_refused(toy, run, treebank, command):
    toy("(rule drop ((#cat.0, det) (#remove.0)))")
    result = run(*command, treebank, "--lang", "xx", "--kb", "toy")
    assert result.exit_code == 2 and "no rule of the language xx makes a choice" in result.stderr


def test_an_installed_grammar_is_not_rewritten(run, treebank, monkeypatch, here, tmp_path):
    here("site/data/knowledge_base/en/phases.rules", "(stage syntax (phase main))")
    monkeypatch.setattr(folders, "PACKAGE", tmp_path / "site")
    monkeypatch.setattr(folders, "BUILT_IN", tmp_path / "site/data")
    result = run("tune", treebank, "--write")
    assert result.exit_code == 2 and "installed package" in result.stderr and "--kb" in result.stderr


def test_a_read_only_folder_is_refused_before_the_work(weighing, run, treebank, monkeypatch):
    options = weighing()
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)  # root may write anywhere
    result = run("tune", treebank, *options, "--write")
    assert (result.exit_code, result.stdout) == (2, "") and "cannot be written" in result.stderr


def test_a_suggestion_loads_and_mends_what_it_says(weighing, run, gold):
    suggested = run("evaluate", gold, *weighing(), "--suggest", "--top", 1).stdout
    assert suggested.startswith(";; Mends 2 and breaks 0") and f"mends “dogs” in: {DOGS}" in suggested
    options = weighing(suggested)
    assert run("check", "--kb", "w", "p").exit_code == run("test", "--kb", "w", "p").exit_code == 0
    assert "ins(see" in run("analyze", *options, DOGS).stdout
    more = run("evaluate", gold, *options, "--suggest").stdout
    assert (
        "women hit men with hats" in more
        and "ins(" not in run("analyze", *weighing(suggested + more), "women hit men with hats").stdout
    )


def test_one_corrected_example_gives_a_suggestion_that_spares_the_grammars_own(weighing, run, here):
    examples = here("p/knowledge_base/xx/examples/corrected.unl", unl("see", "dogs", "verb"))
    options = weighing()
    assert run("test", "--kb", "w", "p").exit_code == 1
    weighing(run("evaluate", examples, *options, "--suggest").stdout)
    assert run("test", "--kb", "w", "p").stdout == "5 passed, 0 failed\n"


def test_suggestions_as_json_for_one_rule(weighing, run, treebank):
    options = ("evaluate", treebank, *weighing(), "--suggest", "--format", "json", "--only")
    first = json.loads(run(*options, "phrase-finds-its-host").stdout)[0]
    assert (first["for"], first["mends"][0], first["breaks"]) == (
        "phrase-finds-its-host",
        {"text": DOGS, "word": "dogs"},
        [],
    )
    assert "did you mean phrase-finds-its-host?" in run(*options, "phrase-finds-host").stderr


def test_nothing_is_suggested_where_all_is_right(weighing, run, here):
    result = run("evaluate", here("gold.unl", unl("see", "hats", "noun")), *weighing(), "--suggest")
    assert (result.exit_code, result.stdout) == (0, "") and "No piece of evidence" in result.stderr
