"""A knowledge base from nothing."""

import json
import shlex
from pathlib import Path

import pytest

import kbmt

THAI = Path(__file__).parents[2] / "examples/thai"
EATING = """(case EATER "Who eats." (relation agt)) (case FOOD "What is eaten.")
(rule r ((and (#word.0, nom) (#exists.-1) (#exists.1)) (#attach.-1, EATER) (#attach.1, FOOD) (#feature.0, past)))"""


@pytest.mark.parametrize("language", ["xx", "th", "fr", "pt"])
def test_a_new_project_is_clean_in_any_language(here, run, language):
    started = run("init", "p", "--lang", language)
    assert (run("check", "p").stdout, started.exit_code) == ("", 0)
    assert run(*shlex.split(started.stderr.splitlines()[-1])[1:]).exit_code == 0


@pytest.mark.parametrize("language", ["../x", "unl", "Thai", ""])
def test_a_language_needs_a_code(here, run, language):
    assert run("init", "p", "--lang", language).exit_code == 2 and not Path("p").exists()


def test_a_declared_case_is_an_arc_under_its_own_name(toy):
    (analysis,) = toy(EATING).analyze("wuf nom miz")
    assert analysis.complete
    assert analysis.format("interlingua") == "*NOM{past}([EATER]>DOG,[FOOD]>MOUSE).\n"
    assert "; unmapped: the case FOOD has no UNL relation" in analysis.format()
    assert "agt(nom.@entry.@past, dog(icl>canine))" in analysis.format()
    arcs = json.loads(analysis.format("json"))["relations"]
    assert [(arc["label"], arc["case"]) for arc in arcs] == [("agt", "EATER"), ("food", "FOOD")]


def test_a_syntactic_case_must_still_be_mapped(toy):
    (analysis,) = toy(EATING.replace('eaten."', 'eaten." (syntactic)')).analyze("wuf nom miz")
    assert analysis.graph.incomplete == "no rule maps the case food of miz"


def test_convert_learns_the_cases_from_the_project(toy, run):
    toy(EATING)
    line = "*EAT([EATER]>CAT).\n"
    assert "agt(eat.@entry, cat)" in run("unl", "convert", "--kb", "toy", input=line).stdout
    assert "; unmapped: the case EATER" in run("unl", "convert", input=line).stdout
    assert "the case EATER has no UNL relation" in run("generate", "--to", "en", input=line).stderr


@pytest.mark.parametrize(
    "text, sentences",
    [("wuf. miz.\nnom", ["wuf.", "miz.", "nom"]), ("猫。犬！", ["猫。", "犬！"]), ('"wuf?" 3.5', ['"wuf?"', "3.5"])],
)
def test_sentences_end_at_stops_where_no_rule_says(toy, text, sentences):
    assert [analysis.text for analysis in toy("").analyze(text)] == sentences


def test_a_last_full_stop_needs_no_rule_but_a_question_mark_does(toy):
    assert [analysis.complete for analysis in toy("").analyze("wuf. wuf?")] == [True, False]


@pytest.mark.parametrize("other", ["", "(rule s ((#suffix.1, s) (#cut-suffix.1) (#field.root, verb)))"])
def test_a_stem_needs_no_root_and_its_attribute_is_written(toy, here, other):
    rule = "(rule ek ((#suffix.2, ek) (#cut-suffix.2) (#feature.0, pl)))"
    here(
        "toy/knowledge_base/xx/stems.rules", f"(stage morphology (phase m (direction stems)))\n(phase m) {rule}{other}"
    )
    assert toy("").analyze("wufek")[0].format("interlingua") == "*DOG{pl}.\n"


@pytest.mark.parametrize(
    "entries, text, words",
    [
        ("ตา กลม ตาก ลม", "ตากลม", "ตา กลม"),
        ("ตา กลม ตาก<,9,> ลม<,9,>", "ตากลม", "ตาก ลม"),
        ("研究 研究生 生命 起源", "研究生命起源", "研究 生命 起源"),
        ("我 用 写", "我用Python写程序", "我 用 Python 写 程序"),
        ("猫 が 魚 を 食べる", "猫が魚を食べる", "猫 が 魚 を 食べる"),
        ("ก", "กินก", "กิน ก"),
        ("猫", "犬鳥", "犬鳥"),
    ],
)
def test_an_unspaced_script_is_cut_by_the_dictionary(toy, here, entries, text, words):
    lines = [f"[{word}] (pos=noun) {mark}{rest}" for word, mark, rest in (e.partition("<") for e in entries.split())]
    here("toy/dictionaries/xx/more.dic", "\n".join(lines))
    found = json.loads(toy("").analyze(text, stop_after="morphology")[0].format("json"))["words"]
    assert [word["text"] for word in found] == [text[slice(*word["span"])] for word in found] == words.split()


def test_thai_reaches_the_interlingua_and_english():
    assert (
        kbmt.analyze("แมวได้กินปลา", lang="th", kb=THAI)[0].format("interlingua")
        == "*EAT{past}([EATER]>CAT,[FOOD]>FISH).\n"
    )
    assert kbmt.translate("ฉันจะอ่านหนังสือสามเล่ม", source="th", to="en", kb=THAI)[0].text == "I will read three books."


def test_check_passes_a_small_grammar_that_runs_and_still_finds_a_slip(toy, here, run):
    here("toy/dictionaries/xx/more.dic", "[zub] (pos=classifier, subcat=common, pattern=(SUB V), ako=zubbish)")
    rules = "(rule a ((#cat.0, adj) (#feature.0, seen))) (rule b ((#ako.0, zubbish) (#feature.0, def)))"
    assert toy(rules).analyze("zub")[0].format("interlingua") == "*ZUB{def}.\n"
    assert run("check", "toy").exit_code == 0
    toy("(rule a ((#cat.0, clasifier) (#feature.0, def)))")
    assert "did you mean classifier" in run("check", "toy").stdout


def test_check_holds_a_project_to_its_own_declarations(toy, run):
    toy('(feature number "How many." (values one several)) (case X "A case." (relation agnt))' + EATING)
    found = run("check", "toy").stdout
    assert "many is no declared value of number" in found and "unknown relation agnt; did you mean agt" in found
