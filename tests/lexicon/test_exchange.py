import struct
from pathlib import Path

import pytest

LINES = r"""[mesa] mesa "table(icl>furniture)" (pos=nou, gen=fem) <PT,1,1>; a gloss, with "quotes"; and more
[goose] {17} "101855672" (LEX=N, FLX(PLR:="oo":"ee")) <eng,2,0>
[[give] [up]] "give up" (V, #01(LEX=V), #02(BF=up)) <en,0,0>
[/\d+(st|nd)/] (ORD)
[ ] (BLK)
[=sum] (pos=noun); @cmd
[Paris] (LEMMA=Paris, Texas)
[] {food} (covers=food.n.01 food.n.02)
[café] (pos=noun)
"""


@pytest.mark.parametrize(
    "kind, name", [("kbmt", "b.dic"), ("hermeto", "b.txt"), ("ian", "b.txt"), ("csv", "b.csv"), ("tsv", "b.tsv")]
)
def test_export_and_import_lose_nothing(here, run, kind, name):
    assert run("dict", "export", here("a.dic", LINES), "--format", kind, "-o", name).exit_code == 0
    assert run("dict", "import", name).stdout == LINES


def test_a_spreadsheet_never_takes_a_word_for_a_formula(here, run):
    assert "\n'=sum,,,,noun,,,,,'@cmd\n" in run("dict", "export", here("a.dic", LINES)).stdout


def test_a_table_may_have_a_title_semicolons_and_columns_of_its_own(here, run):
    table = 'Word list;;\n\nWORD;Category;Verb Pattern;Mass;Frequency\nzib;verb;SUB V DOB;;1.200\n;;;;\nzob;noun;;yes;x\n"zub;noun\nzab;noun;;yes;\n'
    result = run("dict", "import", here("a.csv", table))
    assert result.stdout == "[zib] (pos=verb, pattern=(SUB V DOB)) <,1200,>\n[zab] (pos=noun, mass)\n"
    assert [line.split(": ")[0] for line in result.stderr.splitlines()] == ["a.csv:6", "a.csv:7"]
    assert result.exit_code == 1


def test_dbase_records_are_imported_without_the_deleted_ones(here, run):
    fields = struct.pack("<11sc4xB15x11sc4xB15x", b"ENTRY", b"C", 5, b"CAT", b"C", 4)
    data = struct.pack("<4BIHH20x", 3, 99, 1, 1, 2, 97, 10) + fields + b"\r caf\xe9 noun*gone verb\x1a"
    assert run("dict", "import", here("a.dbf", data)).stdout == "[café] (pos=noun)\n"


def test_a_wordnet_of_another_language_gets_kbmt_s_uws(here, run):
    rows = "# Test\tfra\n02084071-n\tfra:lemma\tchien\n02084071-n\tfra:def\t0\tun animal\n99999999-n\tfra:lemma\trien\n"
    result = run("dict", "import", here("a.tab", rows))
    assert result.stdout == '[chien] "dog(icl>canine)" (pos=noun, secondary) <fra,,>\n'
    assert "a.tab:4:1: WordNet 3.0 has no synset 99999999-n" in result.stderr


def test_import_adds_to_a_file_only_what_it_lacks(here, run):
    target = here("mine.dic", "; mine\n[a] (pos=noun)\n")
    run("dict", "import", here("new.dic", "[a] (pos:nou)\n[b] (pos=noun)\n"), "-o", target)
    assert target.read_text() == "; mine\n[a] (pos=noun)\n[b] (pos=noun)\n"


def test_sort_keeps_comments_bad_lines_and_glosses(here, run):
    path = here(
        "a.dic",
        "; top\n\n; on z\n[z] (pos=noun)\nbroken\n[é] (pos=noun)\n[a] (pos=noun)\n[z] (pos=noun) ; last\n; end\n",
    )
    assert run("dict", "sort", path).exit_code == 1
    assert path.read_text() == "; top\n\n[a] (pos=noun)\nbroken\n[é] (pos=noun)\n; on z\n[z] (pos=noun); last\n; end\n"


