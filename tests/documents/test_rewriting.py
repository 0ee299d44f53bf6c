"""A translated document keeps its markup."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kbmt
from kbmt.documents import excerpts
from kbmt.documents.document import document_of
from kbmt.documents.rewriting import Replacement, rewritten


@pytest.mark.parametrize(
    "markup, text, translated",
    [
        (
            "markdown",
            "# The red car\n\n- Ann sings.\n- Bob has\n  a car:\n",
            "# La voiture rouge\n\n- Ann chante.\n- Bob a une voiture:\n",
        ),
        ("markdown", "Ann has a **red** [car](a.md).\n", "Ann a une [voiture](a.md) **rouge**.\n"),
        ("markdown", "**Ann** sings. *Bob sleeps.*\n", "**Ann** chante. *Bob dort.*\n"),
        ("markdown", "Ann does **not** sing.\n", "Ann ne **chante** pas.\n"),
        ("markdown", "Ann likes `a_b *c*`.\n\n```\nAnn sings.\n```\n", "Ann aime `a_b *c*`.\n\n```\nAnn sings.\n```\n"),
        ("markdown", "| Dog | 1,200 |\n|-|-|\n| Cat | 3 |\n", "| Chien | 1,200 |\n|-|-|\n| Chat | 3 |\n"),
        (
            "html",
            '<p>Ann has a <a href="?a&amp;b"><i>red</i> car</a>.</p>\n',
            '<p>Ann a une <a href="?a&amp;b">voiture <i>rouge</i></a>.</p>\n',
        ),
        (
            "html",
            "<li>Ann <img src=a> sings.<script>Bob.sings()</script>\n",
            "<li>Ann chante.<img src=a><script>Bob.sings()</script>\n",
        ),
        (
            "html",
            "Ann has a <b>c</b><b>ar</b>.<br>He sings <a>[2]</a>.\n",
            "Ann a une <b>voiture</b>.<br>Il chante. <a>[2]</a>\n",
        ),
        ("html", "<p id=x>Ann likes B&amp;Q.\n", "<p id=x>Ann aime B&amp;Q.\n"),
    ],
)
def test_only_the_prose_changes(markup, text, translated):
    assert kbmt.translate_document(text, to="fr", markup=markup) == translated


def test_a_starred_word_makes_no_emphasis(run, here):
    here("a.md", "Ann has a zorb and a blick.\n")
    assert run("translate", "--to", "fr", "-f", "a.md").stdout == "Ann a un \\*zorb et un \\*blick.\n"


@given(
    st.lists(
        st.sampled_from(["<b>", "</b>", "<a href=x>", "</a>", "<p>", "<img>", "Ann ", "sings. ", "x", "\n"]),
        max_size=14,
    ),
    st.booleans(),
)
def test_no_tag_is_lost(parts, finds_words):
    text = "".join(parts)
    document = document_of(text, "html")
    found = excerpts.sentences(document, lambda text: [at + 1 for at, mark in enumerate(text) if mark == "."])
    new = (
        Replacement(one, one.text.upper(), lambda span: span if finds_words and span[0] < span[1] else None)
        for one in found
    )
    written = "".join(rewritten(document, new))
    assert all(written.count(tag) == text.count(tag) for tag in ("<b>", "</b>", "<a href=x>", "</a>", "<p>", "<img>"))


def test_too_many_marks_leave_one_sentence_as_it_is(run):
    nested = "<b>" * 600 + "Ann <i>sings</i>" + "</b>" * 600 + "."
    result = run("translate", "--to", "fr", "--markup", "html", f"<p>{nested}<p>Ann sings." + " <a" * 9)
    assert f"<p>{nested}<p>Ann chante." in result.stdout and "which is the limit" in result.stderr
