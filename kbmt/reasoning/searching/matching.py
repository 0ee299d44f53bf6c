"""Going through documents with a query, for a row at each match."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice, product
from math import prod

from kbmt.analysis.analyzer import Names
from kbmt.analysis.result import Analysis
from kbmt.base.characters import clean, fold
from kbmt.base.errors import KbmtError, Position
from kbmt.base.source import Place
from kbmt.documents.document import Document, document_of
from kbmt.engine.language.sexpr import mistake
from kbmt.reasoning.logic import Logic
from kbmt.reasoning.parts import Link, Part, parts_of
from kbmt.reasoning.searching.phrases import span_of
from kbmt.reasoning.searching.pronouns import Pronouns, Referent
from kbmt.reasoning.searching.query import Found, Query, Referents
from kbmt.reasoning.searching.slots import SLOT, Wanted, read_slots
from kbmt.reasoning.searching.standing import denies_its_list, standing_of
from kbmt.reasoning.story import Reasoner
from kbmt.reasoning.texts import Sentence
from kbmt.unl import uw as uws
from kbmt.unl.graph import Graph

_OTHERS = 5  # analyses of a query that are tried if the best is partial
MAX_ROWS = 1000  # from one sentence


@dataclass(frozen=True)
class Slot:
    """A whole phrase, with its offsets in the file unless it is only understood. `pronoun` is what stood for it."""

    text: str
    uw: str
    start: int | None
    end: int | None
    pronoun: str | None = None


@dataclass
class Match:
    """`words` pairs each word of the query with the one that it matched, both as English headwords.

    A slot is None where the sentence leaves it unsaid. `confidence` is the chance that all the links that were matched hold.
    """

    text: str
    position: Position
    words: list[tuple[str, str]]
    graph: Graph = field(repr=False)
    slots: dict[str, Slot | None] = field(default_factory=dict)
    denied: bool = False
    modality: list[str] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)
    confidence: float | None = None

    @property
    def place(self) -> Place | None:
        return self.graph.place

    def __str__(self) -> str:
        return self.text

    def _row(self) -> str:
        """As the example of a stored query states it."""
        cells = [f"{name}={slot.text}" for name, slot in self.slots.items() if slot] or [self.text]
        return "; ".join([*cells, *(["denied"] if self.denied else []), *self.modality, *self.conditions])


def _slot(referent: Referent, whole: bool = False, pronoun: str | None = None, led: bool = False) -> Slot:
    sentence, part = referent
    if not (sentence.analysis and (span := span_of(sentence, part, whole, led))):
        return Slot(uws.headword(part.uw), part.uw, None, None, pronoun)
    return Slot(sentence.text[span[0] : span[1]], part.uw, *sentence.analysis._excerpt.offsets(*span), pronoun)


def _fillers(query: Query, slot: Wanted, at: Referent, referents: Referents) -> list[Slot]:
    """A preposition such as "below" is kept, unless the query has it too."""
    asked = next((part.attributes for part, one in query.slots.items() if one is slot), frozenset())
    own = _slot(at, whole=bool(slot.labels), led=bool(at.part.attributes & query.shades - asked))
    meant = [one for one in referents.get(at.part, ()) if query.is_a(one.part, slot.kind)]
    return [_slot(one, pronoun=own.text) for one in meant] or [own]


def _are_paired(matched: list[Part], anchor: Part, logic: Logic) -> bool:
    """After "respectively", the first of one list goes only with the first of another."""
    near = (link.part for part in (anchor, *matched) for one in part.members()[0] for link in one.out)
    lists = [(members.index(part), len(members)) for part in matched if (members := part.members()[0])[1:]]
    return not any(part.word in logic.table("pairing") for part in near) or len(set(lists)) == len(
        {n for _, n in lists}
    )


def _only_describes(verb: Part) -> bool:
    """A participle before its noun, as in "the cleaning port", tells of no event."""
    is_bare = verb.concept.category == "verb" and not verb.into and len(verb.out) == 1
    return is_bare and verb.order < (noun := verb.out[0].part).order and len(noun.into) > 1


def _rows(
    query: Query, sentence: Sentence, found: Found, used: tuple[Link, ...], referents: Referents
) -> Iterator[Match]:
    anchor, matched = found[query.entry], [part for part in found.values() if part]
    assert anchor
    if (query.wanted and _only_describes(anchor)) or not _are_paired(matched, anchor, query.logic):
        return
    parts = {slot.name: [part] if (part := found[wanted]) else [] for wanted, slot in query.slots.items()}
    for slot in (slot for slot in query.wanted if slot.labels):
        links = [link for link in anchor.out if link.label in slot.labels and link.part not in matched]
        parts[slot.name] = [
            k.part.members()[0][0]
            for k in links
            if query.is_a(k.part, slot.kind) and not query.logic.is_idle(k.part.word)
        ]
    columns: list[list[Slot | None]] = [
        [one for part in parts[slot.name] for one in _fillers(query, slot, Referent(sentence, part), referents)]
        or [None]
        for slot in query.wanted
    ]
    standing, chances = standing_of(anchor, matched, query.logic), [link.confidence for link in used]
    filled = [part for found in parts.values() for part in found]
    rates = [part for part in matched if part not in filled and any(one not in matched for one in part.below("per"))]
    for fillers in product(*columns):
        yield Match(
            sentence.text,
            sentence.position,
            [(uws.headword(one.uw), uws.headword(other.uw)) for one, other in found.items() if other],
            sentence.graph,
            {slot.name: filler for slot, filler in zip(query.wanted, fillers, strict=True)},
            standing.denied,
            standing.modality,
            [_slot(Referent(sentence, part), whole=True).text for part in (*standing.conditions, *rates)],
            None if None in chances else round(prod(filter(None, chances)) if all(chances) else 0, 2),
        )


def _in_any_sense(query: Query, analysis: Analysis) -> Query:
    """A slot cannot choose among the senses of a verb, which in another language have different English words."""
    lexicon, nodes = analysis._sentence.lexicon, {number: node for node, number in analysis._ids.items()}
    for part in (part for part in query.order if part.concept.category == "verb" and part.id in nodes):
        readings = [r for lemma in nodes[part.id].values("lemma") for r in lexicon.lemmas(lemma) if r.pos == "verb"]
        words = {fold(uws.headword(sense.uw)) for reading in readings for sense in reading.senses}
        part.concept = replace(part.concept, words=part.concept.words | words)
    return query


class Search:
    """`query` is a sentence or a phrase in the language `lang`, or the name of a stored query."""

    def __init__(self, reasoner: Reasoner, query: str, lang: str | None) -> None:
        self._reasoner, self._queries = reasoner, list[Query]()
        stored = reasoner.logic.book.queries.get(query.strip())
        for wording in stored.wordings if stored else ():
            try:
                self._queries.append(self._read(wording.text, None))
            except KbmtError as error:
                raise error if error.position else mistake(error.message, wording) from None
        self._queries = self._queries or [self._read(query, lang)]
        self.slots = list(dict.fromkeys(slot.name for one in self._queries for slot in one.wanted))

    def _is_preposition(self, lang: str | None, word: str) -> bool:
        texts = self._reasoner.texts
        lexicons = (texts.analyzer(language)._lexicon for language in texts.languages(lang))
        return any(reading.pos == "prep" for lexicon in lexicons for reading in lexicon.readings(fold(word)))

    def _read(self, query: str, lang: str | None) -> Query:
        texts, logic = self._reasoner.texts, self._reasoner.logic
        if SLOT.search(query := clean(query)):
            excerpt, slots = read_slots(" ".join(query.split()), logic, partial(self._is_preposition, lang))
            best = texts.best(excerpt, texts.languages(lang))
            whole = (one for one in ([best] if best.complete else best.alternatives(_OTHERS)) if one.complete)
            return _in_any_sense(Query((best := next(whole, best)).graph, logic, slots), best)
        sentences = list(texts.sentences(document_of(query), lang))
        if len(sentences) != 1:
            raise KbmtError(f"a query is one sentence or phrase, and this is {len(sentences)}")
        return Query(sentences[0].graph, logic)

    def _matches(self, sentence: Sentence, parts: list[Part], referents: Referents) -> Iterator[Match]:
        seen = set()
        for query in self._queries:
            for found, used in query.ways(parts, referents):
                for match in _rows(query, sentence, found, used, referents):
                    match.slots = dict.fromkeys(self.slots) | match.slots
                    if (key := (found[query.entry], *match.slots.values())) not in seen:
                        seen.add(key)
                        yield match

    def over(
        self, documents: Iterable[Document], lang: str | None = None, subject: Names | None = None
    ) -> Iterator[Match]:
        """A query with no slot matches a sentence once at most."""
        logic = self._reasoner.logic
        for document in documents:
            pronouns, lead_in = Pronouns(logic), None
            for sentence in self._reasoner.texts.sentences(document, lang, subject, rating=True):
                parts = parts_of(sentence.graph, logic)[1]
                excerpt = sentence.analysis._excerpt if sentence.analysis else None
                if not (excerpt and excerpt.is_item):
                    lead_in = None
                matches = self._matches(sentence, parts, pronouns.read(sentence, parts))
                for match in islice(matches, MAX_ROWS if self.slots else 1):
                    if lead_in:  # what stands before a list holds for each item
                        match.denied |= bool(excerpt and excerpt.opens) and denies_its_list(lead_in, logic)
                        match.conditions = [lead_in.text, *match.conditions]
                    yield match
                lead_in = lead_in or (sentence if sentence.text.endswith(":") else None)
