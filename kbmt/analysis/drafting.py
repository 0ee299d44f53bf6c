"""A first glossary from documents: their unknown words and recurring terms, as dictionary entries."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from kbmt.analysis.analyzer import Analyzer, Names
from kbmt.analysis.result import Analysis
from kbmt.base.characters import fold
from kbmt.documents.document import Document
from kbmt.engine.structure.marks import VERBATIM
from kbmt.engine.structure.sentence import Node
from kbmt.lexicon.entry import OWN_TERM, Entry
from kbmt.lexicon.lines import format_entry
from kbmt.lexicon.reading import Reading
from kbmt.unl import uw as uws

MAX_KEPT = 100_000  # candidates; past that, those that have been met only once are forgotten
_LONGEST, _QUOTED = 5, 70  # words of a term; characters of the sentence that shows it
_EVERYDAY = 10  # times in WordNet's corpus, from which an adjective such as "new" makes no term
_PARTS = ("mod", "cnt", "pof", "pos")


@dataclass
class _Candidate:
    category: str
    above: str  # the word for what it is a kind of, if its last word says
    is_term: bool
    shown: str
    spellings: Counter[str] = field(default_factory=Counter)


def _reading(node: Node) -> Reading | None:
    return (
        node.cohort.readings[0] if node.cohort.readings and not node.inner and VERBATIM not in node.features else None
    )


def _is_common_noun(node: Node) -> bool:
    return (reading := _reading(node)) is not None and reading.pos == "noun" and "proper" not in reading.tags


def _spelled(node: Node, is_first: bool) -> str:
    """Its lemma, with the capitals of the text unless they only open the sentence."""
    lemma = node.cohort.readings[0].lemma
    stem = node.text[: len(lemma)] if fold(node.text).startswith(fold(lemma)) else lemma
    return stem.lower() if is_first and stem[1:].islower() else stem


def _narrows(node: Node) -> bool:
    """It tells which kind is meant, and picks out no one thing."""
    if (
        not (reading := _reading(node))
        or node.features & {"def", "indef"}
        or not node.text[:1].isalpha()
        or node.case("qua")
    ):
        return False
    return reading.pos == "noun" or (reading.pos in ("adj", "verb") and reading.frequency < _EVERYDAY)


def _term(text: str, head: Node) -> str:
    """The noun with the words next to it that narrow it. On its right, a small word may stand between."""
    start, end, nodes = head.start, head.end, [head]
    for node in nodes:
        nodes += [c.depender for c in node.cases if c.label in _PARTS and c.depender.up is c and _narrows(c.depender)]
    for node in sorted(nodes[1:], key=lambda node: abs(node.start - head.start)):
        gap = text[node.end : start] if node.start < start else text[end : node.start]
        is_small = node.start > start and gap.strip().isalpha() and len(gap.split()) == 1
        if gap.isspace() or is_small:
            start, end = min(start, node.start), max(end, node.end)
    before = text[start : head.start]
    term = (before.lower() if not start else before) + _spelled(head, not head.start) + text[head.end : end]
    return term if (start, end) != (head.start, head.end) and len(term.split()) <= _LONGEST else ""


def _candidates(analysis: Analysis) -> Iterator[tuple[str, str, str, bool]]:
    """Each as its spelling, its category, what it is a kind of, and whether it is a term of known words."""
    for node in analysis._ids:
        if not (reading := _reading(node)):
            continue
        is_unknown = "unknown" in reading.tags
        if is_unknown and any(map(str.isalpha, node.text)):
            is_name = "proper" in reading.tags
            yield (
                node.text if is_name else _spelled(node, not node.start),
                "name" if is_name else reading.pos,
                "",
                False,
            )
        modifies = node.up is not None and node.up.label == "mod" and _is_common_noun(node.head) and _narrows(node)
        if _is_common_noun(node) and not modifies and (term := _term(analysis.text, node)):
            is_sure = not is_unknown and (OWN_TERM in reading.tags or reading.senses[0].name)
            yield term, "noun", uws.headword(node.concept) if is_sure else "", True


def _entry(candidate: _Candidate) -> Entry:
    spellings, is_name = candidate.spellings, candidate.category == "name"
    headword = min(spellings, key=lambda spelling: (not (is_name or spelling.islower()), -spellings[spelling]))
    features = (("pos", "noun"), ("subcat", "proper")) if is_name else (("pos", candidate.category),)
    uw = f"{uws.for_text(headword)}(icl>{candidate.above})" if candidate.above else ""
    return Entry(headword, uw=uw, features=features, gloss=f"{spellings.total()}× {candidate.shown}")


def drafted(analyzer: Analyzer, documents: Iterable[Document], subject: Names | None = None) -> str:
    """The most frequent first. A term must occur twice."""
    found: dict[tuple[str, str], _Candidate] = {}
    for analysis in (one for document in documents for one in analyzer._analyses(document, subject)):
        excerpt = analysis._excerpt
        place = f"{excerpt.place.path}:{excerpt.place.line}: " if excerpt.place and excerpt.place.path else ""
        shown = place + (excerpt.text if len(excerpt.text) <= _QUOTED else excerpt.text[:_QUOTED].rstrip() + "…")
        for spelling, category, above, is_term in _candidates(analysis):
            candidate = found.setdefault((fold(spelling), category), _Candidate(category, above, is_term, shown))
            candidate.spellings[spelling] += 1
        if len(found) > MAX_KEPT:
            found = {key: one for key, one in found.items() if one.spellings.total() > 1}
    known = analyzer._lexicon.lemmas
    kept = [one for (key, _), one in found.items() if not one.is_term or (one.spellings.total() > 1 and not known(key))]
    return "".join(format_entry(_entry(one)) + "\n" for one in sorted(kept, key=lambda one: -one.spellings.total()))
