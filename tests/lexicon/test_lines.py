import pytest

from kbmt.base.errors import KbmtError
from kbmt.lexicon.entry import fields_of
from kbmt.lexicon.lines import parse_entry


def test_every_part_of_a_line_is_read():
    entry = parse_entry('[mesa] {7} mesa "table(icl>furniture)" (pos:nou, gen=fem, count) <PT,1,2>; a gloss; (more)')
    assert (entry.headword, entry.id, entry.lemma, entry.uw) == ("mesa", "7", "mesa", "table(icl>furniture)")
    assert fields_of(entry.features) == {"pos": ("noun",), "gen": ("fem",), "count": ()}
    assert (entry.language, entry.frequency, entry.priority, entry.gloss) == ("PT", 1, 2, "a gloss; (more)")


@pytest.mark.parametrize(
    "line, key, features",
    [
        (
            '[goose]{17}"101855672"(LEX=N,FLX(PLR:="oo":"ee"))<eng,2,0>;',
            "goose",
            (("LEX", "N"), ("FLX", '(PLR:="oo":"ee")')),
        ),
        ('[[give] [up]]{}"give up"(V,#01(LEX=V))<en,0,0>;', "give up", (("V", ""), ("#01", "(LEX=V)"))),
        (r'[/\d+(st|[nr]d)/]{}""(ORD)<,,>;', r"/\d+(st|[nr]d)/", (("ORD", ""),)),
        ('[ ]{}""(BLK)<,,>;', " ", (("BLK", ""),)),
        ('[Paris]{}""(LEMMA=Paris, Texas,LEX=N)<,,>;', "paris", (("LEMMA", "Paris, Texas"), ("LEX", "N"))),
        ("[give] (pos=verb, particle=up)", "give up", (("pos", "verb"), ("particle", "up"))),
    ],
)
def test_the_dialects_share_one_reader(line, key, features):
    entry = parse_entry(line)
    assert (entry.key, entry.features) == (key, features)


def test_patterns_and_mappings_may_be_spelled_as_in_the_paper():
    entry = parse_entry("[eat] (pos=verb, pattern=(SUB V DOB), map=(SUB = AGT, DOB=OBJ))")
    assert fields_of(entry.features) == {"pos": ("verb",), "pattern": ("sub-v-dob",), "map": ("sub:agt", "dob:obj")}


@pytest.mark.parametrize(
    "line, message",
    [
        ("dog (pos=noun)", ":1: an entry starts with its headword"),
        ("[dog] (pos=noun", ":7: this bracket is not closed"),
        ('[dog] "dog(icl>canine" (pos=noun)', ":8: dog(icl>canine is not a UW"),
        ("[dog] (pos=noun) <en,many,0>", ":19: expected <language,frequency,priority>"),
    ],
)
def test_a_bad_line_is_named_with_its_column(line, message):
    with pytest.raises(KbmtError) as caught:
        parse_entry(line, "a.dic", 3)
    assert f"a.dic:3{message}" in str(caught.value)
