"""Entries of several words. The first word may be inflected (took place), or the last (post offices)."""

from __future__ import annotations

from kbmt.engine.cohort import Cohort
from kbmt.engine.sentence import Node
from kbmt.lexicon.lexicon import Lexicon
from kbmt.lexicon.reading import Reading, by_rank


def _inflections(node: Node) -> list[tuple[str, Reading | None]]:
    """The word as it stands, then the lemma of each reading that is not a base form."""
    return [(node.word, None), *[(r.lemma.lower(), r) for r in node.cohort.readings if "base" not in r.form]]


def multiwords(lexicon: Lexicon, first: Node) -> list[tuple[Node, Cohort]]:
    """The last node and the readings of each entry that starts at `first`, longest first."""
    found = []
    paths = _inflections(first) if first.chain else []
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
