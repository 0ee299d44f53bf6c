import re

import pytest

import kbmt
from kbmt.unl.formats.unl import body


def test_it_generates():
    assert kbmt.generate("*EAT{past}([AGT]>BOY{def},[OBJ]>RICE).", to="en")[0].text == "The boy ate rice."


@pytest.mark.parametrize(
    "text, unl",
    [
        (
            "*SING{prog}([AGT]>I,[LOC{under}]>OAK_TREE).",
            "agt(sing.@entry.@progress, I) plc(sing.@entry.@progress, oak tree.@under)",
        ),
        ("*MAN([AGT]<SING)", "agt(sing, man.@entry)"),
        (
            '*TRY([AGT]>"Ann Lee",[OBJ]>GO([AGT]>"Ann Lee")).',
            'agt(try.@entry, "Ann Lee") obj(try.@entry, go) agt(go, "Ann Lee")',
        ),
        ("*SEE([AGT]>DOG:01,[OBJ]>DOG:02).", "agt(see.@entry, dog:01) obj(see.@entry, dog:02)"),
        ("*SAY([OBJ]>:01(*GO([AGT]>HE))).", "obj(say.@entry, :01) agt:01(go.@entry, he)"),
        ("* EAT {def} (\n  [ AGT ] > BOY {pl} ) .", "agt(eat.@entry.@def, boy.@pl)"),
        ("{org}\nHi\n{/org}\n{unl}\n*GO([AGT]>BOY{def}).\n{/unl}", "agt(go.@entry, boy.@def)"),
    ],
)
def test_it_is_read(read, text, unl):
    (passage,) = read(text)
    assert (passage.error, " ".join(body(passage.graph))) == (None, unl)


def test_a_bad_line_is_placed_and_the_others_are_read(read):
    passages = read("*GO([AGT]>BOY.\n*GO([AGT]BOY).\n*RAIN.\n")
    assert [p.error and p.error.position.line for p in passages] == [1, 2, None]


def test_what_is_written_is_read_back(english, run):
    text = """If the fan stops, "Acme, Inc." replaces it at 10:30 p.m.
    The woman who wrote to us wants tea, milk and 1,250.50 dollars.
    Zorblat glorped and and the
    """
    written = "".join(analysis.format("interlingua") for analysis in english.analyze(text, lines=True))
    again = run("unl", "convert", "--format", "interlingua", input=written).stdout
    assert re.sub(r":\d\d", "", again) == re.sub(r":\d\d", "", written)
