import json

import pytest


@pytest.mark.parametrize(
    "unl, problem",
    [
        ("agt(a.@entry, b) obj(c, d)", "the graph is not connected"),
        ("agt(a.@entry, b.@entry)", "the graph has 2 entries: a, b"),
        ("agt(a, b)", "the graph has no @entry"),
        ("agnt(a.@entry, b)", "unknown relation agnt; did you mean agt?"),
        ("agt(a.@entry.@passt, b)", "unknown attribute @passt; did you mean @past?"),
        ("agt(a.@entry, :01)", "scope :01 is used but never defined"),
        ("agt(a.@entry, b) obj:01(c.@entry, b)", "scope :01 is defined but never used"),
        ("agt(a.@entry, b) obj:01(:01.@entry, b)", "scope :01 lies inside itself"),
    ],
)
def test_validation_names_the_problem_and_the_sentence(run, unl, problem):
    result = run("unl", "validate", input=f"agt(a.@entry, b)\n\n{unl}")
    assert result.stdout.startswith("<stdin>:3:") and f": sentence 2: {problem}" in result.stdout
    assert (result.exit_code, result.stderr) == (1, "1 of 2 graphs valid\n")


def test_a_project_can_add_attributes(run, here):
    here("p/knowledge_base/unl/attributes.txt", "honorific\n")
    assert run("unl", "validate", "--kb", "p", input="agt(a.@entry.@honorific, b)").exit_code == 0


def test_scores_follow_the_community_s_method(run, here):
    expected = "agt(a.@entry, b.@def)\n\nagt(a.@entry, b) obj(a, c)\n\nagt(a.@entry, b)\n\nobj(a.@entry, :01) agt:01(b.@entry, c)"
    actual = "agt(a.@entry, b.@indef)\n\nagt(a.@entry, b) gol(a, c)\n\nagt(a.@entry, b) obj(c, d)\n\nobj(a.@entry, b) agt(b, c)"
    figures = dict(
        map(str.split, run("unl", "score", here("e.unl", expected), here("a.unl", actual)).stdout.splitlines())
    )
    assert figures == {
        "expected": "4",
        "returned": "3",
        "correct": "2",
        "precision": "0.667",
        "recall": "0.500",
        "f-measure": "0.571",
        "relation-f1": "0.769",
    }


def test_stats_count_what_a_document_holds(run):
    lines = [
        line.split()
        for line in run("unl", "stats", input="agt(a.@entry, b) obj(a, c)\n\nagt(a.@entry, b)").stdout.splitlines()
    ]
    assert all(row in lines for row in (["sentences", "2"], ["relations", "3"], ["2", "agt"], ["2", "@entry"]))


def test_conversion_finds_the_senses_of_uws(run):
    result = run(
        "unl", "convert", "--format", "json", input="obj(sleep(icl>rest).@entry, 102870092) mod(102870092, 999)"
    )
    assert [node["sense"] for node in json.loads(result.stdout)["nodes"]] == ["sleep.v.01", "book.n.02", None]


def test_pronouns_differ_by_their_person(run, here):
    one, other = (
        here("a.unl", "agt(love.@entry, 00.@1) obj(love, 00.@2)"),
        here("b.unl", "agt(love.@entry, 00.@2) obj(love, 00.@1)"),
    )
    assert "relation-f1  0.000" in run("unl", "score", one, other).stdout


def test_the_name_of_the_output_chooses_the_format(run, here):
    run("unl", "convert", here("a.unl", "agt(a.@entry, b)"), "-o", "a.svg")
    assert open("a.svg").read().startswith("<svg")
