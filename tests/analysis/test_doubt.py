"""Doubtful links and alternatives, in every format."""

import json

import penman
import pytest
import rdflib

import kbmt
from kbmt.unl.formats import FORMATS

HATS = "women see men with hats"
TWO = "women see men with dogs with hats"


@pytest.fixture
def analyze(weighing, run):
    return lambda *options, **more: run("analyze", *weighing(), *options, **more)


@pytest.mark.parametrize("notation", [name for name in FORMATS if name != "json"])
def test_every_format_names_doubtful_links_and_alternatives(analyze, notation):
    plain = analyze(HATS, "--format", notation).stdout
    marked = analyze(HATS, "--format", notation, "--min-confidence", 0.8, "--alternatives", 1).stdout
    for remark in ("mod(men, hats) 0.67", "takes see (33%) instead of men"):
        assert remark in marked and remark not in plain
    assert "obj(see, men) 0" not in marked


@pytest.mark.parametrize("notation, dashes", [("dot", "style=dashed"), ("svg", "stroke-dasharray")])
def test_pictures_dash_the_doubtful_arcs(analyze, notation, dashes):
    counts = [analyze(HATS, "--format", notation, "--min-confidence", p).stdout.count(dashes) for p in (0, 0.8, 1)]
    assert [count - counts[0] for count in counts] == [0, 1, 3]


def test_json_nests_the_alternatives(analyze):
    [line] = analyze(HATS, "--format", "json", "--min-confidence", 0.67, "--alternatives", 5).stdout.splitlines()
    best = json.loads(line)
    [other] = best["alternatives"]
    assert [(arc["confidence"], "doubtful" in arc) for arc in best["relations"]][1:] == [(0.95, False), (0.67, False)]
    assert other["relations"][-1]["doubtful"] is True
    assert other["differs"] == {
        "rule": "phrase-finds-its-host",
        "word": "hats",
        "span": [19, 23],
        "chosen": "see",
        "instead_of": "men",
        "chance": 0.33,
    }


def test_leaving_links_out_makes_the_analysis_partial(analyze):
    result = analyze(HATS, "--min-confidence", 0.8, "--leave-out", "--strict")
    assert result.exit_code == 1 and "[W]\nhats\n[/W]" in result.stdout
    assert "; incomplete: left out as doubtful: mod(men, hats) 0.67" in result.stdout
    assert analyze(HATS, "--min-confidence", 0.8, "--strict").exit_code == 0


def test_a_link_that_no_rule_rates_is_doubtful(weighing, run):
    result = run("analyze", *weighing("(rule link-is-rated)"), "women see", "--min-confidence", 0.1)
    assert "; doubtful: agt(see, women) not rated" in result.stdout


@pytest.mark.parametrize("notation", ["unl", "interlingua"])
def test_output_with_remarks_reads_back(analyze, read, notation):
    options = ("--format", notation, "--alternatives", 1, "--min-confidence", 0.8)
    passages = read(analyze(HATS, *options).stdout)
    assert [(p.error, p.graph.relations[-1].label) for p in passages] == [(None, "mod"), (None, "ins")]
    partial = read(analyze(HATS, *options, "--leave-out").stdout)[1].graph
    assert partial.incomplete == "left out as doubtful: ins(see, hats) 0.43"


def test_alternatives_leave_the_sentences_their_numbers(analyze, read):
    def written(notation):
        return analyze("--lines", "--alternatives", 1, "--format", notation, input=f"{HATS}\nwomen see\n").stdout

    labels = ["1", "1.1", "2"]
    assert [passage.graph.label for passage in read(written("unl"))] == labels
    assert [graph.metadata["id"] for graph in penman.loads(written("penman"))] == labels
    assert [line[12:] for line in written("conllu").splitlines() if line.startswith("# sent_id")] == labels
    triples = rdflib.Graph().parse(data=written("turtle"), format="turtle")
    sentences = triples.subjects(rdflib.RDF.type, rdflib.URIRef("urn:kbmt:schema:Sentence"))
    assert sorted(name.partition("#s")[2] for name in sentences) == labels


def test_jobs_give_the_same_lines(analyze):
    options = ("--lines", "--format", "json", "--alternatives", 2, "--min-confidence", 0.7, "--leave-out")
    one, two = (analyze(*options, "--jobs", jobs, input=f"{TWO}\n\n{HATS}\n").stdout for jobs in (1, 2))
    assert one == two and [len(json.loads(line)["alternatives"]) for line in one.splitlines()] == [2, 0, 1]


@pytest.mark.parametrize(
    "options",
    [
        ["--min-confidence", "nan"],
        ["--min-confidence", "2"],
        ["--leave-out"],
        ["--alternatives", "-1"],
        ["--alternatives", "1", "--stop-after", "syntax"],
        ["--ask", "--jobs", "2"],
    ],
)
def test_wrong_usage_is_refused(analyze, options):
    result = analyze(HATS, *options)
    assert result.exit_code == 2 and options[0] in result.stderr


def test_alternatives_differ_and_the_likeliest_comes_first(weighed):
    [best] = weighed().analyze(TWO)
    others = best.alternatives(10)
    assert [(one.graph.differs.word, one.graph.differs.chosen) for one in others] == [
        ("dogs", "see"),
        ("hats", "men"),
        ("hats", "see"),
    ]
    assert len({one.format("interlingua").partition(";")[0] for one in (best, *others)}) == 4
    assert len(best.alternatives(1)) == 1 and best.graph.differs is None


def test_what_spares_the_ratings_leaves_the_shared_analyzer_alone():
    kbmt.translate("Ann sings.", to="en")
    kbmt.ask("Ann sings.", "Who sings?")
    assert 0 < kbmt.analyze("Ann sings.")[0].graph.relations[0].confidence < 1


def test_a_long_sentence_is_weighed_whole(weighed):
    [analysis] = weighed().analyze("women see men" + " with hats" * 500)
    assert analysis.complete and all(arc.confidence for arc in analysis.graph.relations)
