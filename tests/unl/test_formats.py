import json
from xml.etree import ElementTree

import penman
import pytest
import rdflib

HOSTILE = 'Ann said "<script>&amp;</script>" \\ ::x {unl} to O\'Neil.'


def test_json_has_the_documented_shape(run):
    data = json.loads(run("analyze", "--format", "json", "Tom sleeps.").stdout)
    words, confidence = data.pop("words"), data["relations"][0].pop("confidence")
    assert confidence is None or 0 <= confidence <= 1
    assert [word["text"] for word in words] == ["Tom", "sleeps", "."]
    assert words[0] == {
        "id": 1,
        "text": "Tom",
        "span": [0, 3],
        "lemma": "Tom",
        "category": "noun",
        "upos": "PROPN",
        "features": {"Number": "Sing"},
        "head": 2,
        "relation": "nsubj",
        "node": 1,
        "attributes": [],
        "absorbed_by": None,
        "fused": False,
    }
    assert [data.pop(key) for key in ("path", "line", "start", "end")] == [None, 1, 0, 11]
    assert data == {
        "text": "Tom sleeps.",
        "complete": True,
        "nodes": [
            {"id": 1, "uw": '"Tom"', "attributes": [], "sense": None, "span": [0, 3], "scope": None},
            {
                "id": 2,
                "uw": "sleep(icl>rest)",
                "attributes": ["entry"],
                "sense": "sleep.v.01",
                "span": [4, 10],
                "scope": None,
            },
        ],
        "relations": [{"label": "agt", "source": 2, "target": 1, "scope": None}],
    }


@pytest.mark.parametrize(
    "text, interlingua",
    [
        ("The boy was eating rice at the inn.", "*EAT{past,prog}([AGT]>BOY{def},[OBJ]>RICE,[LOC{at}]>INN{def})."),
        ("The man who sang smiled.", "*SMILE{past}([AGT]>MAN{def}([AGT]<SING{past}))."),
        ("Drivers drink and drive.", "*:01(*DRINK([AND]<DRIVE),[AGT]>DRIVER{pl})."),
    ],
)
def test_the_interlingua_is_the_paper_s(english, text, interlingua):
    assert english.analyze(text)[0].format("interlingua") == interlingua + "\n"


def test_the_penman_library_reads_every_relation(run):
    result = run(
        "analyze", "--lines", "--format", "penman", input=f"Ann and Bob met a man who tried to sing.\n\n{HOSTILE}\n"
    )
    first, empty, hostile = penman.loads(result.stdout)
    assert sorted(edge.role for edge in first.edges()) == [":agt", ":agt", ":agt", ":and", ":entry", ":obj", ":obj"]
    assert empty.metadata["incomplete"] == "no words"
    assert json.dumps('"O\'Neil"') in [instance.target for instance in hostile.instances()]


def test_rdflib_reads_relations_and_text(run):
    graph = rdflib.Graph().parse(
        data=run("analyze", "--format", "turtle", "Tom sleeps.", HOSTILE).stdout, format="turtle"
    )
    rows = graph.query('SELECT ?who WHERE { ?a kbmt:sense "sleep.v.01" ; unl:agt [ kbmt:uw ?who ] }')
    assert [str(row.who) for row in rows] == ['"Tom"']
    assert rdflib.Literal(HOSTILE) in graph.objects()


def test_svg_is_one_picture_in_which_text_stays_text(run):
    root = ElementTree.fromstring(run("analyze", "--format", "svg", "Ann and Bob sing.", HOSTILE).stdout)
    texts = [element.text for element in root.iter("{http://www.w3.org/2000/svg}text")]
    assert {HOSTILE, "sing", "agt", '"Bob"'} <= set(texts)
    assert not [element for element in root.iter() if element.tag.endswith("script")]


def test_dot_has_clusters_and_escapes_text(run):
    dot = run("analyze", "--format", "dot", "Ann and Bob sing.", HOSTILE).stdout
    assert "subgraph cluster_" in dot and 'n3 -> n4 [label="agt"];' in dot
    assert r"Ann said \"<script>&amp;amp;</script>\" \\ ::x" in dot
