"""Terms with marks in them, such as O-ring, C++ and Fig., which are found in the text before it has words."""

from __future__ import annotations

from kbmt.base.characters import fold, straighten
from kbmt.engine.structure.sentence import Node
from kbmt.lexicon.lexicon import Lexicon

_ENDING = 3  # letters that an inflection may add
_JOINERS = "-./_"


def _runs_on(mark: Node, beyond: Node, later: Node) -> bool:
    """A mark ties the term to more letters or digits, so that it is only a part of a longer name."""
    tied = mark.exists and mark.text in _JOINERS and "glued" in later.features
    return tied and beyond.text[:1].isalnum()


def _last_piece(first: Node, headword: str) -> Node | None:
    node, text = first, first.text
    while len(text) < len(headword) and node.next.exists:
        node = node.next
        text += node.text if "glued" in node.features else " " + node.text
    stem, ending, after = straighten(text[: len(headword)]), text[len(headword) :], node.next
    if fold(stem) != fold(headword) or (ending and not (headword[-1].isalpha() and len(ending) <= _ENDING)):
        return None
    if headword.endswith("."):  # a fig. is not a Fig.
        return node if stem[0].isupper() or not headword[0].isupper() or after.text.isdigit() else None
    if "glued" in after.features and (_runs_on(after, after.next, after.next) or (text[-1] + after.text).isalnum()):
        return None
    return node


def term_ends(lexicon: Lexicon, first: Node) -> list[Node]:
    """The last piece of each such term that starts at `first`, longest first."""
    before = first.prev
    if "glued" in first.features and (_runs_on(before, before.prev, before) or before.text.isalpha()):
        return []
    return [last for headword in lexicon.marked_terms.get(first.word, ()) if (last := _last_piece(first, headword))]
