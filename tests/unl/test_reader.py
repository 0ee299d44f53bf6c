import pytest
from hypothesis import given
from hypothesis import strategies as st

from kbmt.base.folders import BUILT_IN
from kbmt.unl.formats import write_document
from kbmt.unl.formats.unl import body
from kbmt.unl.graph import Graph, Node, Relation
from kbmt.unl.inventory import load_inventory
from kbmt.unl.uw import quote

INVENTORY = load_inventory([BUILT_IN])
PLAIN = "agt(run(icl>act).@entry, dog)"


@pytest.mark.parametrize(
    "text, statements",
    [
        ("exp(201777210.@entry.@progressive, 00.@1.@pl)", None),
        ("agt(run(icl>act(agt>volitional thing)).@entry, book(icl>publication>thing))", None),
        ('plc(look for(icl>do,agt>human).@entry, "Paris, (Texas)")', None),
        ("and(dog.@entry:0A, dog:0B.@pl)", "and(dog:01.@entry, dog:02.@pl)"),
        ("agt ( run ( icl > act ) . @ entry ,\n   dog )", PLAIN),
        ("agt(a.@entry, b) obj(a, c)", "agt(a.@entry, b) obj(a.@entry, c)"),
        ("agt(run(icl>act).@entry;dog)", PLAIN),
        ("[S:1]<br />{unl}<br />\nagt(run(icl&gt;act).@entry,dog)<br />{/unl}<br />[/S]", PLAIN),
        ("{unl:1}\n[W]\nrun(icl>act).@entry:01\ndog:02\n[/W]\n[R]\n01agt02\n[/R]\n{/unl}", PLAIN),
        (
            "[W]\n:01.@entry\na:02\nb.@entry:03\nc:04\n[/W]\n[R]\n:01agt02\n04and:0103\n[/R]",
            "agt(:01.@entry, a) and:01(c, b.@entry)",
        ),
        ("agt(love.@entry, 00.@1) obj(love.@entry, 00.@2)", "agt(love.@entry, 00:01.@1) obj(love.@entry, 00:02.@2)"),
        ("[W]\nrun(icl>act).@entry:01\ndog:02\n[/W]\n[R]\nagt(:01, 02)\n[/R]", PLAIN),
        ("[W] dog(icl>canine).@entry [/W]", None),
        (
            "agt(pull.@entry, Ann) obj:01(pull, leg.@entry) obj(pull, :01)",
            "agt(pull.@entry, Ann) obj:01(pull.@entry, leg.@entry) obj(pull.@entry, :01)",
        ),
    ],
)
def test_unl_is_read_in_the_forms_that_occur(read, text, statements):
    [passage] = read(text)
    assert (passage.error, passage.warnings) == (None, [])
    assert " ".join(body(passage.graph)) == (statements or text)


def test_a_missing_entry_is_inferred_with_a_warning(read):
    [passage] = read("mod(dog, big)\nagt(run, dog)")
    assert body(passage.graph)[1] == "agt(run.@entry, dog)"
    assert passage.warnings == ["the graph has no @entry; taking run"]


def test_blank_lines_part_sentences_and_a_bad_one_spares_the_rest(read):
    passages = read("agt(a.@entry, b)\n\nagt(a.@entry, b\n\n; a comment\n\nobj(a.@entry, c)")
    assert [passage.error and str(passage.error.position) for passage in passages] == [None, "test.unl:3:4", None]


def test_tags_and_translations_survive_conversion(read):
    text = '[D dn="x"]\n[P:1]\n[S:389649]\n{org:en}\nHi\n{/org}\n{unl}\nagt(a.@entry, b)\n{/unl}\n{fr}\nSalut\n{/fr}\n[/S]\n[/P]\n[/D]\n'
    assert "".join(write_document([passage.graph for passage in read(text)], "unl", INVENTORY)) == text


pieces = [
    "a",
    "é",
    " ",
    '"',
    "“",
    "\\",
    "{unl}",
    "{/org}",
    "[S:1]",
    "[/W]",
    "(",
    ")",
    ",",
    ";",
    ":01",
    ".@pl",
    "<br />",
    "&gt;",
]
texts = st.lists(st.sampled_from(pieces), min_size=1, max_size=6).map("".join).map(str.strip).filter(bool)
uws = st.sampled_from(["dog(icl>canine)", "look for(icl>do(agt>a b),equ>c)", "I", "3.5", "102870092"]) | texts.map(
    quote
)
attributes = st.lists(st.sampled_from(["past", "pl", "1", "not"]), unique=True).map(tuple)


@st.composite
def graphs(draw):
    """Trees of nodes and scopes, with further arcs inside each scope and out of it."""
    graph = Graph(draw(texts), "en", incomplete=draw(st.none() | texts), unknown=draw(st.lists(texts, max_size=1)))
    scopes = [None]
    for scope in scopes:
        first = len(graph.nodes) + 1
        for number in range(first, first + draw(st.integers(1, 4))):
            nested = len(scopes) < 3 and draw(st.integers(0, 4)) == 0
            if nested:
                scopes.append(f"{len(scopes):02}")
            marks = (("entry",) if number == first else ()) + draw(attributes)
            graph.nodes.append(Node(number, f":{scopes[-1]}" if nested else draw(uws), marks, scope=scope))
            for head in (
                draw(st.lists(st.integers(first, number - 1), min_size=1, max_size=2)) if number > first else ()
            ):
                graph.relations.append(Relation(draw(st.sampled_from(["agt", "or"])), head, number, scope))
    return graph


def content(graph):
    nodes = {node.id: (node.uw, node.attributes, node.scope or "") for node in graph.nodes}
    relations = [(arc.label, nodes[arc.source], nodes[arc.target], arc.scope) for arc in graph.relations]
    return graph.text, graph.incomplete, graph.unknown, sorted(nodes.values()), relations


@given(st.lists(graphs(), min_size=1, max_size=2))
def test_writing_and_reading_again_loses_nothing(read, document):
    passages = read("".join(write_document(document, "unl", INVENTORY)))
    assert [passage.error for passage in passages] == [None] * len(document)
    assert [content(passage.graph) for passage in passages] == list(map(content, document))
