import json

import pytest

import kbmt

TEXT = """Ann bought a red bicycle. A truck will be bought by the farmer. Tom sold a van.
Tom bought bread and a scooter. The bus bought nothing. Sue didn't buy the car. A menina comprou um carro."""


@pytest.mark.parametrize(
    "query, firsts",
    [
        ("someone buys a vehicle", ["Ann", "A", "Tom", "Sue", "A"]),
        ("a farmer bought something", ["A"]),
        ("Tom sells a vehicle", ["Tom"]),
        ("a red vehicle", ["Ann"]),
        ("someone didn't buy a vehicle", ["Sue"]),
        ("alguém compra pão", ["Tom"]),
        ("a vehicle buys Ann", []),
    ],
)
def test_a_sentence_matches_if_its_graph_contains_the_querys(query, firsts):
    assert [match.text.split()[0] for match in kbmt.search(TEXT, query)] == firsts


def test_a_match_has_its_place_and_its_words(run, here):
    result = run("search", "-f", here("a.txt", TEXT), "--format", "json", "someone sells a vehicle")
    data = json.loads(result.stdout)
    assert (data["text"], data["path"], data["line"]) == ("Tom sold a van.", "a.txt", 1)
    assert ["vehicle", "van"] in data["words"]


def test_no_match_is_a_finding_and_a_broken_query_an_error(run):
    assert run("search", "a whale sings", input=TEXT).exit_code == 1
    result = run("search", "the the of", input=TEXT)
    assert result.exit_code == 2 and "the query is not understood" in result.stderr


def test_never_counts_as_not():
    assert len(kbmt.search("Ann never bought a boat. Bob bought a boat.", "someone does not buy a vehicle")) == 1
