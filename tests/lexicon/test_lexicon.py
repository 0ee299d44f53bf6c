import hashlib
import re
from pathlib import Path

import pytest

import kbmt
from kbmt.base.folders import BUILT_IN
from kbmt.lexicon.lexicon import Lexicon
from kbmt.lexicon.store import compiled


@pytest.fixture(scope="module")
def lexicon(cache):
    return Lexicon([BUILT_IN], "en")


def test_every_wordnet_sense_has_one_uw_and_its_spelling_never_changes(lexicon):
    keys = [key for key in lexicon.wordnet.keys("") if not key.startswith("\t")]
    pairs = sorted((entry.id, entry.uw) for key in keys for entry in lexicon.wordnet.entries(key) if entry.uw)
    assert len(pairs) == len({uw.lower() for _, uw in pairs}) == 206_941
    assert hashlib.sha256(repr(pairs).encode()).hexdigest()[:16] == "500c8fcc1a94d129"


@pytest.mark.parametrize(
    "uw, sense", [("dog(icl>canine)", "dog.n.01"), ("old(icl>adj,ant>new)", "old.a.02"), ("102870092", "book.n.02")]
)
def test_a_uw_leads_back_to_its_sense(lexicon, uw, sense):
    assert lexicon.wordnet_entry(uw).id == sense


@pytest.mark.parametrize(
    "entries, sentence, expected",
    [
        ('[bat] "bat(icl>club)" (pos=noun)', "Ann saw a bat.", "bat(icl>club)"),
        ('[doggo] "dog(icl>canine)" (pos=noun)', "Ann ate with doggos.", r"ptn\(.*, dog(icl>canine).@pl"),
        ('[spork] "spork(icl>fork)" (pos=noun)', "Ann ate with sporks.", r"ins\(.*, spork(icl>fork)"),
        ("[zib] (pos=noun, ako=person)", "Ann ate with a zib.", r"ptn\(.*, zib"),
        ("[zib] (pos=verb, map=sub:aoj)\n[zab] zib (pos=verb, preterite)", "Ann zab.", r"aoj\(zib.@entry.@past"),
        ('[zone] "zone out(icl>rest)" (pos=verb, particle=out)', "Ann zoned out.", "zone out(icl>rest)"),
        (
            '[red fox] "a(icl>fox)" (pos=noun)\n[red fox cub] "b(icl>fox)" (pos=noun)',
            "The red fox cubs slept.",
            "b(icl>fox).@def.@pl",
        ),
        ("[post office] (pos=noun, withdrawn)", "Ann saw the post office.", r"mod\(office"),
        ("[sleep] (pos=verb, map=sub:aoj)", "Ann sleeps.", r"aoj\(sleep(icl>rest)"),
    ],
)
def test_a_project_entry_outranks_the_built_in_ones(project, entries, sentence, expected):
    [analysis] = kbmt.analyze(sentence, kb=project(entries=entries))
    assert re.search(re.sub(r"\((icl>\w+)\)", r"\\(\1\\)", expected), str(analysis)), analysis


def test_the_cache_is_rebuilt_when_stale_or_damaged(project, tmp_path, monkeypatch):
    monkeypatch.setenv("KBMT_CACHE", str(tmp_path / "cache"))
    assert "a(icl>dog)" in str(kbmt.analyze("zib", kb=project(entries='[zib] "a(icl>dog)" (pos=noun)'))[0])
    assert "b(icl>dog)" in str(kbmt.analyze("zib", kb=project(entries='[zib] "b(icl>dog)" (pos=noun)'))[0])
    for file in (tmp_path / "cache").iterdir():
        data = file.read_bytes()
        file.write_bytes(data[:200] + b"\xff" * (len(data) - 200))
    assert "b(icl>dog)" in str(kbmt.analyze("zib", kb="p")[0])


def test_a_cache_that_cannot_be_written_stops_nothing(here, monkeypatch):
    monkeypatch.setenv("KBMT_CACHE", str(here("a-file", "") / "cache"))
    assert kbmt.load().analyze("Tom sleeps.")[0].complete


@pytest.mark.parametrize("word", ["k8s", "Node.js", "C++", "AT&T", "e-zib"])
def test_an_entry_may_hold_digits_and_signs(project, word):
    [analysis] = kbmt.analyze(f"Ann likes {word}.", kb=project(entries=f'[{word}] "x(icl>software)" (pos=noun)'))
    assert [node.uw for node in analysis.graph.nodes][2:] == ["x(icl>software)"]


def test_one_flipped_bit_in_a_cached_dictionary_is_noticed(here, monkeypatch):
    monkeypatch.setenv("KBMT_CACHE", "cache")
    words = [here("a.dic", "[zib] (pos=noun)\n")]
    compiled(words)
    (store,) = Path("cache").glob("*.db")
    store.write_bytes(store.read_bytes().replace(b"zib", b"zic"))
    assert compiled(words).entries("zib")[0].headword == "zib"
