"""The graph of a query, and each way in which the graph of a sentence contains it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from kbmt.base.errors import KbmtError
from kbmt.reasoning.logic import EXCLUDED, Logic
from kbmt.reasoning.parts import JOINERS, Link, Part, parts_of
from kbmt.reasoning.searching.pronouns import Referent
from kbmt.reasoning.searching.slots import Wanted
from kbmt.reasoning.statements import SUBJECT, Concept
from kbmt.unl import uw as uws
from kbmt.unl.graph import Graph

MAX_QUERY = 40  # concepts
MAX_TRIES = 100_000  # for one sentence; only a long list of like things comes near it
_WILD = ("some", "any", "which")
_OF_A_PORTION = ("mod", "cnt")
_BEFORE_A_NOUN = ("mod", "qua", "nam")

Found = dict[Part, Part | None]  # for each part of the query, that of the sentence
Referents = dict[Part, list[Referent]]


def arcs(part: Part, outward: bool) -> Iterator[tuple[Link, Part]]:
    """Each link with what it leads to. A link to a list is one to each of its members."""
    if outward:
        return ((link, member) for link in part.out if link.label not in JOINERS for member in link.part.members()[0])
    return ((link, link.part) for member in part.members()[0] for link in member.into if link.label not in JOINERS)


def _bounds(number: Part) -> set[str]:
    """What makes it no exact number."""
    return {*number.attributes, *(link.part.word for link in number.out if link.label in ("man", "fmt"))}


class Query:
    def __init__(self, graph: Graph, logic: Logic, slots: Sequence[Wanted] = ()) -> None:
        entry, parts = parts_of(graph, logic)
        if not (entry and graph.complete):
            raise KbmtError(f"the query is not understood, as {graph.incomplete or 'it has no words'}")
        if len(parts) > MAX_QUERY:
            raise KbmtError(f"a query may have at most {MAX_QUERY} concepts")
        understood = {node.id for node in graph.nodes if node.span is None} if slots else set()
        for part in parts:  # "replace ?part" asks for any replacing, and not only for orders to you
            part.out = [link for link in part.out if link.part.id not in understood]
        self.logic, self.entry, self.order = logic, entry, [entry]  # each part is linked to one before it
        for part in self.order:
            self.order += dict.fromkeys(k.part for k in (*part.out, *part.into) if k.part not in self.order)
        self.shades = frozenset(logic.table("shades"))
        self.asked = {"not", *logic.table("modals"), *self.shades}
        self.wanted, self.slots = list(slots), dict[Part, Wanted]()
        for slot in (slot for slot in self.wanted if not slot.labels):
            if not (own := [part for part in self.order if part.word == f"?{slot.name}".lower()]):
                raise KbmtError(f"the query is not understood, as ?{slot.name} has no place of its own in it")
            self.slots[own[0]] = slot

    def wildcard(self, part: Part) -> tuple[str, ...] | None:
        row = self.logic.table("stand-ins").get(part.word)
        return row if row and row[0] in _WILD and not part.is_name else None

    def _kind_of(self, part: Part) -> Concept | None:
        return self.logic.meanings.of_name(uws.headword(part.uw))[0] if part.is_name else part.concept

    def is_a(self, part: Part, kind: Concept | None) -> bool:
        if kind is None:
            return True
        how, sort, *_ = self.logic.table("stand-ins").get(part.word, ("", ""))
        if how == "speaker" or sort in ("male", "female", "being"):
            own: Concept | None = self.logic.first("human")
        else:
            own = self._kind_of(part) if part.number is None else self.logic.first("numbers")
        if own is not None and kind.accepts(own):
            return True
        if any(one.number is not None and self.is_a(one, kind) for one in part.below("qua")):
            return True
        contents = [link.part for link in part.out if link.feature and link.label in _OF_A_PORTION]
        is_portion = bool(contents) and self.logic.kind("portions").accepts(part.concept)
        return is_portion and any(kind.accepts(one.concept) for one in contents)

    def fits(self, wanted: Part, part: Part) -> bool:
        lacking = wanted.attributes & self.asked - part.attributes
        lacking -= self.shades if wanted in self.slots else frozenset()  # its link answers for those
        if lacking and not (lacking == {"not"} and any(k.part.word in self.logic.table("denials") for k in part.out)):
            return False
        if wanted in self.slots:
            return self.is_a(part, self.slots[wanted].kind)
        kind = self._kind_of(part)
        if row := self.wildcard(wanted):
            own = self.logic.table("stand-ins").get(part.word, ("", ""))
            sort = "thing" if own[1] == "thing" else "human" if own[0] else self.logic.sort_of(kind) if kind else ""
            return own[0] != "no" and sort not in EXCLUDED.get(row[1], ())
        if wanted.number is not None and self.wanted and _bounds(wanted) != _bounds(part):
            return False
        if wanted.is_name or wanted.number is not None:
            return wanted.word == part.word
        return kind is not None and wanted.concept.accepts(kind)

    def _agrees(self, asked: Link, ends: tuple[Part, Part], link: Link, own: tuple[Part, Part]) -> bool:
        """A slot has no sense to choose its relation by, so its preposition or its place in the clause will do."""
        (head, depender), (own_head, own_depender) = ends, own
        if depender not in self.slots:
            return asked.label == link.label
        if asked.feature and asked.feature == link.feature:
            return True
        if asked.label == link.label:
            return depender.attributes & self.shades <= own_depender.attributes
        if {asked.label, link.label} == {"obj", "gol"} and not (asked.feature or link.feature):  # of "notifies"
            return len(head.below("obj", "gol")) == 1 and not own_head.below(asked.label)
        if {asked.label, link.label} == {SUBJECT, "obj"}:  # the one argument of "leaks"
            alone = len(head.below(SUBJECT, "obj")) == len(own_head.below(SUBJECT, "obj")) == 1
            return alone and "topic" not in depender.attributes | own_depender.attributes
        return asked.label in _BEFORE_A_NOUN and link.label in _BEFORE_A_NOUN and not (asked.feature or link.feature)

    def _near(self, wanted: Part, asked: Link, outward: bool, known: Part | None) -> dict[Part, Link | None]:
        """What the link of the query may lead to from a part of the sentence, each with the link that leads there."""
        if known is None:
            return {}
        if asked.label in JOINERS:
            return {member: None for member in known.members()[0] if member is not known}
        ends = (asked.part, wanted) if outward else (wanted, asked.part)
        return {
            part: link
            for link, part in arcs(known, outward)
            if self._agrees(asked, ends, link, (known, part) if outward else (part, known))
        }

    def _may_be_unsaid(self, wanted: Part, found: Found) -> bool:
        """A passive may leave out its agent, who is still someone. For a slot, so may a verb with no tense."""
        if not (self.wildcard(wanted) or wanted in self.slots) or wanted.out or not wanted.into:
            return False
        for link in wanted.into:
            if link.label != SUBJECT or not (head := found.get(link.part)) or head.below(SUBJECT):
                return False
            objects = head.below("obj", "gol")
            is_passive = any("topic" in one.attributes for part in objects for one in part.members()[0])
            follows = any(part.order > head.order for part in objects)
            if not ((is_passive or follows) and link.part.below("obj", "gol") if wanted in self.slots else is_passive):
                return False
        return True

    def _extend(
        self, found: Found, used: tuple[Link, ...], parts: list[Part], referents: Referents, tries: Iterator[int]
    ) -> Iterator[tuple[Found, tuple[Link, ...]]]:
        if len(found) == len(self.order):
            yield found, used
            return
        wanted = self.order[len(found)]
        ways = [
            self._near(wanted, link, outward, found[link.part])
            for links, outward in ((wanted.into, True), (wanted.out, False))
            for link in links
            if link.part in found
        ]
        for part in (part for part in (ways[0] if ways else parts) if all(part in way for way in ways)):
            meant = [part, *(referent.part for referent in referents.get(part, ()))]
            if (
                next(tries, None) is not None
                and part not in found.values()
                and any(self.fits(wanted, m) for m in meant)
            ):
                links = tuple(link for way in ways if (link := way[part]))
                yield from self._extend(found | {wanted: part}, used + links, parts, referents, tries)
        if self._may_be_unsaid(wanted, found):
            yield from self._extend(found | {wanted: None}, used, parts, referents, tries)

    def ways(self, parts: list[Part], referents: Referents) -> Iterator[tuple[Found, tuple[Link, ...]]]:
        """Each with the links of the sentence that it rests on."""
        return self._extend({}, (), parts, referents, iter(range(MAX_TRIES)))
