"""Which thing a name, a definite phrase or a pronoun refers to."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from itertools import count

from kbmt.reasoning.forms import PLACES, Mention, Unusable
from kbmt.reasoning.logic import Logic
from kbmt.reasoning.memory import Memory
from kbmt.reasoning.statements import SUBJECT, Concept, Statement, Term, Thing
from kbmt.unl import uw as uws

AGENT = "agt"
RECALL = 5  # sentences that a pronoun can look back


@dataclass
class Antecedent:
    terms: list[Term]
    mention: Mention

    @property
    def traits(self) -> Thing | Mention:
        assert isinstance(self.terms[0], Thing | Mention)
        return self.terms[0]

    def fits(self, kind: str) -> bool:
        traits = self.traits
        plural = len(self.terms) > 1 or "pl" in self.mention.part.attributes or self.mention.sort == "plural"
        plural = plural or (traits.count or 0) > 1 or (traits.count is None and traits.sort == "human")
        if kind == "place":
            return self.mention.label in PLACES
        if kind == "plural":
            return plural or (isinstance(traits, Mention) and traits.sort in ("being", "human"))
        if plural or kind == "thing":
            return not plural and traits.sort not in ("human", "being")
        person = traits.sort in ("human", "being", "") or (
            isinstance(traits, Thing) and traits.named and traits.sort == "animate"
        )
        return person and traits.sex in ("", kind)


class References:
    def __init__(self, logic: Logic, told: Memory) -> None:
        self.logic, self.told = logic, told
        self.names: dict[str, Thing] = {}
        self.kinds: dict[Thing, Concept] = {}  # what the dictionary says of the names
        self.recent: deque[list[Antecedent]] = deque(maxlen=RECALL)
        self.last: dict[Term, int] = {}
        self._clock = count(1)

    def name(self, text: str, mention: Mention | None = None) -> Thing:
        if (key := text.lower()) not in self.names:
            kind, sex = self.logic.meanings.of_name(text)
            thing = self.names[key] = Thing(text, mention, self.logic.sort_of(kind) if kind else "", sex, named=True)
            if kind:
                self.kinds[thing] = kind
        return self.names[key]

    def constant(self, mention: Mention) -> Thing:
        """A name, or a pronoun that needs no antecedent or has none."""
        if mention.how == "name":
            return self.name(uws.headword(mention.part.uw), mention)
        sex = mention.sort if mention.sort in ("male", "female") else ""
        sort = "thing" if mention.sort in ("thing", "place") else "human"
        return self.names.setdefault(f" {mention.part.word}", Thing(mention.part.uw, mention, sort, sex))

    def definite(self, mention: Mention, description: list[Statement]) -> list[Term]:
        """The thing last mentioned that fits, by this very noun if there is one. A plural may gather several."""
        found = {}
        for binding, facts in self.told.solve(description, {}):
            if not (thing := binding[mention]).context:
                exact = any(getattr(fact.statement.concept, "word", "") == mention.part.concept.word for fact in facts)
                found[thing] = exact, self.last.get(thing, 0)
        plural = "pl" in mention.part.attributes or mention.count != 1
        alike = [
            thing
            for thing in found
            if (thing.count != 1) == plural
            or (thing.count is None and not plural and "pl" not in thing.mention.part.attributes)
        ]
        if plural and not alike and len(found) > 1:
            return list(found)
        return [max(alike, key=found.__getitem__)] if alike else []

    def pronoun(self, mention: Mention, current: list[Antecedent]) -> list[Term]:
        """The one thing that fits in the nearest sentence that has any."""
        kind, reflexive = mention.sort, "reflexive" in mention.part.attributes
        others = (
            [] if reflexive else [term for one in mention.beside if isinstance(one, Mention) for term in one.referent]
        )
        sentences = [
            [one for one in sentence if one.fits(kind) and not set(one.terms) & set(others)]
            for sentence in (current, *reversed(self.recent))
        ]
        nearest = next(filter(None, sentences), [])
        if kind == "thing" and mention.label not in PLACES and all(one.mention.label in PLACES for one in nearest):
            # Where someone went is seldom "it", if there is anything else to be.
            further = next(filter(None, ([a for a in s if a.mention.label not in PLACES] for s in sentences)), [])
            nearest = further + nearest if mention.label == SUBJECT or not further else further
        if kind == "thing" and any(link.written == AGENT for link in mention.part.into):
            nearest = [one for one in nearest if one.traits.sort == "animate"] or nearest
        surest = [one for one in nearest if one.traits.sex == kind] or nearest
        options = list(dict.fromkeys(tuple(one.terms) for one in surest))
        if options[1:] and kind != "place":
            names = (" and ".join(t.label if isinstance(t, Thing) else t.name for t in terms) for terms in options)
            raise Unusable(f'"{mention.part.uw}" may be {" or ".join(names)}')
        return list(options[-1]) if options else [self.constant(mention)]

    def remember(self, antecedents: list[Antecedent]) -> None:
        self.recent.append(
            [one for one in antecedents if all(isinstance(t, Thing) and not t.context for t in one.terms)]
        )
        self.last.update((term, next(self._clock)) for one in antecedents for term in one.terms)
