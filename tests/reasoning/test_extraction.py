"""A query with slots gives a row for each match."""

import csv
import io
import json

import pytest

import kbmt

REPLACES = "?who replaces ?part"


@pytest.mark.parametrize(
    "query, text, rows",
    [
        (
            REPLACES,
            "The night crew replaced the worn seal of the pump yesterday.",
            ["who=The night crew; part=the worn seal of the pump"],
        ),
        (
            REPLACES,
            "Ann and Bob replace the seal and a belt.",
            [f"who={a}; part={b}" for a in ("Ann", "Bob") for b in ("the seal", "a belt")],
        ),
        (REPLACES, "The seal (part 7) was replaced by Ann.", ["who=Ann; part=The seal (part 7)"]),
        (REPLACES, "The seal must be replaced.", ["part=The seal; obligation"]),
        (REPLACES, "Ann replaces seals that leak.", ["who=Ann; part=seals that leak"]),
        (REPLACES, "Ann sold the seal.", []),
        (REPLACES, "Do not open or replace the seal.", ["who=you; part=the seal; denied; imperative"]),
        (REPLACES, "Ann never replaces the seal.", ["who=Ann; part=the seal; denied"]),
        (REPLACES, "No operator may replace the seal.", ["who=No operator; part=the seal; denied; possible"]),
        (REPLACES, "Ann left without replacing the seal.", ["who=Ann; part=the seal; denied"]),
        (REPLACES, "Ann refused to replace the seal.", ["who=Ann; part=the seal; denied; refuse"]),
        (REPLACES, "Ann did not fail to replace the seal.", ["who=Ann; part=the seal; fail"]),
        (REPLACES, "Bob did not say that Ann replaced the seal.", ["who=Ann; part=the seal; say"]),
        (REPLACES, "Ann probably replaced the seal.", ["who=Ann; part=the seal; probably"]),
        (REPLACES, "If Ann replaces the seal, Bob pays.", ["who=Ann; part=the seal; condition"]),
        (
            REPLACES,
            "If it leaks and the fan stops, stop and replace the seal.",
            ["who=you; part=the seal; imperative; If it leaks and the fan stops"],
        ),
        (
            REPLACES,
            "Replace the seal when the lamp flashes.",
            ["who=you; part=the seal; imperative; when the lamp flashes"],
        ),
        (REPLACES, "Ann removed the oil filter. She replaced it.", ["who=Ann; part=the oil filter"]),
        (
            REPLACES,
            "Check the nut and the bolt. Replace them.",
            [f"who=you; part=the {one}; imperative" for one in ("nut", "bolt")],
        ),
        (REPLACES, "The belt drives the fan. Replace it.", ["who=you; part=it; imperative"]),
        ("?who replaces the filter", "Remove the filter. Ann replaces it.", ["who=Ann"]),
        ("?who replaces ?part:fastener", "Ann replaced a screw and a tyre.", ["who=Ann; part=a screw"]),
        (
            "?who:person replaces ?part",
            "The robot replaced a screw. The nurse replaced a nut.",
            ["who=The nurse; part=a nut"],
        ),
        ("?part:vehicle", "Ann has a red van and a cat.", ["part=a red van"]),
        (
            "?who replaces ?part ?when",
            "Ann replaced the seal on 3 May 2020. Bob replaced the belt.",
            ["who=Ann; part=the seal; when=on 3 May 2020", "who=Bob; part=the belt"],
        ),
        (
            "?who cuts ?what with ?tool",
            "Ann cut the hose with a sharp knife.",
            ["who=Ann; what=the hose; tool=a sharp knife"],
        ),
        (REPLACES, "Under no circumstances replace the seal.", ["who=you; part=the seal; denied; imperative"]),
        (REPLACES, "Ann replaced all parts except the seal.", ["who=Ann; part=all parts; except the seal"]),
        ("replace ?part", "Ann replaced the seal.", ["part=the seal"]),
        (
            "?a must notify ?b ?when",
            "Ann shall notify the buyer within 30 days.",
            ["a=Ann; b=the buyer; when=within 30 days; obligation"],
        ),
        ("?a contains ?b:liquid", "The tank contains 5 litres of water.", ["a=The tank; b=5 litres of water"]),
        ("?a runs at ?b", "The freezer runs at -18 °C.", ["a=The freezer; b=-18 °C"]),
        (
            REPLACES,
            "Never open the lid, lift the cover or replace the belt.",
            ["who=you; part=the belt; denied; imperative"],
        ),
        (
            REPLACES,
            "Do not:\n- replace X.\n\nReplace Y.",
            ["who=you; part=X; denied; imperative; Do not:", "who=you; part=Y; imperative"],
        ),
        (
            "replace ?a",
            "The operator must not:\n(a) replace the seal.",
            ["a=the seal; denied; imperative; The operator must not:"],
        ),
        (
            "replace ?a",
            "If the pump does not start:\n1. Replace the fuse.",
            ["a=the fuse; imperative; If the pump does not start:"],
        ),
        (
            "replace ?a",
            "Replace the seal if the pressure is above 2 bar.",
            ["a=the seal; imperative; if the pressure is above 2 bar"],
        ),
        ("replace ?a", "If it is red, stop; otherwise replace the fuse.", ["a=the fuse; imperative; otherwise"]),
        (
            "replace ?a",
            "Should the motor overheat, replace the fuse.",
            ["a=the fuse; imperative; Should the motor overheat"],
        ),
        (
            "replace ?a ?when",
            "Replace it every 500 hours or every 6 months.",
            ["a=it; when=every 500 hours or every 6 months; imperative"],
        ),
        ("the pressure is ?v", "The pressure is below 2 bar. The pressure is -3%.", ["v=below 2 bar", "v=-3%"]),
        ("?a sleeps at ?b", "The cat sleeps under the desk.", ["a=The cat; b=under the desk"]),
        (
            "?a takes ?b",
            "Adults and children take 20 mg and 10 mg, respectively.",
            ["a=Adults; b=20 mg", "a=children; b=10 mg"],
        ),
        (
            "?a takes ?b",
            "Adults take 2 tablets and children 1 tablet.",
            ["a=Adults; b=2 tablets", "a=children; b=1 tablet"],
        ),
        (
            "set ?a to ?b",
            "Set the fan to 6 V and the lamp to 2 V.",
            ["a=the fan; b=6 V; imperative", "a=the lamp; b=2 V; imperative"],
        ),
        ("take ?n mg", "Take 5 mg/kg.", ["n=5; imperative; 5 mg/kg"]),
        ("?who pays $50", "Ann pays less than $50. Bob pays $50.", ["who=Bob"]),
        (
            "?who:person checks a pump",
            "The operator checks the pump, the valve and the motor. The fan checks it.",
            ["who=The operator"],
        ),
        ("?a holds ?b:number", "The tank holds 50 litres.", ["a=The tank; b=50 litres"]),
        ("?a contém ?b", "O tanque contém 50 litros.", ["a=O tanque; b=50 litros"]),
        ("clean ?a", "Open the cleaning port. Clean the lid.", ["a=the lid; imperative"]),
        ("?part leaks", "Caution: the pump leaks.", ["part=the pump"]),
        ("?part leaks", "The pump leaks.", ["part=The pump"]),
        ("?what weighs ?n kg", "The pump weighs 12 kg.", ["what=The pump; n=12"]),
        ("?who is ?what", "Ann is a good nurse.", ["who=Ann; what=a good nurse"]),
        ("?who buys ?what", "O menino não comprou o carro.", ["who=O menino; what=o carro; denied"]),
        ("?quem compra ?coisa", "Ann bought a van.", ["quem=Ann; coisa=a van"]),
        ("?who sings", 'agt(sing(icl>verb).@entry, "Ann")', ["who=Ann"]),
    ],
)
def test_rows(query, text, rows):
    assert [match._row() for match in kbmt.search(text, query)] == rows