@pytest.mark.parametrize("command", [["sort", "a.csv"], ["import", "a.dic", "-o", "a.csv"]])
def test_a_table_is_never_rewritten_as_lines(here, run, command):
    table, _ = here("a.csv", "word,pos\r\nzib,noun\r\n"), here("a.dic", "[zob] (pos=noun)")
    assert run("dict", *command).exit_code == 2
    assert table.read_bytes() == b"word,pos\r\nzib,noun\r\n"


@pytest.mark.parametrize(
    "name, content, imported, message",
    [
        (
            "a.csv",
            'word,pos,gloss\na,noun,"x\nb,noun,5"\n',
            '[b] (pos=noun); 5"\n',
            "a.csv:2: the row cannot be read",
        ),
        ("a.csv", "English,French\nword,mot\ndog,chien\n", "", "no header row names a headword column"),
        ("a.dic", '[a]{}"a"(N)<en,0,0>;[b]{}"b"(N)<en,0,0>;', "", "a second entry starts here"),
        ("a.dic", '[we]{}"00.@1.@pl"(LEX=R)<,,>;', '[we] "00.@1.@pl" (LEX=R)\n', ""),
        (
            "a.tab",
            "# Test\tfra\n02084071-n\tlemma\tc\x9cur\n",
            '[cœur] "dog(icl>canine)" (pos=noun, secondary) <fra,,>\n',
            "",
        ),
    ],
)
def test_an_odd_file_is_not_misread_in_silence(here, run, name, content, imported, message):
    result = run("dict", "import", here(name, content))
    assert result.stdout == imported and message in result.stderr


def test_no_formula_follows_a_delimiter_that_a_spreadsheet_may_split_at(here, run):
    line = "[a;=3+3] (pos=noun); see,@home and x;'=1\n"
    run("dict", "export", here("a.dic", line), "-o", "a.csv")
    assert Path("a.csv").read_text().splitlines()[1] == """"a;'=3+3",,,,noun,,,,,"see,'@home and x;''=1\""""
    assert run("dict", "import", "a.csv").stdout == line


@pytest.mark.parametrize(
    "name, table",
    [
        ("a.csv", "word,pos,frequency\nzib,noun,1200\ntotal,noun,3\nTotal,,1203\n"),
        ("a.csv", "word,pos,frequency\nzib,noun,1200\nSubtotal,1,\ntotal,noun,3\n,Grand total:,=SUM(C2:C4)\n"),
        ("a.csv", "Here is the table:\n```csv\nword,pos,frequency\nzib,noun,1200\ntotal,noun,3\n```\nEnjoy it\n"),
        ("a.csv", "word;pos;frequency\nzib;noun;1,2E+03\ntotal;noun;3\n"),
        ("a.tsv", "word\tpos\tfrequency\nzib\tnoun\t1.2E+03\ntotal\tnoun\t3\n"),
        ("a.md", "| word | pos | frequency |\n|---|:---|---:|\n| zib | noun | 1200 |\n| total | noun | 3 |\n"),
    ],
)
def test_what_surrounds_a_table_is_no_entry(here, run, name, table):
    result = run("dict", "import", here(name, table))
    assert (result.exit_code, result.stdout) == (0, "[zib] (pos=noun) <,1200,>\n[total] (pos=noun) <,3,>\n")


def test_a_word_list_keeps_the_word_total_and_loses_its_sum(here, run):
    result = run("dict", "import", here("a.csv", "word,frequency\nzib,7\ntotal,3\nTOTAL,10\n"))
    assert [line.split()[0] for line in result.stdout.splitlines()] == ["[zib]", "[total]"]
    assert "a.csv:4: note: this row holds totals" in result.stderr


def test_a_cell_of_a_tsv_may_start_with_a_quotation_mark(here, run):
    table = 'word\tpos\tgloss\nzib\tnoun\t"Zib" is slang\nzob\tnoun\t"open\nzub\tnoun\t5 inches, or 5"\n'
    result = run("dict", "import", here("a.tsv", table))
    assert (
        result.stdout
        == '[zib] (pos=noun); "Zib" is slang\n[zob] (pos=noun); "open\n[zub] (pos=noun); 5 inches, or 5"\n'
    )
