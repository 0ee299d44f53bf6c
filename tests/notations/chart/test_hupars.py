from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[3] / "examples/hupars"


@pytest.fixture
def grammar(here):
    def make(rules, words, endings=""):
        here("Rules", rules)
        here("Words", words)
        here("Endings", endings)
        return here("konf", "none\n32,44\n46,63\nRULES\nwords\nendings\n")

    return make


@pytest.mark.parametrize(
    "language, sentence, parses",
    [
        ("FRZ", "jean travaillait au joli jardin.", 1),
        ("FRZ", "Une fille est très jolie.", 1),
        ("FRZ", "une fille est tres jolie", 1),
        ("FRZ", "nous donnons un ballon a jean", 1),
        ("FRZ", "la fille et la femme travaillaient", 1),
        ("FRZ", "la jolie fille gentille travaille", 2),
        ("FRZ", "pierre travaillent", 0),
        ("FRZ", "la fille est gentil", 0),
        ("FRZ", "le fille travaille", 0),
        ("DEU", "Das Mädchen sieht den Jungen.", 1),
        ("DEU", "die frau, die peter sieht, arbeitet z.B. im garten", 1),
        ("DEU", "peter und das mädchen arbeiten heimlich", 1),
        ("DEU", "den junge sieht der frau", 0),
        ("DEU", "die frau arbeiten", 0),
        ("ENG", "Dr. Mary works in front of the post office.", 1),
        ("ENG", "Dr. mary works.", 0),
        ("ENG", "Is Mary working?", 1),
        ("ENG", "Is Mary working.", 0),
        ("ENG", "the women are working", 1),
        ("ENG", "a women work", 0),
    ],
)
def test_the_samples_accept_and_reject(language, sentence, parses, run):
    result = run("parse", "-c", SAMPLES / f"KONF.{language}", "--count", sentence)
    assert (result.stdout, result.exit_code) == (f"{parses}\n", 0 if parses else 1)


def test_a_rejection_names_unknown_words_or_lists_the_phrases_in_the_grammars_language(run):
    result = run("parse", "-c", SAMPLES / "KONF.FRZ", input="jean chante\njean travaillent\njean travaille\n")
    assert "Mots inconnus: chante" in result.stdout
    assert "Liste d'analyse:" in result.stdout and 'NAME = "jean"' in result.stdout
    assert "Analyses: 1" in result.stdout


def test_both_spellings_of_a_flag_draw_the_tree(run):
    plain, one, two = (
        run("parse", "-c", SAMPLES / "KONF.ENG", *flag, "mary works").stdout for flag in ([], ["-tree"], ["--tree"])
    )
    assert one == two and one.count("STAM work") == 2 and plain.count("STAM work") == 1


def test_listing_stops_at_the_limit(grammar, run):
    result = run("parse", "-c", grammar("X + X = X; .", "A=X"), "-a", "x", "--limit", 3, "a " * 30)
    assert "Parses: 1002242216651368" in result.stdout and ": 1002242216651365" in result.stdout
    assert result.stdout.count("\n(X") == 3


def test_a_sentence_past_the_limit_does_not_end_the_batch(grammar, run):
    result = run("parse", "-c", grammar("X = SATZ; .", "A=X"), "--count", input="a " * 201 + "\na\n")
    assert result.stdout == "0\n1\n" and "more than 200 words" in result.stderr


def test_accents_count_where_they_tell_entries_apart(grammar, run):
    assert run("parse", "-c", grammar("X = SATZ; .", "OÙ=X\nOU=Y\nÉTÉ=X"), "--count", "où. ou. ete.").stdout == (
        "1\n0\n1\n"
    )


def test_check_finds_each_kind_of_mistake(grammar, run):
    rules = "X + Q = SATZ; .\nX = LOST; .\nX N() + X N() = SATZ; (1, 2, 0) .\nX = Y; .\nY = X; .\n"
    result = run("check", grammar(rules, "A=X\nB=IDLE"))
    assert result.exit_code == 1
    for finding in ("undefined symbol Q", "LOST is unreachable", "out of range", "unary cycle", "the category IDLE"):
        assert finding in result.output
