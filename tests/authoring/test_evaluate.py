import json
from pathlib import Path

import pytest
from udtools import udeval


def tree(text, words):
    """Each word is `form UPOS head relation`, or `id-id form` for a token; a last `+` says that no space follows."""
    lines, number = [f"# text = {text}"], 0
    for word in words.split("; "):
        cells, misc = word.removesuffix(" +").split(), "SpaceAfter=No" if word.endswith(" +") else "_"
        if len(cells) == 2:
            lines.append("\t".join([*cells, *"_______", misc]))
        else:
            number += 1
            lines.append("\t".join([str(number), cells[0], "_", cells[1], "_", "_", *cells[2:], "_", misc]))
    return "\n".join(lines) + "\n\n"


SINGS = tree("Ann sings.", "Ann PROPN 2 nsubj; sings VERB 0 root +; . PUNCT 2 punct")
LEFT = tree(
    "Bob didn't leave.",
    "Bob PROPN 4 nsubj; 2-3 didn't; did AUX 4 aux; n't PART 4 advmod; leave VERB 0 root +; . PUNCT 4 punct",
)
# In these two the gold differs from kbmt on purpose: in two relations and a category; and in a head and the cutting of a word.
OTHER = tree("Ann fed Bob.", "Ann NOUN 2 obl; fed VERB 0 root; Bob PROPN 2 iobj +; . PUNCT 2 punct")
CUT = tree("Sue fed the cat.", "Sue PROPN 2 nsubj; fed VERB 0 root; the DET 2 det; cat. NOUN 2 obj")
RELABEL = "(phase word-relations)\n(rule subject-is-oblique ((and (#case.0, sub) (#word.0, ann)) (#case.0, obl)))"
CORPUS = """\
[S]{org}Tom sleeps.{/org}{unl}
agt(sleep(icl>rest).@entry, "Tom")
{/unl}[/S]
[S]{org}Ann fed the cat.{/org}{unl}
aoj(feed.@entry.@past, "Ann")
plc(feed, garden)
{/unl}[/S]
"""


@pytest.fixture
def evaluate(run, here):
    def as_data(content, *options, name="gold.conllu"):
        result = run("evaluate", here(name, content), "--format", "json", *options)
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)

    return as_data


def kinds(errors):
    return sorted(error["kind"] for error in errors)


def test_a_treebank_that_agrees_scores_100(evaluate):
    found = evaluate(SINGS + LEFT)
    assert set(found["scores"].values()) == {100} and found["errors"] == []
    assert [(one["text"], one["line"]) for one in found["sentences"]] == [("Ann sings.", 1), ("Bob didn't leave.", 6)]


def test_errors_are_grouped_by_kind_with_the_commonest_first(evaluate):
    assert [(error["kind"], error["count"]) for error in evaluate(CUT + OTHER + CUT)["errors"]] == [
        ("det with the wrong head", 2),
        ("word cut otherwise", 2),
        ("NOUN taken for PROPN", 1),
        ("iobj labelled obj", 1),
        ("obl labelled nsubj", 1),
    ]


@pytest.mark.parametrize(
    "lang, gold",
    [
        ("en", SINGS + LEFT + OTHER + CUT),
        (
            "pt",
            tree(
                "Ana gosta do livro",
                "Ana PROPN 2 nsubj; gosta VERB 0 root; 3-4 do; de ADP 5 case; o PRON 2 det; livro NOUN 2 obj",
            )
            + tree("Ana foi à praia", "Ana PROPN 2 nsubj; foi VERB 0 root; à ADP 4 case; praia NOUN 2 obl"),
        ),
    ],
    ids=["en", "pt"],
)
def test_the_scores_are_those_of_the_official_scorer(run, here, evaluate, lang, gold):
    found = evaluate(gold, "--lang", lang)
    text = "\n".join(sentence["text"] for sentence in found["sentences"])
    here("ours.conllu", run("analyze", "--lines", "--lang", lang, "--format", "conllu", input=text).stdout)
    official = udeval.evaluate(*map(udeval.load_conllu_file, ["gold.conllu", "ours.conllu"]))
    names = ["Words", "UPOS", "Lemmas", "UAS", "LAS"]
    assert [found["scores"][name] for name in names] == [round(100 * official[name].f1, 2) for name in names]
    assert found["scores"]["LAS"] < found["scores"]["UAS"] < found["scores"]["Words"] < 100


def test_blame_names_the_rule_with_its_file_and_line(evaluate, project):
    blame = evaluate(SINGS + SINGS + OTHER + LEFT, "--kb", project(RELABEL))["blame"]
    path = "p/knowledge_base/en/my.rules"
    assert blame[0] == {"rule": "subject-is-oblique", "path": path, "line": 2, "fired": 3, "judged": 3, "wrong": 2}


def test_the_report_shows_sentences_and_can_keep_to_one_rule(run, here, project):
    arguments = "evaluate", here("gold.conllu", LEFT + SINGS + CUT), "--kb", project(RELABEL)
    whole, only = run(*arguments).stdout, run(*arguments, "--only", "subject-is-oblique").stdout
    shown = "1  nsubj labelled obl (subject-is-oblique 1)\n         gold.conllu:9: Ann sings.\n           “Ann”, under “sings”\n"
    assert shown in whole and shown in only and "subject-is-oblique (p/knowledge_base/en/my.rules:2)" in only
    assert "word cut otherwise" in whole and "word cut otherwise" not in only
    assert "Errors" not in run(*arguments, "--top", 0).stdout


