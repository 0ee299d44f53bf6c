"""Entries of several words. The first word may be inflected (took place), or the last (post offices)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from kbmt.engine.structure.cohort import Cohort
from kbmt.engine.structure.sentence import Node
from kbmt.lexicon.lexicon import Lexicon
from kbmt.lexicon.reading import Reading, by_rank

MAY_BEGIN_ENTRY: Final = "may-begin-entry"


def _inflections(node: Node) -> list[tuple[str, Reading | None]]:
    """The word as it stands, then the lemma of each reading that is not a base form."""
    return [(node.word, None), *node.cohort.spellings]


def _may_start(lexicon: Lexicon, first: Node) -> bool:
    """A quick test that nearly every pair of words fails."""
    second, follows = first.next, lexicon.follows(first.word)
    if second.word in follows:
        return True
    for lemma, _ in second.cohort.spellings:
        if lemma in follows:
            return True
    for lemma, _ in first.cohort.spellings:
        if second.word in lexicon.follows(lemma):
            return True
    return False


def mark_beginnings(lexicon: Lexicon, nodes: Iterable[Node]) -> None:
    """Mark the words that may begin an entry with the next one, so that rules need try only those."""
    for node in nodes:
        if _may_start(lexicon, node):
            node.give((MAY_BEGIN_ENTRY,))


def multiwords(lexicon: Lexicon, first: Node) -> list[tuple[Node, Cohort]]:
    """The last node and the readings of each entry that starts at `first`, longest first."""
    if not (first.chain and MAY_BEGIN_ENTRY in first.features):
        return []
    found = []
    paths = _inflections(first)
    node = first.next
    while node.exists and (paths := [path for path in paths if lexicon.follows(path[0])]):
        gap = "" if "glued" in node.features else " "
        readings: list[Reading] = []
        longer = []
        for key, inflected in paths:
            for word, last in [(node.word, None)] if inflected else _inflections(node):
                if word not in lexicon.follows(key):
                    continue
                whole, form = key + gap + word, inflected or last
                if form is None:
                    readings += lexicon.readings(whole)
                else:
                    readings += [r.inflected(form.form) for r in lexicon.lemmas(whole) if r.pos == form.pos]
                if last is None:
                    longer.append((whole, inflected))
        if readings:
            found.append((node, Cohort(by_rank(readings))))
        paths, node = longer, node.next
    return found[::-1]
