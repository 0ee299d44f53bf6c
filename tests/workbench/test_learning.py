import pytest

import kbmt


def at(text, word, kind, value=""):
    return {"kind": kind, "start": text.index(word), "end": text.index(word) + len(word), "value": value}


def split(text, word, count):
    return {"kind": "split", "start": text.index(word) + count, "end": text.index(word) + count, "value": word}


def learn(post, **asked):
    proposal = post("propose", **asked)
    post("learn", **asked, digest=proposal["digest"])
    return proposal


def unl(text, folder=()):
    return kbmt.analyze(text, kb=folder)[0].format()


@pytest.mark.parametrize(
    "text, correction, similar, expected",
    [
        (
            "Ann saw the crane.",
            lambda t: at(t, "crane", "sense", "noun crane(icl>wading bird)"),
            "We see two cranes.",
            "wading bird",
        ),
        ("They saw wood.", lambda t: at(t, "saw", "reading", "saw verb base"), "We saw logs.", "saw(icl>cut)"),
        ("Ann bought a hot dog.", lambda t: split(t, "hot dog", 3), "The hot dog barked.", "mod(dog"),
        ("Ann found the doghouse.", lambda t: split(t, "doghouse", 3), "A doghouse fell.", "mod(house"),
        ("Ann likes blue tea.", lambda t: at(t, "blue tea", "join"), "Bob sells blue tea.", ", blue tea)"),
        ("Ann writes python.", lambda t: at(t, "python", "temporary"), "Bob likes python.", '"python"'),
        ("Ann literally sings.", lambda t: at(t, "literally", "disregard"), "Bob literally fell.", '"Bob")\n{/unl}'),
        (
            "Ann ate with a friend.",
            lambda t: at(t, "friend", "block", "with-depends-on-its-noun"),
            "Bob eats with my friend.",
            "ins(eat",
        ),
    ],
    ids=["sense", "reading", "split-entry", "split-word", "join", "temporary", "disregard", "block"],
)
@pytest.mark.usefixtures("no_trial")
def test_a_remembered_correction_holds_for_similar_sentences(post, folder, run, text, correction, similar, expected):
    assert expected not in unl(similar)
    corrected = post("analyse", setup="en", text=text, corrections=[correction(text)])["graph"]["unl"]
    asked = {"setup": "en", "text": text, "corrections": [correction(text)]}
    post("learn", **asked, digest=post("propose", **asked)["digest"])
    assert corrected in unl(text, folder) and expected in unl(similar, folder)
    assert run("check", folder).exit_code == 0


@pytest.mark.usefixtures("no_trial")
def test_a_rule_can_be_chosen_at_a_step(post, folder, run):
    asked = {"setup": "en", "text": "Pupils are learners."}
    steps = post("analyse", **asked)["steps"]
    choice = next(one for step in steps for one in step["choices"] if one["value"] == "verb-takes-its-object")
    assert choice["kind"] == "prefer"
    learn(post, **asked, corrections=[choice])
    assert "obj(be" in unl("Cats are hunters.", folder) and "obj(be" not in unl("Cats are hunters.")
    assert f"{folder}/knowledge_base/en/learned.rules" not in run("test", folder).stdout


def test_the_examples_that_would_change_are_shown_before_anything_is_saved(post, folder):
    text = "Ann painted the bat."
    asked = {"setup": "en", "text": text}
    senses = post("word", **asked, start=text.index("bat"))["readings"][1]["senses"]
    asked["corrections"] = [next(sense["correction"] for sense in senses if "baseball" in sense["gloss"])]
    assert post("propose", **asked)["changed"] == []
    changed = post("propose", **asked, everywhere=True)["changed"]
    assert {"The bat flew.", "He swung the bat."} <= {one["text"] for one in changed if one["breaks"]}
    post("learn", 409, **asked, digest="of something else")
    assert not (folder / "knowledge_base/en/learned.rules").exists()


@pytest.mark.usefixtures("no_trial")
def test_a_later_lesson_overrules_an_earlier_one_in_a_folder_that_was_empty(serve, tmp_path):
    post, text = serve(tmp_path), "Ann saw the crane."
    for uw in ("crane(icl>wading bird)", "crane(icl>lifting device)"):
        learn(post, setup="en", text=text, corrections=[at(text, "crane", "sense", f"noun {uw}")])
        assert uw in unl(text, tmp_path)
    assert (tmp_path / "knowledge_base/en/learned.rules").read_text().count("(rule ") == 1


def test_a_correction_that_changes_nothing_is_not_learnt(post):
    text = "Ann sings."
    error = post("propose", 400, setup="en", text=text, corrections=[at(text, ".", "disregard")])["error"]
    assert "nothing to remember" in error["message"]


def test_an_ian_grammar_learns_a_d_rule(serve, grammars, run):
    folder = grammars("ian")
    with open(folder / "words.dic", "a") as file:
        file.write('[dog]{}"rascal"(LEX=N,PAR=M1)<eng,0,0>;\n')
    post, asked = serve(folder), {"setup": "ian:.", "text": "the old dog ate an apple"}
    choice = post("word", **asked, start=8)["readings"][1]["correction"]
    assert "rascal" in post("analyse", **asked, corrections=[choice])["graph"]["unl"]
    assert learn(post, **asked, corrections=[choice])["files"][0]["added"].startswith(
        '(LEX=J)(" ")([dog],[[rascal]])=255;'
    )
    files = ["--dictionary", folder / "words.dic", "--dictionary", folder / "analysis.dic"]
    files += ["--t-rules", folder / "analysis.trules", "--d-rules", folder / "analysis.drules"]
    assert "rascal" in run("analyze", *files, "an old dog slept").stdout
    assert "rascal" not in run("analyze", *files, "a dog slept").stdout
    assert "analysis.learned.unl" not in run("test", folder).stdout and run("check", folder).exit_code == 0


def test_a_t_rule_can_be_blocked_at_a_step(serve, grammars):
    post, asked = serve(grammars("ian")), {"setup": "ian:.", "text": "the old dog"}
    step = next(step for step in post("analyse", **asked)["steps"] if "mod(" in (step["rule"] or ""))
    assert "mod(" not in post("analyse", **asked, corrections=step["choices"][:1])["graph"]["unl"]


@pytest.mark.usefixtures("no_trial")
def test_a_temporary_name_keeps_its_capital(post, folder):
    text = "Apple sells phones."
    learn(post, setup="en", text=text, corrections=[at(text, "Apple", "temporary")])
    assert '"Apple"' in unl("Apple won.", folder) and "apple(icl>edible fruit)" in unl("Ann peeled an apple.", folder)
