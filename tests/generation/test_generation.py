"""The grammars' own examples are run by `kbmt test`. These are about the phases around them."""

import os
import subprocess
import sys

import pytest

import kbmt
from kbmt.generation.generator import STAGES

POODLE = "agt(bark(icl>utter).@entry, poodle(icl>dog).@def)"


def said(unl, to, **options):
    [generation] = kbmt.generate(unl, to=to, **options)
    return generation


@pytest.mark.parametrize(
    "unl, english, french",
    [
        (
            "agt(:01.@entry, driver.@pl) and:01(drive, drink.@entry)",
            "Drivers drink and drive.",
            "Les conducteurs boivent et conduisent.",
        ),
        (
            "exp(201777210.@entry.@past, 00.@1.@pl) cnt(201777210, 102870092.@proximal)",
            "We liked this book.",
            "Nous aimions ce livre.",
        ),
        (
            "agt(run(icl>act(agt>volitional thing)).@entry.@progressive, 00.@3.@female)",
            "She is running.",
            "Elle court.",
        ),
        (
            "agt(sing(icl>do).@entry, he(icl>person)) lpl(sing(icl>do), park(icl>place>thing).@def)",
            "He sings in the park.",
            "Il chante dans le parc.",
        ),
        (
            "{org}Cats fly.{/org}{unl}agt(sleep.@entry.@not, dog.@def){/unl}",
            "The dog doesn't sleep.",
            "Le chien ne dort pas.",
        ),
    ],
)
def test_other_people_s_unl_is_said_from_the_graph_alone(unl, english, french):
    assert (said(unl, "en").text, said(unl, "fr").text) == (english, french)


@pytest.mark.parametrize(
    "english, french",
    [
        ("I miss you.", "Vous me manquez."),
        ("My sister likes this tree.", "Ma sœur aime cet arbre."),
        ("Ann sees my school.", "Ann voit mon école."),
        ("Ann says that at the markets Bob sings.", "Ann dit qu'aux marchés, Bob chante."),
        ("Don't give it to me.", "Ne me le donnez pas."),
        ("There is no water.", "Il n'y a pas d'eau."),
        ("Ann gave them the apples.", "Ann leur a donné les pommes."),
        ("How many cats do you have?", "Combien de chats avez-vous ?"),
        ("The house that I talk about is old.", "La maison dont je parle est vieille."),
    ],
)
def test_french_gets_its_small_words_right(english, french):
    [generation] = kbmt.translate(english, to="fr")
    assert generation.text == french


def test_a_missing_uw_is_replaced_by_the_nearest_and_reported():
    generation = said(POODLE, "fr")
    assert (generation.text, generation.notes) == (
        "Le chien aboie.",
        ["poodle(icl>dog) is replaced by dog(icl>canine)"],
    )


def test_with_nothing_near_the_headword_passes_through():
    generation = said("agt(sleep(icl>rest).@entry, wug.@def)", "fr")
    assert (generation.text, generation.notes) == ("Le *wug dort.", ["wug has no equivalent, and passes through"])


def test_an_imported_wordnet_widens_the_vocabulary(here, run):
    run("dict", "import", here("fra.tab", "02113335-n\tfra:lemma\tcaniche\n"), "-o", "p/dictionaries/fr/wordnet.dic")
    generation = said(POODLE, "fr", kb="p")
    assert (generation.text, generation.notes) == ("Le caniche aboie.", [])


def test_an_invalid_graph_does_not_end_the_document(run):
    result = run(
        "generate", "--to", "en", input="agt(sing.@entry, I)\n\nagnt(a.@entry, b)\n\nagt(a\n\nagt(sing.@entry, we)"
    )
    assert (result.stdout, result.exit_code) == ("I sing.\n\n\nWe sing.\n", 1)
    assert "<stdin>:3:1: unknown relation agnt" in result.stderr and "<stdin>:5:4: this bracket" in result.stderr


def test_a_profile_changes_defaults_and_the_order_of_dictionaries(here):
    here("p/dictionaries/fr/a.dic", "[cabot] {dog.n.01} (pos=noun, gender=m)")
    here("p/dictionaries/fr/b.dic", "[toutou] {dog.n.01} (pos=noun, gender=m)")
    assert kbmt.translate("Your dog is tired.", to="fr", kb="p")[0].text == "Votre cabot est fatigué."
    here(
        "p/knowledge_base/fr/generation/profile.cfg",
        "[politeness]\nvalue = familiar\n[sex]\nvalue = female\n[dictionaries]\nfirst = b.dic",
    )
    assert [g.text for g in kbmt.translate("I am tired. You see the dog.", to="fr", kb="p")] == [
        "Je suis fatiguée.",
        "Tu vois le toutou.",
    ]


