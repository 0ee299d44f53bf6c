"""The grammar's own examples are run by `kbmt test`. These are about what it shares with the other languages."""

import pytest

import kbmt
from kbmt.base import folders
from kbmt.base.files import read_source
from kbmt.lexicon.lexicon import Lexicon
from kbmt.lexicon.lines import read_entries
from kbmt.unl.compare import differences
from kbmt.unl.reader import read_document


def test_a_hundred_pairs_have_one_graph_in_both_languages(english):
    pairs = read_document(read_source(folders.BUILT_IN / "knowledge_base/pt/examples/pairs.unl"))
    assert len(pairs) >= 100
    for pair in pairs:
        [analysis] = english.analyze(pair.graph.translations["en"])
        assert differences(pair.graph, analysis.graph) == ([], []), analysis.text


def test_the_dictionary_has_three_thousand_lemmas():
    entries = (
        entry for path in folders.files(folders.BUILT_IN / "dictionaries/pt", ".dic") for entry in read_entries(path)
    )
    assert len({entry.headword for entry in entries if entry.headword and not entry.lemma}) >= 3000


@pytest.mark.parametrize(
    "form, lemma, row, slot",
    [
        ("falou", "falar", "preterite", 3),
        ("fiquemos", "ficar", "subjunctive", 4),
        ("pusessem", "pôr", "past-subjunctive", 6),
    ],
)
def test_the_tables_that_inflect_a_word_also_recognise_it(form, lemma, row, slot):
    readings = Lexicon([folders.BUILT_IN], "pt").readings(form)
    assert (lemma, (row,), (str(slot),)) in [(r.lemma, r.form.get("row"), r.form.get("slot")) for r in readings]


def test_a_new_verb_needs_only_its_sense_to_go_both_ways(here):
    here("p/dictionaries/pt/my.dic", "[zurrar] {bray.v.01} (pos=verb)")
    assert kbmt.translate("Eles zurraram.", source="pt", to="en", kb="p")[0].text == "They brayed."
    assert kbmt.translate("Eu zurrava.", source="pt", to="pt", kb="p")[0].text.endswith("urrei.")


def test_an_imported_sense_fills_a_gap_and_displaces_nothing(here, run):
    here("por.tab", "02081571-n\tpor:lemma\tmorsa\n02121620-n\tpor:lemma\tcachorro\n")
    run("dict", "import", "por.tab", "-o", "p/dictionaries/pt/wordnet.dic")
    assert (
        kbmt.translate("O cachorro viu as morsas.", source="pt", to="en", kb="p")[0].text == "The dog saw the walruses."
    )


def test_a_project_s_shared_rule_serves_each_language_of_the_family(here):
    here(
        "p/knowledge_base/common/my.rules",
        "(phase attributes) (rule all-is-polite ((#cat.0, verb) (#feature.0, polite)))",
    )
    assert all(
        "@polite" in kbmt.analyze(text, lang=lang, kb="p")[0].format()
        for lang, text in (("en", "Ann sings."), ("pt", "Ana canta."))
    )


def test_a_language_that_cannot_be_analysed_lists_those_that_can(run):
    result = run("translate", "--from", "fr", "--to", "en", "Salut.")
    assert result.exit_code == 2 and "supported: en, pt" in result.stderr
