import re

import pytest

import kbmt

WHOLE = "vwxyz vwxy wxyz vwx wxy xyz vw wx xy yz".split()
NESTED = "".join(f'[{w}]{{}}""()<,,>;\n' for w in WHOLE) + "".join(
    f'[{c}]{{}}""({c.upper()}{n})<,,>;\n' for c in "vwxyz" for n in (1, 2)
)
SINGLE = '("/.{2,5}/")=0;\n'


def entries(*words):
    return "".join(f'[{word}]{{}}""()<,,>;\n' for word in words)


@pytest.mark.parametrize(
    ("text", "words", "tokens"),
    [
        ("red hen", entries("z"), "(red hen,TEMP)"),
        ("red hen", entries("e", "he"), "(r,TEMP)(e)(d ,TEMP)(he)(n,TEMP)"),
        ("red", '[re]{}""()<,1,>;\n[ed]{}""()<,2,>;', "(r,TEMP)(ed)"),
        ("red", entries("ed", "re"), "(r,TEMP)(ed)"),
        ("RED Hen", entries("red", " ", "hen"), "(RED)( )(Hen)"),
        ("red hen", entries("red", " ", "hen", "red hen"), "(red hen)"),
        ("7,25", entries(","), "(7,TEMP,DIGIT)(,)(25,TEMP,DIGIT)"),
        ("7th 7TH", entries(r"/\d+th/", " "), "(7th)( )(7TH,TEMP)"),
        ("猫が魚を食べた", entries("猫", "が", "魚", "を", "食べ", "た"), "(猫)(が)(魚)(を)(食べ)(た)"),
        ("Кошка спит", entries("кошк", "а", " ", "спит"), "(Кошк)(а)( )(спит)"),
        ("sat down", '[[/s(it|at)/] [down]]{}""()<,,>;', "(sat down)"),
        ("plan brown", entries("plan b", "plan", " ", "brown"), "(plan b)(rown,TEMP)"),
        ("plan-- --brown", entries("plan b", "plan", " ", "brown"), "(plan)( )(brown)"),
        ("plan-- --brownie", entries("plan", " ", "brown"), "(plan)( )(brownie,TEMP)"),
        ("a--b", entries("a", "--", "b"), "(a)(--)(b)"),
    ],
)
def test_the_dictionary_cuts_the_text(board, text, words, tokens):
    assert board(text, entries=words) == tokens


@pytest.mark.parametrize(
    ("d_rules", "tokens"),
    [
        ("", "vwxyz"),
        ('("vwxyz")=0;', "vwxy Z1"),
        ('("vwxyz")=0;\n("vwxy")("z")=0;', "V1 wxyz"),
        ('("vwxyz")=0;\n("vwxy")("z")=0;\n("v")("wxyz")=0;', "vwx yz"),
        ('("/.{3,5}/")=0;', "vw xy Z1"),
        ('("vwxy")("z")=100;', "vwxyz"),
        (SINGLE, "V1 W1 X1 Y1 Z1"),
        (SINGLE + "(V2)(W2)=1;\n(V2)(W1)=1;", "V2 W2 X1 Y1 Z1"),
        (SINGLE + "(V2)(W2)=1;\n(V2)(W1)=2;", "V2 W1 X1 Y1 Z1"),
        (SINGLE + "(V2)(W2)=1;\n(W1)(X2)=2;", "V1 W1 X2 Y1 Z1"),
        (SINGLE + "(V2)(W2)=1;\n(W2)=0;", "V1 W1 X1 Y1 Z1"),
        (SINGLE + "(V1)(W1)=0;", "V1 W2 X1 Y1 Z1"),
        (SINGLE + "(V1)(W1,#PREFERRED)=0;", "V2 W1 X1 Y1 Z1"),
        (SINGLE + "(V1)(W1,#PREFERRED)=0;\n(V2)=0;", "V1 W2 X1 Y1 Z1"),
        (SINGLE + "(V1)(W1,#FINAL)=0;", "V2 W1 X1 Y1 Z1"),
        (SINGLE + "(V1)(W2,#FINAL)=0;", "V1 W1 X1 Y1 Z1"),
        (SINGLE + "(Z1)(STAIL)=0;\n(Y1)(Z2)=0;", "V1 W1 X1 Y2 Z2"),
    ],
)
def test_d_rules_choose_among_segmentations_and_entries(board, d_rules, tokens):
    found = re.findall(r"\((?:\w,)?(\w+)\)", board("vwxyz", "", d_rules, NESTED))
    assert " ".join(found) == tokens


def test_at_a_dead_end_the_leftmost_tokens_merge(board):
    assert board("vwx", "", '("v")("w")("x")=0;', entries(*"vwx")) == "(vw,TEMP)(x)"


def test_d_rules_keep_an_unknown_word_whole(board):
    words = entries("a", "on") + '[ ]{}""(BLK)<,,>;'
    d_rules = "(TEMP)(^BLK,^STAIL)=0;\n(^BLK,^SHEAD)(TEMP)=0;"
    assert board("a marathon", "", d_rules, words) == "(a)( ,BLK)(marathon,TEMP)"


def test_agreement_chooses_an_entry(board):
    words = '[la]{}""(D,G=F)<,,>;\n[tour]{}""(N,G=M)<,2,>;\n[tour]{}""(N,G=F)<,1,>;'
    for d_rules in ("(D,%d)(N,G=%d)=1;", "(D,%d)(N,^G=%d)=0;"):
        assert board("latour", "", d_rules, words) == "(la,D,G=F)(tour,N,G=F)"


def test_a_text_that_no_segmentation_suits_is_marked(files):
    [analysis] = kbmt.analyze("p", grammar=files("", '("p")=0;'))
    assert analysis.graph.incomplete.startswith('no way to cut the text avoids ("p")=0;')


def test_an_entry_may_stand_for_a_graph(files):
    [analysis] = kbmt.analyze("foal", grammar=files(entries='[foal]{}"aoj(young,horse)"(N)<,,>;'))
    assert "aoj(young.@entry, horse)" in str(analysis)
