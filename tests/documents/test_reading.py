"""Each markup gives its prose as sentences that know their places."""

import io
import json
import zipfile
from pathlib import Path

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kbmt
from kbmt.documents import excerpts, html, markdown, word
from kbmt.documents.document import document_of

MARKDOWN = """---
title: Not prose
---
# Café *care*

Close the **inlet valve** and [read the guide](http://example.org/the-guide "A title"). Use
R&amp;D \\*only\\*, and run `rm -rf. X` once[^1].

- [x] First item
- Second item ![a picture](p.png)
  1. Inner item

> [!NOTE]
> Keep the lid
> shut.

    indented code

```sh
fenced code.
```

| Part | Torque |
|---|---|
| Nut | 12 Nm |

<div>
<p>See <b>the chart</b></p><script>alert("no")</script>
</div>

Ask [the maker][far] or <http://example.org>. <!-- hidden -->

[far]: http://example.org/far
[^1]: A note.
"""
HTML = """<!DOCTYPE html><html><head><title>Care</title><style>p { color: red }</style></head>
<body><!-- <p>hidden</p> --><h1>Caf&eacute;&nbsp;care</h1>
<p>Close the <a href="x?a=1&b=2">inlet
   valve</a>. AT&T has 10<sup>6</sup> of<br>them<![if !x]>.<![endif]>
<ul><li>First<li>Run <code>make. Test</code></ul><pre>code <b>here</b></pre>
<script>if (a < b) { write("<p>no</p>") }</script><svg><svg></svg><text>no</text></svg>
<table><tr><td>Nut<td>3 < 5</table>The end"""


def sentences(english, text, markup):
    return list(english._excerpts(document_of(text, markup)))


def test_markdown_is_read_as_prose(english):
    assert [one.text for one in sentences(english, MARKDOWN, "markdown")] == [
        "Café care", "Close the inlet valve and read the guide.", "Use R&D *only*, and run rm -rf. X once.", "First item",
        "Second item", "Inner item", "Keep the lid shut.", "Part", "Torque", "Nut", "12 Nm", "See the chart",
        "Ask the maker or http://example.org.", "A note.",
    ]  # fmt: skip


def test_html_is_read_as_prose(english):
    assert [one.text for one in sentences(english, HTML, "html")] == [
        "Care", "Café care", "Close the inlet valve.", "AT&T has 10⁶ of them.", "First", "Run make. Test", "Nut", "3 < 5", "The end",
    ]  # fmt: skip


@pytest.mark.parametrize(
    "markup, text, found",
    [
        ("html", "Pay <del>50</del><ins>75</ins> euros<span hidden>x</span>. <s>No<p>Yes", ["Pay 75 euros.", "Yes"]),
        ("markdown", "Pay ~~50~~75 euros.", ["Pay 75 euros."]),
        ("html", "Total: 20<br><b>300</b> pumps are<br>\n<i>sold</i>", ["Total: 20", "300 pumps are sold"]),
        ("html", "<a href=a>Home</a><a href=b>News</a>", ["Home", "News"]),
        ("html", "<p>(a) Ann signs<br>(b) Bob pays", ["Ann signs", "Bob pays"]),
        (
            "markdown",
            '!!! note "Hot"\n    Wait.\n\n::: tip\nGo.\n:::\n\n$$\nx = 1\n$$\nHi {{ a. B }}!',
            ["Wait.", "Go.", "Hi {{ a. B }}!"],
        ),
        ("text", "REPORT\n1. Summary\nSales rose.", ["REPORT", "Summary", "Sales rose."]),
    ],
)
def test_what_is_apart_on_the_page_is_not_run_together(english, markup, text, found):
    assert [one.text for one in sentences(english, text, markup)] == found


def test_plain_text_is_joined_and_its_lists_are_parted(english):
    text = "Care\n====\nUse a well-\nknown oil\n- or none - and check:\n- the lid\n- the\n  seal\n\n1. Stop\n2) Wait"
    found = [one.text for one in sentences(english, text, "text")]
    assert found == ["Care", "Use a well-known oil - or none - and check:", "the lid", "the seal", "Stop", "Wait"]


@pytest.mark.parametrize("text, markup", [(MARKDOWN, "markdown"), (HTML, "html"), (MARKDOWN, "text")])
def test_each_plain_word_is_found_at_its_offsets(english, text, markup):
    for one in sentences(english, text, markup):
        assert one.place.line == text.count("\n", 0, one.place.start) + 1
        for name in (
            name
            for name in ("valve", "Second", "shut", "Nut", "chart", "maker", "once", "them", "end")
            if name in one.text
        ):
            start, end = one.offsets(at := one.text.index(name), at + len(name))
            assert text[start:end] == name


