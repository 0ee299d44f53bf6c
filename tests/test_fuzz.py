"""Every reader is given mutated files. The only failure allowed is kbmt's own error, with a position.

KBMT_FUZZ sets the number of mutations of each sample, for a longer run.
"""

import os
import random
import struct
from pathlib import Path

import pytest

import kbmt
from kbmt.base import folders
from kbmt.base.errors import KbmtError
from kbmt.base.files import read_lines, read_source
from kbmt.base.source import Source
from kbmt.lexicon import exchange
from kbmt.lexicon.lines import format_entry, parse_entry
from kbmt.notations.hermeto.analyzer import HermetoAnalyzer
from kbmt.notations.hupars import parser as hupars
from kbmt.notations.loading import load_analyzer, load_generator
from kbmt.unl.formats import GRAPH_FORMATS, write_document
from kbmt.unl.inventory import load_inventory
from kbmt.unl.reader import read_document
from kbmt.unl.scoring import Score
from kbmt.unl.validation import problems

ROUNDS = int(os.environ.get("KBMT_FUZZ", 150))
INSERTS = [*(bytes([c]) for c in b"()[]{}<>\"'\\;,:.@#$&=-/ \t\n\r\x00\xff\x9d019x"), "é“😀".encode(), b"9" * 30]
TEXT = b"""Dr. Lee's dog, which barked, didn't eat $5.50 at 3:30 p.m. "Who are you?" she asked (twice).
If it rains, Ann and Bob won't go out; there's twenty-one of them, isn't there? What did he give her to?"""
RULES = b"""(stage morphology (phase m (direction stems))) (stage syntax (phase a (repeat)) (phase b (direction top-down)))
(set s noun verb) (condition c "r" (or (#cat.0, $s) (#match.1, "a+")))
(phase m) (rule plural ((#suffix.1 = z) (#cut-suffix.1) (#field.root, noun)))
(phase a) (rule r "why" (example "da" "x") ((and (c.0) (#scan-right.0, v (#cat.v <> det) (until (#word.v, x))))
  ((#share.0, 50 noun) (#feature.v, p=(word.0)) (#attach.v, mod to 0)) ((#exists.1) (#join.0, to 1) (#insert.0, da))))
(phase b) (rule q ((#case.0, mod) (#case.0, obj) (#link.0.head, agt) (#scope.0) (#merge.1, into 0.head) (#move.0, before -1)))"""
ENTRIES = b"""[mesa] {} mesa "table(icl>furniture)" (pos:nou, gen:fem) <PT,1,1>; a gloss
[goose]{17}"101855672"(LEX=N,POS=NOU,FLX(PLR:="oo":"ee"))<eng,2,0>;
[[give] [up]]{}"give up"(V,#01(LEX=V),#02(BF=up))<en,0,0>;
[] {k} (covers=k dog.n.01, class=k)
[wuf] {dog.n.01} (pos=noun, class=k, ako=k, wants=sub:k)
[wufs] wuf (pos=noun, plural)"""
UNL = b"""[D dn="x"][P:1][S:7]
{org:en}Hi{/org}{unl}
agt(:01.@entry, driver(icl>person):02.@pl) aoj(reckless, "A, b") and:01(drive, drink.@entry)
{/unl}{fr}Salut{/fr}[/S]
[S:8]{unl}[W]
a.@entry:01
b:02
[/W][R]
01agt02
[/R]{/unl}[/S][/P][/D]"""
TABLE = b'My words\nHeadword;UW;POS;Frequency;AKO\nwuf;"dog(icl>canine)";noun;1;animal\nnom;;verb;;\n'
OMW = b"# Test\tfra\n02084071-n\tfra:lemma\tchien\n00014742-v\tlemma\tdormir\n"
DBASE = (
    struct.pack("<4BIHH20x", 3, 99, 1, 1, 1, 97, 12)
    + struct.pack("<11sc4xB15x11sc4xB15x", b"ENTRY", b"C", 8, b"FREQ", b"N", 3)
    + b"\r wuf       7\x1a"
)
HERMETO = b"""start S
dictionary "toy/dictionaries/xx/words.dic"
boundary '.' "!"
terminal N = pos:noun, ^plural
S[2](NBR:x) := N(NBR:x, class:k|j).@entry [- 's'] + {<wuf>, 'da' # UNKNOWN} -> mod(:01, :03), :01.@pl ; why
S := S(NBR:x).@entry + S(NBR:^x) -> agt(:01, you)"""
HUPARS = b"""$ why
N NUM(1,2) + E NUM() = W NUM(); (1, 1, 1) .
W NUM() = SATZ; (1, 0, 0) . SATZ + SATZ = SATZ; ."""
LEXEMES = b"$ why\nWUF=N NUM(1):DOG\nZ. B.=SATZ\nS=E NUM(1,2)"
CONFIGURATION = b"messages\n32,44\n46,63\nrules\nwords\nwords\n"
T_RULES = b"""(N,^PLR,%x)("s"):=(%x,+att=@pl,!FLX); why (not)
({D|/[0-9]+/},%d)(BLK)(N,%n):=(%n)mod(%n;%d,[[one]]);
mod(%a;%b)^obj(%a;):=NA(%a,+NUM=%b;%b,0>"x");
NA(%a;%b):=(%b)(" ")(%a&%b); ("da",%s):=("d")("a",?[wuf]);"""
D_RULES = b"(D)(BLK)(V)=0; why\nmod(N;D)=200;\n(^N,/w.*/) = 1 ;"
IAN_WORDS = b"""[wuf]{1}"dog"(LEX=N,FLX(PLR:=0>"s";X:="u":"o"))<eng,2,0>;
[da]{}"the"(LEX=D)<eng,0,0>;
[s]{}""(S)<eng,0,0>;
[/[0-9]+/]{}""(D)<eng,0,0>;
[[wuf] [da]]{}"give up"(V,#01(LEX=V),#02(BF=up))<en,0,0>;"""
INFERENCE = b"""(set pets "Why." dog cat.n.01) (set pairs (big small) (@on @under))
(rule r "why" (example "Ann has a dog." "Who has a pet?" "Ann") (when (buy @past (aoj ?a) (obj ?b)))
  (if ($pets (aoj ?b)) (be (aoj ?a) (plc "Rome" ?how)) (distinct ?a ?b)) (ends (sad (aoj ?a))) (then (leash (aoj ?c)) (have (aoj ?a) (obj ?c))))
(rule q (if ($opposites ?x ?y) (?x @more @not (aoj ?a) (bas ?b))) (then (?y (aoj ?a))))"""


