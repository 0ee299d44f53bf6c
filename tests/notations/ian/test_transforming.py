import pytest

import kbmt
from kbmt.notations.ian.engine.affixes import inflect, read_inflections


@pytest.mark.parametrize(
    ("text", "rules", "result"),
    [
        ("pq", '(P,%x)(Q,%y):=(%x)("-")(%y);', "(p)(-)(q)"),
        ("pqp", "(P):=;", "(q)"),
        ("pqp", "(P,%x):=-(%x);", "(q)"),
        ("pq", '(P,%x):=(%y,"z");', "(z)(q)"),
        ("pqr", "(P,%x)(Q,%y):=(%x&%y);", "(pq)(r)"),
        ("pqr", "(P,%a)(Q,%b)(R,%c):=(%c)(%b)(%a);", "(r)(q)(p)"),
        ("pq", "(P)(Q,^X):=()(+X);", "(p)(q,X)"),
        ("pqr", '(P)(Q):=("z");', "(z)(r)"),
        ("pqr", "(P)(Q):=(%02);", "(q)(r)"),
        ("p", "(P,^X,%x):=(%x,+X)(%x,+X,+Y,#CLONE);", "(p,X)(p,X,Y)"),
        ("p", "(P,^X,%x):=(%x,+X)(%x,+X);", "(p,X)(p,X)"),
        ("ppq", "(%a)(%a):=(%a);", "(p)(q)"),
        ("p", '("p"):=("<"<0,0>">");', "(<p>)"),
        ("pq", "(SHEAD,%h)(^X,%w):=(%h)(%w,+X);", "(p,X)(q)"),
        ("pq", "(^X,%w)(STAIL):=(%w,+X);", "(p)(q,X)"),
        ("pq", "(^X):=(+X);", "(p,X)(q,X)"),
        ("pqr", "({P|R},^X):=(+X);", "(p,X)(q)(r,X)"),
        ("pqr", "{(P)|(R)}:=;", "(q)"),
        ("pqr", '("/[pq]/"):=;', "(r)"),
        ("pqr", "(/[PR]/):=;", "(q)"),
        ("pqr", "([q]):=;\n([[r]]):=;", "(p)"),
        ("pq", "(P,^N):=(+N=A);\n(N,%x)(^N,^STAIL,%y):=(%x)(%y,N=%x);", "(p,N=A)(q,N=A)"),
        ("pqr", "({P|Q},^N):=(+N=A);\n(%x)(N=%x,%y):=(%x);", "(p,N=A)(r)"),
        ("p", "(P,^N):=(+N=A);\n(A):=(-A);", "(p,N)"),
        ("p", "(P,^X):=(+N=A,+X);\n(N=/A|B/):=(-N);", "(p,X)"),
        # the first rule wins, at its leftmost place
        ("pqr", "(Q):=;\n(P)(Q):=;", "(p)(r)"),
        ("ppp", "(P,^X,%x)(P,^X,%y):=(%x&%y,+X);", "(pp,X)(p)"),
        # lists to trees
        ("pq", "(P,%x)(Q,%y):=+NA(%x;%y);", "(p)(q) NA(p;q)"),
        ("pqr", "(P,%x)(Q,%y):=NA(%x;%y);\n(Q,%x)(R,%y):=NB(%x;%y);", "(p) (q) (r) NA(p;q) NB(q;r)"),
        ("pqr", "L(P,%x;Q,%y):=(%x)NA(%x;%y);", "(p)(r) NA(p;q)"),
        ("pqr", "(P,%x)(Q,%y):=(NA(%x;%y),+X);", "(:,X)(r) : NA(p;q)"),
        # trees and networks
        ("pq", "(P,%x)(Q,%y):=(%x)NA(%x;%y);\n/N[AB]/(;):=mod(;);", "(p) mod(p;q)"),
        ("pq", '(P,%x)(Q,%y):=(%x)NA(%x;%y);\nNA(%x;%y):=NA(%x;%y;"z");', "(p) NA(p;q;z)"),
        ("pq", "(P,%x)(Q,%y):=(%x)NA(%x;%y);\nNA(;):=;", "(p) (q)"),
        ("pq", "(P,%x)(Q,%y):=(%x)NA(%x;%y);\nNA(%x;%y)^NB(%x;%z):=+NB(%x;%z,X);", "(p) NA(p;q) NB(p;X)"),
        ("pq", "(P,%x)(Q,%y):=(%x)NA(%x;%y);\n(Q):=;", "(p)"),
        ("pq", '(P,%x)(Q,%y):=(%x)NA(%x;%y);\n(Q,%y):=("z",%z);', "(p) NA(p;z)"),
        ("pqr", "(P,%x)(Q,%y)(R,%z):=(%x)A(%x;%y)B(%y;%z);\nA(;Q),B(Q;):=C(%01;%04);", "(p) C(p;r)"),
        ("pqr", "(P,%x)(Q,%y)(R,%z):=(%x)A(%x;%y)B(%x;%z);\nA(%x;%y)B(%x;%z):=B(A(%x;%y);%z);", "(p) B(:;r) : A(p;q)"),
        ("pqr", "(P,%x)(Q,%y)(R,%z):=(B(A(%x;%y);%z));\nB(A(%x;%y);%z):=A(%x;%y)C(%x;%z);", "(:) : A(p;q) : C(p;r)"),
        # hyper-nodes
        ("pqr", "(P,^X,%x)(Q,%y):=((%x,+X)(%y));\n((Q)):=;", "(r)"),
        ("pqr", "(P,^X,%x)(Q,%y):=((%x,+X)(%y));\n((Q),^Y):=(+Y);", "(:,Y)(r) : (p,X)(q)"),
        ("pqr", "(P,^X,%x)(Q,%y):=((%x,+X)(%y));\n((Q,^Y)):=((+Y));", "(:)(r) : (p,X)(q,Y)"),
        ("pqr", "(P,^X,%x)(Q,%y):=((%x,+X)(%y));\n((%x)(%y)):=(%y)(%x);", "(q)(p,X)(r)"),
        ("pqr", "(P,^X,%x)(Q,%y):=((%x,+X)(%y));\n((Q,%y),%h):=(%y);", "(q)(r)"),
        ("pqr", "(P,^X,%x)(Q,%y):=((%x,+X)(%y));\n(%h,(Q,%y)):=(%h,-(%y));", "(:)(r) : (p,X)"),
        ("pqr", "(P,^X,%x)(Q,%y):=((%x,+X)(%y));\n(Q,^Y,%y)(CTAIL,%t):=(%y,+Y)(%t);", "(:)(r) : (p,X)(q,Y)"),
        ("pqr", "(P,%x)(Q,%y):=(A(%x;%y));\n(A(%x;%y)):=B(%x;%y);", "(r) B(p;q)"),
        # only a temporary node is split
        ("xyz", '("xyz"):=("xy")("z");', "(xy,TEMP)(z,TEMP)"),
        ("xyz", '("/.+y/",%a,^X)("z",%b):=(%a,+X)("-")(%b);', "(xy,TEMP,X)(-)(z,TEMP)"),
        ("xyz", '("xy",X,%a)("z",X,%b):=(%a)("-")(%b);\n("xyz",^X):=(+X);', "(xy,TEMP,X)(-)(z,TEMP,X)"),
        ("xyz", '("xy",X,%a)("z",%b):=(%a)("-")(%b);', "(xyz,TEMP)"),
        ("pq", '(P,%x)(Q,%y):=(%x&%y);\n("pq"):=("p",X)("q");', "(pq)"),
        # the dictionary
        ("p", "(P,%x):=(?[q]);", "(q)"),
        ("p", "(P,%x):=(?[z]);", "(p)"),
    ],
)
def test_a_rule_rewrites_the_sentence(board, text, rules, result):
    assert board(text, rules) == result


