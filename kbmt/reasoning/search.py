"""Finding the sentences whose graphs contain a query's graph."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from kbmt.base.errors import KbmtError, Position
from kbmt.base.source import Source, source_of
from kbmt.reasoning.logic import EXCLUDED, Logic
from kbmt.reasoning.parts import JOINERS, Part, parts_of
from kbmt.reasoning.statements import SUBJECT
from kbmt.reasoning.story import Reasoner
from kbmt.reasoning.texts import Sentence
from kbmt.unl import uw as uws
from kbmt.unl.graph import Graph

MAX_QUERY = 40  # concepts
MAX_TRIES = 100_000  # for one sentence; only a long list of like things comes near it
_WILD = ("some", "any", "which")


@dataclass
class Match:
    """`words` pairs each word of the query with the one that it matched, both as English headwords."""

    text: str
    position: Position
    words: list[tuple[str, str]]
    graph: Graph = field(repr=False)

    def __str__(self) -> str:
        return self.text


class Query:
    def __init__(self, graph: Graph, logic: Logic) -> None:
        entry, parts = parts_of(graph, logic)
        if not (entry and graph.complete):
            raise KbmtError(f"the query is not understood, as {graph.incomplete or 'it has no words'}")
        if len(parts) > MAX_QUERY:
            raise KbmtError(f"a query may have at most {MAX_QUERY} concepts")
        self.logic, self.order = logic, [entry]  # each part is linked to one before it
        for part in self.order:
            self.order += dict.fromkeys(k.part for k in (*part.out, *part.into) if k.part not in self.order)
        self.asked = {"not", *logic.table("modals"), *logic.table("shades")}

    def wildcard(self, part: Part) -> tuple[str, ...] | None:
        row = self.logic.table("stand-ins").get(part.word)
        return row if row and row[0] in _WILD and not part.is_name else None

    def fits(self, wanted: Part, part: Part) -> bool:
        lacking = wanted.attributes & self.asked - part.attributes
        if lacking and not (lacking == {"not"} and any(k.part.word in self.logic.table("denials") for k in part.out)):
            return False
        kind = self.logic.meanings.of_name(uws.headword(part.uw))[0] if part.is_name else part.concept
        if row := self.wildcard(wanted):
            own = self.logic.table("stand-ins").get(part.word, ("", ""))
            sort = "thing" if own[1] == "thing" else "human" if own[0] else self.logic.sort_of(kind) if kind else ""
            return own[0] != "no" and sort not in EXCLUDED.get(row[1], ())
        if wanted.is_name or wanted.number is not None:
            return wanted.word == part.word
        return kind is not None and wanted.concept.accepts(kind)

    def _extend(
        self, found: dict[Part, Part | None], parts: list[Part], tries: Iterator[int]
    ) -> dict[Part, Part | None] | None:
        if len(found) == len(self.order):
            return found
        wanted = self.order[len(found)]
        candidates: Iterable[Part] = parts
        for links, outward in ((wanted.into, True), (wanted.out, False)):
            for link in (link for link in links if link.part in found):
                near = _linked(found[link.part], link.label, outward)
                candidates = [part for part in (near if candidates is parts else candidates) if part in near]
        for part in candidates:
            if next(tries, None) is not None and part not in found.values() and self.fits(wanted, part):
                if whole := self._extend(found | {wanted: part}, parts, tries):
                    return whole
        # A passive may leave out its agent, who is still someone.
        heads = [found.get(link.part) for link in wanted.into]
        if self.wildcard(wanted) and not wanted.out and heads and all(link.label == SUBJECT for link in wanted.into):
            if all(
                h and not h.below(SUBJECT) and any("topic" in p.attributes for p in h.below("obj", "gol"))
                for h in heads
            ):
                return self._extend(found | {wanted: None}, parts, tries)
        return None

    def match(self, sentence: Sentence) -> Match | None:
        parts = parts_of(sentence.graph, self.logic)[1]
        found = self._extend({}, parts, iter(range(MAX_TRIES)))
        words = [(uws.headword(a.uw), uws.headword(b.uw)) for a, b in (found or {}).items() if b]
        return Match(sentence.text, sentence.position, words, sentence.graph) if found else None


def _linked(part: Part | None, label: str, outward: bool) -> list[Part]:
    """What a relation leads to. A relation to a list is one to each of its members."""
    if part is None:
        return []
    if label in JOINERS:
        return [member for member in part.members()[0] if member is not part]
    if outward:
        return [member for link in part.out if link.label == label for member in link.part.members()[0]]
    return [link.part for member in part.members()[0] for link in member.into if link.label == label]


def matches_in(
    reasoner: Reasoner, texts: Iterable[Source], query: str, lang: str | None, source: str | None
) -> Iterator[Match]:
    """`lang` is the language of the query, and `source` that of the texts."""
    sentences = list(reasoner.texts.sentences(source_of(query), lang))
    if len(sentences) != 1:
        raise KbmtError(f"a query is one sentence or phrase, and this is {len(sentences)}")
    wanted = Query(sentences[0].graph, reasoner.logic)
    return filter(
        None, (wanted.match(sentence) for text in texts for sentence in reasoner.texts.sentences(text, source))
    )