def read_text(path, english):
    for analysis in english.stream(read_lines(path)):
        assert not analysis.error
        assert analysis.format("tree") and analysis.format("interlingua")
        [passage] = read_document(Source("", analysis.format()))
        assert not passage.error and passage.graph.text == analysis.text


def use_project(path, english):
    for analysis in kbmt.load("xx", "toy").analyze("da wufs nom miz mesa, give up goose", trace="full"):
        assert analysis.format("json")


def read_unl(path, english):
    passages = read_document(read_source(path))
    assert all(passage.error.position.line for passage in passages if passage.error)
    inventory = load_inventory([folders.BUILT_IN])
    for passage in passages:
        problems(passage.graph, inventory)
        Score().add(passage.graph, passage.graph)
    for language in ("en", "fr"):
        assert len(kbmt.generate([passage.graph for passage in passages], to=language)) == len(passages)
    for name in GRAPH_FORMATS:
        list(write_document([passage.graph for passage in passages], name, inventory))


def import_entries(path, english):
    errors = []
    for entry in exchange.read_any(path, None, errors.append):
        assert parse_entry(format_entry(entry)).headword == entry.headword
    assert all(error.position for error in errors)


def use_hermeto(path, english):
    analyzer = HermetoAnalyzer("en", (), str(path))
    assert all(error.position for error in analyzer.problems(whole=True))
    assert all(analysis.format("json") for analysis in analyzer.analyze("wufs wuf wuf da x. nom", trace="full"))


def use_hupars(path, english):
    for parse in hupars.Parser(Path("konf")).parse("wufs wufs z. b. wuf?"):
        assert len([hupars.brackets(tree, True) for tree in parse.trees()]) == parse.count


def use_t_rules(path, english):
    grammar, errors = kbmt.GrammarFiles(dictionary="ian.dic", t_rules="a.trules", d_rules="a.drules"), []
    for analysis in load_analyzer(None, (), grammar, errors.append).analyze("da wufs 12 wuf da", trace="full"):
        assert analysis.format("json")
        load_generator(None, (), grammar, errors.append).say(analysis.graph)
    assert all(error.position for error in errors)


def use_inference(path, english):
    answer = kbmt.ask("Ann is in Rome. She bought a dog. It is not bigger than Bob.", "What does Ann have?", kb="p")
    assert answer.text and isinstance(answer.why(), str)


def reason_over(path, english):
    story = kbmt.Story(read_source(path).text)
    for question in ("Who eats?", "Where is Ann?", "Did the dog bark?", "How many things does he have?"):
        assert story.ask(question).text


def mutations(sample, rounds):
    chance = random.Random(len(sample))
    for _ in range(rounds):
        data = sample
        for _ in range(chance.randint(1, 4)):
            at, other = chance.randrange(len(data) + 1), chance.randrange(len(data) + 1)
            piece = chance.choice([chance.choice(INSERTS), b"", data[other : other + chance.randint(1, 20)]])
            data = data[:at] + piece + data[at + chance.choice([0, 0, 1, 3, 12]) :]
        yield data


@pytest.mark.parametrize(
    "name, sample, use",
    [
        ("a.txt", TEXT, read_text),
        ("toy/knowledge_base/xx/phases.rules", RULES, use_project),
        ("toy/dictionaries/xx/words.dic", ENTRIES, use_project),
        ("a.unl", UNL, read_unl),
        ("a.dic", ENTRIES, import_entries),
        ("a.csv", TABLE, import_entries),
        ("a.tab", OMW, import_entries),
        ("a.dbf", DBASE, import_entries),
        ("a.hermeto", HERMETO, use_hermeto),
        ("rules", HUPARS, use_hupars),
        ("words", LEXEMES, use_hupars),
        ("konf", CONFIGURATION, use_hupars),
        ("a.trules", T_RULES, use_t_rules),
        ("a.drules", D_RULES, use_t_rules),
        ("ian.dic", IAN_WORDS, use_t_rules),
        ("p/knowledge_base/reasoning/a.rules", INFERENCE, use_inference),
        ("story.txt", TEXT, reason_over),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_mutated_file_is_read_or_gets_an_error_with_a_position(name, sample, use, here, english):
    here("toy/knowledge_base/xx/phases.rules", RULES)
    here("toy/dictionaries/xx/words.dic", ENTRIES)
    here("konf", CONFIGURATION)
    here("rules", HUPARS)
    here("words", LEXEMES)
    here("a.trules", T_RULES)
    here("a.drules", D_RULES)
    here("ian.dic", IAN_WORDS)
    use(here(name, sample), english)
    for data in mutations(sample, ROUNDS // 5 if use in (use_inference, reason_over) else ROUNDS):
        try:
            use(here(name, data), english)
        except KbmtError as error:
            assert error.position, data
