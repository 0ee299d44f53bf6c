import pytest

RULES = "knowledge_base/en/my.rules"


def save(post, name, change):
    file = post("file", name=name)
    post("save", name=name, text=change(file["text"]), version=file["version"])


def test_other_programs_can_analyse_generate_and_translate_with_no_token(post):
    open_to_all = {"X-Kbmt-Token": ""}
    first, second = post("/api/analyze", 200, open_to_all, text="The cobot stopped. Ann sings.")["sentences"]
    assert first["nodes"][0]["uw"] == "cobot(icl>robot)" and first["complete"]
    said = post("/api/generate", 200, open_to_all, unl=second["formatted"] + "[S]{unl}agt({/unl}[/S]", to="fr")[
        "sentences"
    ]
    assert said[0] == {"text": "Ann chante.", "notes": [], "error": None} and said[1]["error"]
    found = post("/api/translate", 200, open_to_all, text="A menina canta.", to="en", **{"from": "pt"})["sentences"]
    assert [(one["source"], one["text"]) for one in found] == [("A menina canta.", "The girl sings.")]
    assert "supported: en, fr, pt" in post("/api/translate", 400, text="Hi.", to="de")["error"]["message"]


def test_each_relation_leads_to_the_steps_that_made_it(post):
    result = post("analyse", setup="en", text="Ann didn't give Bob the ice cream.")
    assert [word["text"] for word in result["words"]] == ["Ann", "did", "n't", "give", "Bob", "the", "ice cream", "."]
    relation = next(one for one in result["graph"]["relations"] if one["label"] == "gol")
    assert [result["steps"][n]["rule"] for n in relation["steps"]] == [
        "first-of-two-objects-receives",
        "objects-are-mapped",
    ]
    assert {link["label"] for link in result["tree"]["links"]} == {"sub", "iob", "dob"}


def test_pasted_unl_is_validated_and_generated_from(post):
    good = post("analyse", setup="en", text="agt(sing.@entry.@past, we)")
    assert (good["invalid"], good["translations"][0]["text"]) == ([], "We sang.")
    bad = post("analyse", setup="en", text="agt(sing.@entry, we)\nogj(sing.@entry, song)")
    assert bad["invalid"][0]["line"] == 2 and "unknown relation ogj" in bad["invalid"][0]["message"]
    assert bad["translations"] == []


def test_a_broken_file_is_saved_and_the_last_good_version_runs(post, serve, folder):
    asked = {"setup": "en", "text": "Ann baked bread on a cobot."}
    assert "ins(" in post("analyse", **asked)["graph"]["unl"]
    save(post, RULES, lambda text: text + "(rule half ((#cat.0")
    result = post("analyse", **asked)
    assert "ins(" in result["graph"]["unl"] and result["problems"][0]["name"] == RULES
    assert "not closed" in post("examples", 400, name=RULES, setup="en")["error"]["message"]
    anew = serve(folder)("analyse", **asked)  # with no good version, it goes without the file
    assert "plc(" in anew["graph"]["unl"] and anew["problems"] and not anew["whole"]
    (folder / RULES).write_text("")
    assert post("analyse", **asked)["problems"] == []


def test_a_copy_of_a_built_in_rule_replaces_it(post):
    asked = {"setup": "en", "text": "Ann gave Bob a book."}
    step = next(s for s in post("analyse", **asked)["steps"] if s["rule"] == "first-of-two-objects-receives")
    copy = post("copy", **step["place"])
    assert copy["text"].split("\n")[copy["line"] - 1] == "(rule first-of-two-objects-receives"
    assert post("copy", **step["place"], draft=copy["text"])["text"] == copy["text"]
    swapped = copy["text"].replace("(#attach.1, iob) (#attach.1, dob)", "(#attach.1, dob) (#attach.1, iob)")
    post("save", name=copy["name"], text=swapped, version=copy["version"])
    assert 'obj(give(icl>transfer).@entry.@past, "Bob")' in post("analyse", **asked)["graph"]["unl"]
    assert asked["text"] in [one["text"] for one in post("examples", name=copy["name"], setup="en")["failures"]]


@pytest.mark.parametrize(
    "kind, name, mistake, message",
    [
        ("ian", "analysis.trules", "(N):=(%x", "expected"),
        ("ian", "analysis.drules", "(NOUM)=0;", "NOUM"),
        ("hermeto", "core.hermeto", "SENT := NP.@entry + NOWHERE", "NOWHERE"),
        ("hupars", "REGELN.ENG", "NP + = SATZ; .", "expected"),
        ("ian", "sentences.unl", "{unl}obj(a.@entry b){/unl}", "two ends"),
    ],
)
def test_a_draft_in_any_notation_is_checked_unsaved(serve, grammars, kind, name, mistake, message):
    post = serve(grammars(kind))
    text = post("file", name=name)["text"]
    assert post("check", name=name, text=text)["problems"] == []
    [problem] = post("check", name=name, text=text + mistake)["problems"]
    assert problem["line"] == text.count("\n") + 1 and message in problem["message"]
    assert post("file", name=name)["text"] == text