@pytest.mark.parametrize(
    ("action", "result"),
    [
        ('0>"s"', "lanternas"),
        ('>"s"', "lanternas"),
        ('1>"e"', "lanterne"),
        ('"na">"o"', "lantero"),
        ('"x">"o"', "lanterna"),
        ('0>>"up"', "lanterna up"),
        ('"re"<0', "relanterna"),
        ('"p"<"la"', "pnterna"),
        ('"a"<<0', "a lanterna"),
        ('"n":"m"', "lamterma"),
        ('[2-3]:"o"', "loterna"),
        ('"luz"', "luz"),
        ('[2]>"i"', "lainterna"),
        ('"i"<[-1]', "lanternia"),
        ('["n"]>"h"', "lanhternha"),
        ('[1="x"]>"h"', "lanterna"),
        ("[-2]+", "lanternna"),
        ('"a"<0, 1>"s"', "alanterns"),
    ],
)
def test_an_affix_rule_changes_a_word(action, result):
    assert inflect("lanterna", read_inflections(f"X&^Y:={action};"), frozenset("X")) == result


def test_the_most_specific_inflection_rules_apply():
    rules = read_inflections('PAS:="were"; PAS&SNG:="was"; NEG:=0>"n\'t"')
    assert inflect("be", rules, frozenset(["PAS", "SNG", "NEG"])) == "wasn't"


def test_a_d_rule_blocks_or_promotes_a_t_rule(board):
    rules = "(P,%x)(Q,%y):=(A(%x;%y),+P);\n(Q,%x)(R,%y):=(B(%x;%y),+Q);"
    assert board("pqr", rules) == "(:)(r) : A(p;q)"
    assert board("pqr", rules, "(A(;))(R)=0;") == board("pqr", rules, "B(Q;R)=1;") == "(:) : A(p;:) : B(q;r)"


