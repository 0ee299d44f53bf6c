"""From a sentence's form to statements about things: each mention becomes a thing, or stays a variable."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import product

from kbmt.reasoning.forms import Form, Mention, Unusable
from kbmt.reasoning.parts import JOINERS, Part
from kbmt.reasoning.references import Antecedent, References
from kbmt.reasoning.statements import PAST, PRESENT, SUBJECT, Concept, Statement, Term, Thing, variables_of


def mentions_in(statements: Iterable[Statement]) -> list[Mention]:
    """With those that their descriptions mention in turn."""
    found = [variable for variable in variables_of(statements) if isinstance(variable, Mention)]
    for mention in found:
        found += [v for v in variables_of(mention.description) if isinstance(v, Mention) and v not in found]
    return found


def grounded(statements: Iterable[Statement]) -> list[Statement]:
    """With the referents in place of the mentions. One that refers to several things gives a statement for each."""
    found = []
    for statement in statements:
        mentions = [v for v in statement.variables if isinstance(v, Mention) and v.referent]
        found += [
            statement.under(dict(zip(mentions, terms, strict=True)))
            for terms in product(*(m.referent for m in mentions))
        ]
    return found


def is_generic(mention: Mention, form: Form, asking: bool = False) -> bool:
    """Whether an indefinite subject speaks for its whole kind: "Dogs bark", "A dog is an animal"."""
    clause = mention.clause
    if mention.how != "some" or mention.label != SUBJECT or mention.supposed or not (clause and mention.description):
        return False
    if clause.tenses != PRESENT or clause.unfinished or mention.least or not isinstance(clause.concept, Concept):
        return False
    if clause.concept.word == form.being:
        return False
    single = mention.count == 1 and "indef" in mention.part.attributes
    return mention.bare or (single and (asking or clause.concept.category == "noun" or "ability" in clause.marks))


class Grounding:
    """`open` holds the mentions that are to stay variables. `new` gathers those that bring in a thing."""

    def __init__(self, form: Form, references: References, shared: dict[Hashable, Thing], open: list[Mention]) -> None:
        self.form, self.references, self.shared, self.open = form, references, shared, open
        self.new: list[Mention] = []
        self.antecedents: list[Antecedent] = []
        self._begun: set[Mention] = set()

    def run(self, asking: bool) -> None:
        self.asking = asking
        for mention in sorted(self.form.mentions.values(), key=lambda mention: mention.part.order):
            self.resolve(mention)
            if mention.how not in ("value", "speaker") and not getattr(mention.referent[0], "stands_for", None):
                members = [self.form.mentions.get(part) for part in mention.part.members()[0]]
                self.antecedents.append(Antecedent(mention.referent, mention))
                if members[1:] and members[-1] is mention:
                    self.antecedents.append(Antecedent([t for one in members if one for t in one.referent], mention))

    def resolve(self, mention: Mention) -> None:
        if mention not in self._begun:
            self._begun.add(mention)
            mention.referent = self._referent(mention)

    def _referent(self, mention: Mention) -> list[Term]:
        if mention.how in ("name", "speaker"):
            return [self.references.constant(mention)]
        if mention.how == "pronoun":
            return self.references.pronoun(mention, self.antecedents)
        if mention.how == "value":
            key = self._key(mention.part, [mention.part])
            return [self.shared.setdefault(key, Thing(mention.part.word, mention, "value"))]
        for named in (name for one, name in self.form.namings if one is mention):
            self.resolve(named)
            self.new.append(mention)
            return named.referent
        if mention.how == "definite":
            return self._definite(mention)
        if mention in self.open:
            return [mention]
        clause = mention.clause
        exists = clause is not None and getattr(clause.concept, "word", "") == self.form.being
        if mention.denied and (mention.how != "some" or mention.label != SUBJECT or exists):
            return [self._whatever(mention)]
        return [mention] if self.asking else self._create(mention)

    def _definite(self, mention: Mention) -> list[Term]:
        for earlier in self.antecedents:  # "If a customer is late, the customer pays"
            same = earlier.mention.part.concept.word == mention.part.concept.word and not mention.description[1:]
            if same and isinstance(earlier.terms[0], Mention):
                return earlier.terms
        others = [one for one in mentions_in(mention.description) if one is not mention]
        for other in others:
            if other.how != "some":
                self.resolve(other)
        if any(isinstance(term, Mention) for other in others for term in other.referent):
            return [mention]
        found = self.references.definite(mention, grounded(mention.description))
        for other in others if found else ():  # they are no news either
            if other not in self._begun:
                binding = next(self.references.told.solve(grounded(mention.description), {mention: found[0]}))[0]
                other.referent = [binding[other]] if other in binding else []
                if other.referent:
                    self._begun.add(other)
        return found or ([mention] if self.asking else self._create(mention))

    def _create(self, mention: Mention) -> list[Term]:
        self.new.append(mention)
        sort = {"being": "human"}.get(mention.sort, mention.sort)
        thing, clause = Thing(mention.part.word, mention, sort, mention.sex, mention.count), mention.clause
        if clause and isinstance(clause.concept, Concept) and mention.how != "definite" and mention.label != SUBJECT:
            if clause.marks - {"more", "most", "less", "equal"} or clause.concept.word in self.references.logic.table(
                "intensional"
            ):
                thing.context = clause.concept, clause.marks
        return [thing]

    def _whatever(self, mention: Mention) -> Thing:
        """What "a cat" is in "Ann doesn't have a cat". The same description gives the same thing."""
        inner = mentions_in(mention.description) or [mention]
        for other in (other for other in inner if other is not mention):
            if other.how in ("some", "any"):
                self._begun.add(other)
                other.referent = [other]
            self.resolve(other)
            if other.referent == [other] and other.how not in ("some", "any"):
                raise Unusable("what it denies depends on something that it leaves open")
        conditions = tuple(
            grounded(s for one in inner if one is mention or one.referent == [one] for s in one.description)
        )
        key = (mention.excludes, mention.least, *((str(s), *s.things) for s in conditions))
        return self.shared.setdefault(
            key, Thing(f"any {mention.part.word}" if conditions else "any", mention, stands_for=(mention, conditions))
        )

    def _key(self, part: Part, trail: list[Part]) -> Hashable:
        """What a time, a manner or a clause says. A subject that it shares with the clause above is left out."""
        mention = self.form.mentions.get(part)
        if mention and mention.how in ("name", "speaker", "pronoun"):
            self.resolve(mention)
            return tuple(t if isinstance(t, Thing) else "" for t in mention.referent)
        below = [
            (link.label, self._key(link.part, [*trail, link.part]))
            for link in (*part.out, *(k for k in part.into if k.label in JOINERS and self.is_list(part, trail)))
            if link.part not in trail and (link.label not in JOINERS or self.is_list(part, trail))
            if not (link.part in self.form.mentions and self.form.mentions[link.part].clause)
        ]
        kept = (
            self.references.logic.table("modals").keys()
            | {"not", *PAST}
            | (self.references.logic.table("shades").keys() if trail[1:] else set())
        )
        return part.word, frozenset(part.attributes & kept), frozenset(below)

    def is_list(self, part: Part, trail: list[Part]) -> bool:
        """Whether the members of the part's list are one value, and not a value each."""
        return bool(trail[1:]) or not any(one in self.form.mentions for one in part.members()[0] if one is not part)

    def descriptions(self, mentions: Iterable[Mention]) -> list[Statement]:
        return grounded(statement for mention in mentions for statement in mention.description)

    def variables(self, statements: list[Statement]) -> list[Mention]:
        """The mentions that stay variables in the statements, and in the descriptions of those."""
        found = [v for v in variables_of(grounded(statements)) if isinstance(v, Mention)]
        for mention in found:
            found += [
                v for v in variables_of(self.descriptions([mention])) if isinstance(v, Mention) and v not in found
            ]
        return found