@pytest.mark.parametrize(
    "encoding, newline", [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_json_gives_the_place_however_the_file_was_saved(run, here, encoding, newline):
    text = "# Café\n\nAnn *sings*.  Bob\ndances.\n"
    here("a.MD", text.replace("\n", newline).encode(encoding))
    found = [json.loads(line) for line in run("analyze", "-f", "a.MD", "--format", "json").stdout.splitlines()]
    assert [(one["path"], one["line"], text[one["start"] : one["end"]]) for one in found] == [
        ("a.MD", 1, "Café"), ("a.MD", 3, "Ann *sings*."), ("a.MD", 3, "Bob\ndances."),
    ]  # fmt: skip


def test_the_option_overrules_the_suffix(run, here):
    here("a.txt", "<p>Ann <b>sings</b></p>")
    assert "\nAnn sings\n" in run("analyze", "-f", "a.txt", "--markup", "html").stdout
    assert "\nAnn sings\n" in run("analyze", "--markup", "markdown", input="## Ann *sings*").stdout
    assert run("analyze", "--markup", "html", "--lines", "x").exit_code == 2
    assert "named file" in run("analyze", "--markup", "docx", input="x").stderr


def test_inline_code_is_one_name(english):
    [analysis] = english.analyze("Run `if not make` twice.", markup="markdown")
    assert analysis.complete and '@imperative, "if not make")' in analysis.format()


LINES = [
    "",
    "",
    "Ann sings.",
    "a *b* and [c][far]",
    "- item",
    "  - inner",
    "1. one",
    "> quote",
    "# Head",
    "```",
    "| a | b |",
]
LINES += ["|---|---|", "    code", "<div>", "</div>", "é `x` &amp;", "[far]: /x", "<!--", "-->"]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(LINES), max_size=30), st.sampled_from(["markdown", "html"]))
def test_a_file_that_is_read_in_parts_gives_the_same(lines, markup):
    def read():
        found = excerpts.sentences(document_of("\n".join(lines), markup), lambda text: [])
        return [(one.text, one.place) for one in found]

    whole = read()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(markdown, "_PART", 30)
        patch.setattr(html, "_CHUNK", 7)
        assert read() == whole


@given(st.text("ab. \n*_`[]()<>/&;#!|-\\é\u0301\u00ad", max_size=60), st.sampled_from(["markdown", "html", "text"]))
def test_any_text_gives_places_in_order(english, text, markup):
    ends = [at for one in sentences(english, text, markup) for at in (one.place.start, one.place.end)]
    assert ends == sorted(ends) and all(0 <= at <= len(text) for at in ends)


def test_a_long_file_is_not_read_ahead(english):
    read = []
    lines = (read.append(n) or f"<p>Ann has {n} cats." for n in range(100_000))
    assert next(english.stream(lines, markup="html")).text == "Ann has 0 cats." and len(read) < 5000


@pytest.fixture
def manual(here):
    made = docx.Document()
    made.add_heading("Care")
    paragraph = made.add_paragraph("Ann replaced ")
    paragraph.add_run("20").font.strike = True
    paragraph.add_run("5").font.hidden = True
    paragraph.add_run("the seal").bold = True
    paragraph.add_run(". It holds 2 m")
    paragraph.add_run("3").font.superscript = True
    made.add_paragraph("x = 1", made.styles.add_style("Source Code", 1))
    for cell, text in zip(made.add_table(1, 2).rows[0].cells, ["Nut", "Bolt"], strict=True):
        cell.text = text
    made.save("a.docx")
    return Path("a.docx")


def test_word_files_are_read(manual, run):
    assert [one.text for one in kbmt.analyze(manual)] == [
        "Care",
        "Ann replaced the seal.",
        "It holds 2 m³",
        "Nut",
        "Bolt",
    ]
    assert run("ask", "-f", manual, "Who replaced the seal?").stdout == "Ann\n"


def test_a_bad_word_file_is_named(manual, run, here, monkeypatch):
    zipfile.ZipFile(empty := io.BytesIO(), "w").close()
    for content in (b"text", manual.read_bytes()[:900], empty.getvalue()):
        result = run("analyze", "-f", here("bad.docx", content))
        assert result.exit_code == 2 and result.stderr.startswith("bad.docx: this is no .docx file")
    monkeypatch.setattr(word, "MAX_TEXT", 1000)
    assert "which is the limit" in run("analyze", "-f", manual).stderr
    monkeypatch.setitem(__import__("sys").modules, "docx", None)
    assert "pip install" in run("analyze", "-f", manual).stderr


def test_an_analysis_draws_itself_in_a_notebook(english):
    [analysis] = english.analyze("Ann sings.")
    assert analysis._repr_svg_() == analysis.format("svg") and "<svg" in analysis._repr_svg_()