@pytest.mark.parametrize(
    "rules",
    [
        '(P,%x):=(%x)("z");',
        "(P,%x):=((%x));",
        "(P,%x):=(%x&%x);",
        '("p"):=("q");\n("q"):=("p");',
        '(P):=(0>"pppppppp");',
    ],
)
def test_rules_that_loop_are_named_and_the_batch_goes_on(files, rules):
    first, second = kbmt.analyze("p\nr", grammar=files(rules))
    assert "rules loop" in first.error.message and "t.trules:1" in first.error.message and second.complete


def test_a_regular_expression_that_backtracks_is_stopped(files):
    first, second = kbmt.analyze("x" * 60 + "!\np", grammar=files('\n("/(x|xx)+(x|xx)+\\\\1y/"):=;'))
    assert "backtracking" in first.error.message and first.error.position.line == 2 and second.complete


def test_what_is_left_unfinished_is_marked(files):
    def why(text, rules):
        return kbmt.analyze(text, grammar=files(rules))[0].graph.incomplete

    assert why("pq", "(P,%x)(Q,%y):=mod(%x;%y);") is None
    assert why("pq", "(P,%x)(Q,%y):=NA(%x;%y);") == "no rule makes a UNL relation of NA"
    assert why("pq", "") == "no rule joins these 2 parts: p | q"


def test_a_phrase_moves_with_the_words_that_were_laid_out_with_it(say):
    graph = "agt(p.@entry, q) obj(p, r) mod(r, s) mod(q, t)"
    rules = ["agt(%v;%n):=(%n)(%v);", "obj(%v;%n):=(%v)(%n);", "mod(%n;%j):=(%j)(%n);"]
    assert say(graph, "\n".join(rules)) == say(graph, "\n".join(rules[::-1])) == "tqpsr"


def test_nested_trees_are_laid_out_and_opened(say):
    rules = """agt(%v;%s)obj(%v;%o):=VP(VB(%v;%o);%s);
        VP(%x;%y):=(%y,+>BLK)(%x,+>BLK);
        VB(%x;%y):=(%x,+>BLK)(%y,+>BLK);
        ((%x)(%y)):=(%x)(%y);
        (%x,>BLK)(%y,^BLK,^STAIL):=(%x,->BLK)(" ",+BLK)(%y);"""
    assert say("agt(p.@entry, q) obj(p, r)", rules) == "q p r"


def test_words_are_chosen_by_attributes_then_priority_then_d_rules(say):
    entries = """[cow]{}"cow"(N)<,0,1>;\n[kine]{}"cow.@pl"(N)<,0,0>;\n[daunt]{}"cow"(V)<,0,2>;\n[moo]{}"moo"(V)<,,>;
        [town]{}"/.*\\(iof>city\\)/"(N)<,,>;"""
    rules = 'agt(%v;%n):=(%n)(" ")(%v);'
    assert say("cow.@entry.@pl", entries=entries) == "kine"
    assert say("Oslo(iof>city).@entry", entries=entries) == "town"
    assert say("agt(moo.@entry, cow)", rules, "", entries) == "daunt moo"
    for d_rules in ("agt(V;V)=0;", "agt(V;N)=5;", '(V)(" ")(V)=0;'):
        assert say("agt(moo.@entry, cow)", rules, d_rules, entries) == "cow moo"


def test_the_parts_of_a_compound_entry_are_inflected_and_parted(say):
    entries = '[[take] [off]]{}"remove"(V,#01(FLX(PAS:="took")),#02(P))<,,>;\n[it]{}"it"()<,,>;'
    past = "(@past):=(-@past,+PAS,!FLX);\n"
    assert say("remove.@entry.@past", past, entries=entries) == "took off"
    rules = past + 'obj(%v;%o):=(%v#01)(" ")(%o)(" ")(%v#02);'
    assert say("obj(remove.@entry.@past, it)", rules, entries=entries) == "took it off"


def test_what_generation_cannot_finish_is_noted(files):
    [result] = kbmt.generate("agt(p.@entry, zebra)", grammar=files())
    assert result.text == "p zebra"
    assert result.notes == ["incomplete: no rule lays out agt", "zebra has no entry, and passes through"]


def test_a_nested_relation_is_a_phrase_with_its_head_s_category(say):
    entries = "".join(f'[{c}]{{}}"{c}"(LEX={"V" if c == "p" else "N"})<,,>;\n' for c in "pqrst")
    rules = """agt(%v;%s)obj(%v;%o):=XP(XB(%v;%o);%s);
        mod(%n;%j)qua(%n;%q):=XP(XB(%n;%j);%q);
        XP(%x,V;%y):=(%y)(%x);
        XP(%x,N;%y):=(%y)(%x);
        XB(%x;%y):=(%x)(%y);"""
    assert say("agt(p.@entry, q) obj(p, r) mod(q, s) qua(q, t)", rules, "", entries) == "tqspr"
