import json
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
TEXTS = {
    "en": [
        "Ann's cat hasn't left New York.",
        "If it snows, we'll stay (sadly) at home, won't we?",
        'She said: "Give Bob the 3-4 red ones, please!"',
        "On Monday, May 9, Dr Lee paid $5 for a lot of tea :)",
        "the the of | and ; zorp a|b c\\d",
        "",
        "...",
    ],
    "pt": [
        "Pedro disse-lhe a verdade do livro.",
        "Ana é mais alta do que o irmão dela.",
        "As meninas foram à praia comigo, mas não nadaram.",
        "de de | que ; zorp",
    ],
}


@pytest.fixture
def rows(run):
    def analyze(text, *options):
        lines = run("analyze", "--format", "conllu", *options, text).stdout.splitlines()
        return [line.split("\t") for line in lines if line and not line.startswith("#")]

    return analyze


def test_a_sentence_has_its_text_its_tokens_and_its_senses(run):
    assert run("analyze", "--format", "conllu", "Tom doesn't sleep.").stdout.split("\n") == [
        "# sent_id = 1",
        "# text = Tom doesn't sleep.",
        '1\tTom\tTom\tPROPN\tnoun\tNumber=Sing\t4\tnsubj\t_\tUW="Tom"',
        "2-3\tdoesn't\t_\t_\t_\t_\t_\t_\t_\t_",
        "2\tdoes\tdo\tAUX\tverb\tMood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin\t4\taux\t_\t_",
        "3\tn't\tnot\tPART\tneg\tPolarity=Neg\t4\tadvmod\t_\tAttributes=not",
        "4\tsleep\tsleep\tVERB\tverb\tVerbForm=Inf\t0\troot\t_\tSense=sleep.v.01|SpaceAfter=No|UW=sleep(icl>rest)",
        "5\t.\t.\tPUNCT\tpunct\t_\t4\tpunct\t_\t_",
        "",
        "",
    ]


@pytest.mark.parametrize(
    "text, forms",
    [
        ("Ana gosta do livro.", "1 Ana, 2 gosta, 3-4 do, 3 de, 4 o, 5 livro, 6 ."),
        ("Pedro disse-lhe isso.", "1 Pedro, 2-3 disse-lhe, 2 disse, 3 lhe, 4 isso, 5 ."),
        ("Ana come mais do que eu.", "1 Ana, 2 come, 3 mais, 4-5 do, 4 de, 5 o, 6 que, 7 eu, 8 ."),
    ],
)
def test_a_portuguese_token_of_two_words_spells_them_out(rows, text, forms):
    assert ", ".join(" ".join(row[:2]) for row in rows(text, "--lang", "pt")) == forms


def test_no_space_after_a_token_is_said_of_the_token_and_not_of_its_words(rows):
    assert [row[1] for row in rows("Ann (sadly) can't.") if "SpaceAfter=No" in row[9]] == ["(", "sadly", "can't"]


def test_a_space_in_a_uw_is_escaped(rows):
    assert rows("Ann left New York")[-1][9] == r'UW="New\sYork"'


def test_a_partial_analysis_says_so_and_is_one_tree(run, rows):
    assert "\n# incomplete = " in run("analyze", "--format", "conllu", "Ann sings | the the").stdout
    assert [row[1] for row in rows("Ann sings | the the") if row[6] == "0"] == ["sings"]


def test_a_case_that_is_no_relation_of_the_treebank_is_dep(toy, rows):
    toy("(rule r ((and (#cat.0, noun) (#word.1, nom)) (#attach.0, agt to 1)))")
    first = rows("wuf nom", "--lang", "xx", "--kb", "toy")[0]
    assert (first[3], first[7]) == ("X", "dep") and "Case=agt" in first[9]


@pytest.mark.parametrize("lang", TEXTS)
def test_the_official_validator_passes_it(run, here, lang):
    path = here(
        "a.conllu", run("analyze", "--lines", "--lang", lang, "--format", "conllu", input="\n".join(TEXTS[lang])).stdout
    )
    assert path.read_text().count("# text") == len(list(filter(None, TEXTS[lang])))
    command = [Path(sys.executable).with_name("udvalidate"), "--lang", lang, "--level", "2", path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr.strip()) == (0, "*** PASSED ***")


@pytest.mark.parametrize("name", ["conllu", "json"])
def test_jobs_give_the_same_words(run, name):
    arguments, text = ("analyze", "--lines", "--format", name), "\n".join(TEXTS["en"] * 40)
    alone = run(*arguments, input=text).stdout
    assert run(*arguments, "--jobs", 2, input=text).stdout == alone and alone.count("nmod:poss") == 40


@pytest.mark.parametrize(
    "arguments, source",
    [
        (["analyze", "--format", "conllu", "--grammar", EXAMPLES / "hermeto/headline.hermeto"], "HERMETO grammars"),
        (
            [
                "analyze",
                "--format",
                "conllu",
                "--dictionary",
                EXAMPLES / "ian/words.dic",
                "--t-rules",
                EXAMPLES / "ian/analysis.trules",
            ],
            "IAN grammars",
        ),
        (["unl", "convert", "--format", "conllu"], "a UNL document"),
        (["unl", "convert", "-o", "a.conllu"], "a UNL document"),
    ],
)
def test_it_is_refused_before_any_input_where_there_are_no_words(run, here, arguments, source):
    result = run(*arguments, input="")
    assert (result.exit_code, result.stdout, list(Path().iterdir())) == (2, "", [])
    assert "conllu needs the word layer" in result.stderr and f"the formats for {source} are unl," in result.stderr


def test_converting_neither_offers_it_nor_invents_words(run):
    assert "conllu" not in run("unl", "convert", "--help").stdout
    assert "words" not in json.loads(run("unl", "convert", "--format", "json", input="agt(sing.@entry, we)").stdout)