@pytest.mark.parametrize(
    "profile, message",
    [
        ("[politeness]\nvalue = tu", "one of: polite familiar"),
        ("value", "profile.cfg:1: expected a"),
        ("[dictionaries]\nfirst = noun.dic", "nouns.dic?"),
    ],
)
def test_a_bad_profile_is_explained(here, profile, message):
    here("p/knowledge_base/fr/generation/profile.cfg", profile)
    with pytest.raises(kbmt.KbmtError, match=message):
        said(POODLE, "fr", kb="p")


def test_a_corrected_document_serves_as_the_memory(here, run):
    document = "[S:9] ; kept\n{unl}\nagt(sing.@entry, we) tim(sing, now)\n{/unl}\n{de}Wir singen.{/de}\n[/S]\n"
    added = run("generate", "--to", "fr", "--format", "unl", input=document).stdout
    assert added == document.replace("[/S]", "{fr}\nNous chantons maintenant.\n{/fr}\n[/S]")
    here("p/dictionaries/fr/memory.unl", added.replace("Nous chantons", "On chante"))
    assert said("tim(sing.@entry, now) agt(sing, we)", "fr", kb="p").text == "On chante maintenant."


def test_the_memory_tells_two_nodes_with_one_uw_apart(here, run):
    sentence, exchanged = "The red car hit the blue car.", "The blue car hit the red car."
    document = run("generate", "--to", "fr", "--format", "unl", input=run("analyze", sentence).stdout).stdout
    here(
        "p/dictionaries/fr/memory.unl",
        document[: document.index("{fr}")] + "{fr}La rouge a heurté la bleue.{/fr}\n[/S]\n[/D]\n",
    )
    first, second = run(
        "translate", "--from", "en", "--to", "fr", "--kb", "p", "--lines", sentence, exchanged
    ).stdout.splitlines()
    assert first == "La rouge a heurté la bleue." and second.index("voiture bleue") < second.index("voiture rouge")


def test_each_phase_can_be_seen():
    views = [said(POODLE, "fr", stop_after=stage).text for stage in STAGES]
    assert len(set(views)) == len(STAGES)
    assert "poodle" in views[0] and "dog(icl>canine)" in views[1] and "→ chien" in views[2] and "agt chien" in views[3]


def test_the_tree_splits_shared_nodes_and_reverses_one_arc():
    tree = said("agt(sing.@entry, man) agt(leave, man) agt(try, man) obj(try, leave)", "en", stop_after="tree").text
    assert (tree.count("inverse "), tree.count("copy")) == (1, 2)
    assert "inverse try" in tree


def test_lines_gives_one_line_for_each(run):
    lines = ["I sing. We dance.", "", "😀", "the the the", "word " * 3000]
    output = run("translate", "--to", "fr", "--lines", input="\n".join(lines)).stdout.split("\n")
    assert output[:2] == ["Je chante. Nous dansons.", ""] and len(output) == len(lines) + 1


def test_an_unsupported_language_lists_the_others(run):
    assert "cannot generate the language 'de'; supported: en, fr" in run("translate", "--to", "de", "Hi").stderr


def test_explain_check_and_test_cover_generation(here, run):
    rule = '(phase spelling)\n(rule shout (example "I sing." "Je chante.") ((#word.0, {}) (#capitalize.0)))'
    here("p/knowledge_base/fr/generation/a.rules", rule.format("chante"))
    assert (
        "becomes vue, by feminine-participle-adds-e"
        in run("explain", "--to", "fr", "I saw her.", "--why", "vue").stdout
    )
    assert "held at no word" in run("explain", "--kb", "p", "--to", "fr", "I saw her.", "--why-not", "shout").stdout
    assert "  - Je chante.\n  + Je Chante.\n" in run("test", "p", "--accept").stdout
    assert run("test", "p").exit_code == 0
    here("p/knowledge_base/fr/generation/b.rules", "(phase spelling) (rule r ((#feature.0, aspirat) (#remove.0)))")
    assert "did you mean aspirate?" in run("check", "p").stdout


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_user_on_a_terminal_can_choose_among_equivalents(here):
    here("p/dictionaries/fr/a.dic", "[toutou] {dog.n.01} (pos=noun, gender=m)")
    keyboard, terminal = os.openpty()
    os.write(keyboard, b"2\n")
    command = [sys.executable, "-m", "kbmt", "translate", "--to", "fr", "--kb", "p", "--ask", "The dog is a dog."]
    done = subprocess.run(command, stdin=terminal, capture_output=True, text=True, timeout=60)
    assert "1. toutou\n  2. chien" in done.stderr and done.stdout.strip() == "Le chien est un chien."


def test_an_imported_sense_keeps_the_grammar_of_a_built_in_word(here):
    here("p/dictionaries/fr/wordnet.dic", '[table] "mesa(icl>tableland)" (pos=noun)')
    assert said("mesa(icl>tableland).@entry.@def", "fr", kb="p").text.startswith("La table")