@pytest.mark.parametrize("amount", ["-$500", "> 2 bar", "±0.5 mm", "-20 to -5 °C", "5 kg or less", "25 Nm ±10%", '6"'])
def test_a_slot_holds_all_of_a_quantity(amount):
    [match] = kbmt.search(f"Ann set the gauge to {amount} today.", "?who sets ?what to ?amount")
    assert match.slots["amount"].text == amount


def test_a_json_row_has_its_slots_and_its_source(run, here):
    here("m.md", text := "# Care\n\nCheck the **seal**.\nYou must not replace it if it is dry.\n")
    [row] = map(json.loads, run("search", "-f", "m.md", REPLACES, "--format", "json").stdout.splitlines())
    part = row["slots"]["part"]
    assert (part["text"], part["pronoun"], text[part["start"] : part["end"]]) == ("the seal", "it", "the **seal")
    assert part["uw"].startswith("seal(") and text[row["start"] : row["end"]] == row["text"]
    assert (row["denied"], row["modality"], row["conditions"]) == (True, ["obligation"], ["if it is dry"])
    assert (row["path"], row["line"]) == ("m.md", 4) and 0.5 < row["confidence"] <= 1


def test_csv_opens_in_a_spreadsheet(run, here):
    here("m.md", 'Zoë replaced `=1+1`.\n\nAnn replaced the seal, "sadly".')
    written = run("search", "-f", "m.md", "?who replaces ?path", "--format", "csv").stdout
    first, second = csv.DictReader(io.StringIO(written.removeprefix("\ufeff")))
    assert written[0] == "\ufeff" and (first["who"], first["?path"], first["denied"]) == ("Zoë", "'=1+1", "false")
    assert (second["sentence"], second["path"], second["line"]) == ('Ann replaced the seal, "sadly".', "m.md", "3")
    none = run("search", "?who sings", "--format", "csv", input="Ann left.")
    assert none.exit_code == 1 and none.stdout.startswith("who,denied,")


def test_a_denied_sentence_is_marked_without_slots_too(run):
    assert (
        run("search", "someone sings", input="Ann sings. Bob does not sing.").stdout
        == "Ann sings.\nBob does not sing.  [denied]\n"
    )


@pytest.mark.parametrize(
    "query, message",
    [("?a replaces ?A", "the slot ?A twice"), ("?a:zzq sings", "zzq, which is no noun"), ("?when", "not understood")],
)
def test_a_bad_query_is_refused(run, query, message):
    result = run("search", query, input="Ann sings.")
    assert result.exit_code == 2 and message in result.stderr


def test_a_stored_query_is_run_checked_and_tested(run, here):
    rules = '(query swaps "Why." (match "?who replaces ?part" "?who changes ?part")\n  (example "Ann changed a tyre." "who=Bob"))'
    path = here("p/knowledge_base/reasoning/q.rules", rules)
    assert len(kbmt.search("Ann changed a tyre. Bob replaced it.", "swaps", kb="p")) == 2
    failed = run("test", "p")
    assert failed.exit_code == 1 and "- who=Bob\n  + who=Ann; part=a tyre" in failed.stdout
    run("test", "p", "--accept")
    assert '"who=Ann; part=a tyre"' in path.read_text() and run("check", "p").exit_code == 0
    path.write_text('(query bad (match "?a:zzq sings"))\n(query worse "?a sings")')
    report = run("check", "p").stdout
    assert "q.rules:2:1: a query holds" in report
    path.write_text('(query bad (match "?a:zzq sings"))')
    assert "q.rules:1:19: ?a is limited to zzq" in run("check", "p").stdout