def test_against_an_earlier_run_it_shows_what_was_mended_and_what_broke(run, evaluate, project):
    before = evaluate(SINGS + OTHER, "-o", "run.json")
    assert json.loads(Path("run.json").read_text()) == before
    options = "--kb", project(RELABEL), "--against", "run.json"
    against = evaluate(LEFT + OTHER + SINGS, *options)["against"]
    assert (against["sentences"], kinds(against["mended"]), kinds(against["broken"])) == (
        2,
        ["obl labelled nsubj"],
        ["nsubj labelled obl"],
    )
    shown = run("evaluate", "gold.conllu", *options).stdout
    assert "Mended: 1\n" in shown and "Broken: 1\n" in shown and "The earlier run has 2 of these sentences" in shown


def test_jobs_give_the_same_result(evaluate):
    gold = (SINGS + OTHER + CUT) * 90
    assert evaluate(gold, "--jobs", 2) == evaluate(gold)


def test_a_unl_corpus_is_scored_by_its_graphs(evaluate):
    found = evaluate(CORPUS, name="gold.unl")
    right, wrong = found["sentences"]
    assert right["errors"] == [] and found["kind"] == "corpus"
    assert kinds(wrong["errors"]) == ["aoj labelled agt", "extra obj", "missing concept", "missing plc"]
    assert {name: found["scores"][name] for name in ("Concepts", "Links", "Relations", "Senses", "Right")} == {
        "Concepts": 80,
        "Links": 66.67,
        "Relations": 33.33,
        "Senses": 100,
        "Right": 50,
    }
    assert sum(row["wrong"] for row in found["blame"]) == 2


@pytest.mark.parametrize(
    "content",
    [
        (SINGS + LEFT).replace("\n", "\r\n").encode("utf-16"),
        "\n\n# a title\n\n" + SINGS + "\n\n" + LEFT.rstrip(),
        "".join(line for line in (SINGS + LEFT).splitlines(True) if not line.startswith("#")),
        SINGS.replace("3\t.", "2.1\tis\t_\tAUX\t_\t_\t_\t_\t_\t_\n3\t.") + LEFT,
        (SINGS + LEFT).replace("\n", "\t\n").replace("PROPN", " propn "),
    ],
    ids=["windows", "blank lines", "no text", "empty node", "spreadsheet"],
)
def test_a_treebank_is_read_as_people_save_it(evaluate, content):
    found = evaluate(content, name="gold.txt")
    assert [one["text"] for one in found["sentences"]] == ["Ann sings.", "Bob didn't leave."] and not found["errors"]


@pytest.mark.parametrize(
    "name, content, message",
    [
        ("g.conllu", SINGS.replace("\tnsubj\t_", "\tnsubj"), "g.conllu:2:1: a line has 10 columns"),
        ("g.conllu", SINGS.replace("2\tsings", "3\tsings"), "g.conllu:3:1: expected the id 2, not 3"),
        ("g.conllu", SINGS.replace("2\tnsubj", "x\tnsubj"), "g.conllu:2:19: a head is the id of a word"),
        ("g.conllu", SINGS.replace("2\tnsubj", "9\tnsubj"), "g.conllu:2:19: the head is 9, but the sentence has 3"),
        ("g.conllu", SINGS.replace("0\troot", "1\troot"), "g.conllu:2:19: the heads form a circle"),
        ("g.conllu", SINGS.replace("= Ann", "= Sue"), "g.conllu:2:3: the text has 'Sue sings.' here"),
        ("g.conllu", SINGS.replace("sings.", "sings. Oh"), "g.conllu:4:3: this is the last word, but the text goes on"),
        ("g.conllu", SINGS.replace("PROPN", "NNP"), "g.conllu:2:9: NNP is no universal category"),
        ("g.conllu", LEFT.replace("2-3", "2-9"), "g.conllu:3:1: this token names words that the sentence lacks"),
        ("g.conllu", "# nothing\n", "g.conllu: there is no sentence here"),
        ("g.unl", CORPUS.replace('"Ann")', '"Ann"'), "g.unl:5:"),
        ("g.unl", "agt(sing.@entry, we)\n", "g.unl:1:1: a gold sentence needs its text"),
    ],
    ids=range(12),
)
def test_malformed_gold_gets_a_placed_error(run, here, name, content, message):
    result = run("evaluate", here(name, content))
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr


@pytest.mark.parametrize(
    "content, message",
    [
        ('{"kind":\n ]', "run.json:2:2: this is not JSON"),
        ('{"kind": "treebank", "scores": {"LAS": NaN}, "sentences": []}', "run.json: this is not a run"),
        ("[1]", "run.json: this is not a run"),
        ('{"kind": "treebank", "scores": {}, "sentences": []}', "run.json: this run is of another gold file"),
    ],
)
def test_an_unusable_earlier_run_is_refused(run, here, content, message):
    result = run("evaluate", here("gold.conllu", SINGS), "--against", here("run.json", content))
    assert result.exit_code == 2 and message in result.stderr


def test_the_gold_file_is_never_overwritten(run, here):
    path = here("gold.conllu", SINGS)
    assert run("evaluate", path, "-o", path).exit_code == 2 and path.read_text() == SINGS