def test_a_rule_file_that_does_not_exist_yet_is_checked_in_an_empty_folder(serve, tmp_path):
    text = "(phase voice)\n(rule r ((#cat.0, noum) (#block.0, no-such-rule)))"
    problems = serve(tmp_path)("check", name="knowledge_base/en/new.rules", text=text)["problems"]
    assert [one["message"].split(";")[0] for one in problems] == [
        "unknown value of #cat: noum",
        "unknown rule no-such-rule",
    ]


def test_chart_grammars_run_and_rerun(serve, grammars):
    post = serve(grammars("hupars"))
    asked = {"setup": "hupars:KONF.FRZ", "text": "Pierre travaille."}
    assert post("analyse", **asked)["parses"][0]["count"] == "1"
    save(post, "LEXI.FRZ", lambda text: text.replace("PIERRE=", "PAUL="))
    assert post("analyse", **asked)["parses"][0]["unknown"] == ["Pierre"]
    post = serve(grammars("hermeto"))
    sentence = post("file", name="core.unl")["text"].split("{/org}")[0].split("\n")[-2]
    result = post("analyse", setup="hermeto:core.hermeto", text=sentence)
    assert result["graph"]["relations"] and all(one["steps"] for one in result["graph"]["relations"])
    assert post("examples", name="core.hermeto", setup="en")["failed"] == 0


def test_the_table_searches_every_layer_and_changes_one_line(post, folder):
    found = post("entries", scope="en", query="robot")
    assert {bool(row["version"]) for row in found["rows"]} == {True, False}
    own = next(row for row in found["rows"] if row["version"])
    before = (folder / own["place"]["name"]).read_text()
    post("entry", **own["place"], version=own["version"], cells=own["cells"] | {"headword": "cobot arm"})
    assert (folder / own["place"]["name"]).read_text() == before.replace("[cobot]", "[cobot arm]").replace(
        ") ; a", "); a"
    )
    post("entry", 409, **own["place"], version=own["version"], cells={})
    added = post("entry", **found["home"], cells={"headword": "zib", "features": "pos=nuon"})
    assert "did you mean noun" in added["problems"][0]["message"]
    for cells in ({"headword": "a] b"}, {"headword": "a", "features": "x)"}, {"headword": "a", "frequency": "-1"}):
        post("entry", 400, **found["home"], cells=cells)


def test_a_post_edited_translation_goes_into_the_memory(post, folder, run):
    for sentence in ("Ann fredonne.", "Ann pousse la {chansonnette}."):
        post("memorise", setup="en", text="Ann sings.", to="fr", translation=sentence)
        assert run("translate", "--kb", folder, "--to", "fr", "Ann sings.").stdout == sentence + "\n"
    assert run("check", folder).exit_code == 0
    assert (folder / "dictionaries/fr/memory.unl").read_text().count("{fr}") == 1


@pytest.mark.parametrize("name", ["mine.dic", "mine.rules"])
def test_a_file_that_would_never_be_read_says_so(post, name):
    assert "never read" in post("check", name=name, text="")["problems"][0]["message"]


@pytest.mark.parametrize("query", ["poodles", "poodle(icl>dog)"])
def test_the_table_finds_a_sense_by_a_form_or_a_uw(post, query):
    assert any(
        "breed" in row["cells"]["gloss"] or "dog" in row["cells"]["gloss"]
        for row in post("entries", scope="en", query=query)["rows"]
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_opens_as_it_was_written_however_it_was_saved(post, folder, encoding):
    (folder / "a.txt").write_bytes("Café\u00a0“noir”\r\nsoft\u00adly\r\n".encode(encoding))
    assert post("file", name="a.txt")["text"] == "Café\u00a0“noir”\nsoft\u00adly\n"


def test_conllu_is_given_for_native_rules_and_refused_for_a_grammar_with_no_words(post, serve, grammars):
    [sentence] = post("/api/analyze", text="Ann sings.", format="conllu")["sentences"]
    assert "\tnsubj\t" in sentence["formatted"] and len(sentence["words"]) == 3
    other = serve(grammars("hermeto"))
    options = {"text": "Town opens school", "lang": "hermeto:headline.hermeto"}
    assert "words" not in other("/api/analyze", **options)["sentences"][0]
    assert "conllu needs the word layer" in other("/api/analyze", 400, format="conllu", **options)["error"]["message"]
