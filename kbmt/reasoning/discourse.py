"""Reading a text, sentence by sentence, into a timeline of facts and rules."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace

from kbmt.reasoning.clauses import forms_of
from kbmt.reasoning.forms import Form, Mention, Unusable
from kbmt.reasoning.grounding import Grounding, grounded, is_generic
from kbmt.reasoning.logic import Logic
from kbmt.reasoning.memory import Fact, Memory, Support
from kbmt.reasoning.parts import parts_of
from kbmt.reasoning.references import References
from kbmt.reasoning.rules import MAX_PREMISES, Rule
from kbmt.reasoning.statements import ALWAYS, PRESENT, SUBJECT, Concept, Role, Statement, Thing, variables_of
from kbmt.reasoning.texts import Sentence


@dataclass
class Told:
    statement: Statement
    support: Support


class Discourse:
    def __init__(self, logic: Logic) -> None:
        self.logic = logic
        self.sentences: list[Sentence] = []
        self.shared: dict[Hashable, Thing] = {}  # times, manners and the like, by what they say
        self._timeline: list[Told | Rule] = []
        self._told = Memory()
        self._merged: dict[Thing, Thing] = {}
        self.references = References(logic, self._told)

    def read(self, sentence: Sentence) -> None:
        """Raises Unusable, and then has learnt nothing."""
        if not sentence.graph.complete:
            raise Unusable(sentence.graph.incomplete)
        if sentence.quoted:
            raise Unusable("it is part of a quotation")
        entry, parts = parts_of(sentence.graph, self.logic)
        if not entry or any(not one.attributes.isdisjoint(self.logic.table("moods")) for one in entry.members()[0]):
            return
        try:
            readings = [self._ground(form) for form in forms_of(entry, parts, self.logic, asking=False)]
            items = [item for grounding in readings for item in self._items(grounding, sentence)]
        except Unusable:
            self.references.recent.clear()  # a pronoun after it may well mean something in it
            raise
        for thing in (term for mention in readings[0].new for term in mention.referent if isinstance(term, Thing)):
            thing.sentence = len(self.sentences)
        self.sentences.append(sentence)
        self._identify(readings[0].form)
        self.references.remember(readings[0].antecedents)
        for item in items:
            self._timeline.append(item)
            if isinstance(item, Told):
                self._note(item)

    def _ground(self, form: Form) -> Grounding:
        mentions = list(form.mentions.values())
        general = [
            m
            for m in mentions
            if m.how == "every" or is_generic(m, form) or (m.how == "any" and not m.denied)
            or (m.how == "no" and m.label == SUBJECT and m.description)
        ]  # fmt: skip
        if any(m.how in ("which", "count") or (m.how == "most" and not m.supposed) for m in mentions):
            raise Unusable("it does not say which ones it means")
        ruling = general + (
            [m for m in mentions if not m.denied and m.how in ("some", "any")] if general or form.conditions else []
        )
        grounding = Grounding(form, self.references, self.shared, ruling)
        grounding.run(asking=False)
        form.general = general
        return grounding

    def _items(self, grounding: Grounding, sentence: Sentence) -> list[Told | Rule]:
        form, support = grounding.form, Support(sentence=len(self.sentences))
        named = [mention for mention in form.mentions.values() if mention.how in ("name", "speaker", "pronoun")]
        stated = grounding.descriptions([*grounding.new, *named]) + grounded(form.granted)
        main = grounded(form.statements)
        facts = [s for s in (stated if form.conditions else (*stated, *main)) if not s.variables]
        items: list[Told | Rule] = [Told(fact, support) for fact in facts]
        conclusions = [s for s in main if s.variables or form.conditions]
        if not conclusions:
            return items
        given = grounding.variables([*form.conditions, *(s for m in form.general for s in m.description)])
        given += [mention for mention in form.general if mention not in given]
        premises = grounded(form.conditions) + grounding.descriptions(given)
        premises += [self.somebody(m) for m in given if m not in variables_of(premises) and m.sort == "being"]
        invented = [mention for mention in grounding.variables(form.statements) if mention not in given]
        if not 0 < len(premises) <= MAX_PREMISES or not set(given) <= set(variables_of(premises)):
            raise Unusable("it is too general" if len(premises) <= MAX_PREMISES else "it has too many conditions")
        conclusions = grounding.descriptions(invented) + conclusions
        premises, conclusions = ([_timeless(s) for s in part] for part in (premises, conclusions))
        rule = Rule(sentence.text, sentence.position, premises, conclusions, sentence=len(self.sentences))
        items.append(rule)
        strict = all(mention.how != "some" for mention in form.general)  # "Birds fly" allows for exceptions
        if (
            strict
            and len(premises) == len(conclusions) == 1
            and set(premises[0].variables) <= set(conclusions[0].variables)
        ):
            items.append(
                replace(
                    rule,
                    premises=[conclusions[0].opposite],
                    conclusions=[premises[0].opposite],
                    reason="read backwards",
                )
            )
        return items

    def somebody(self, mention: Mention) -> Statement:
        return Statement(self.logic.first("human"), (Role(SUBJECT, mention),))

    def _note(self, told: Told) -> None:
        statement, thing = told.statement, told.statement.filler(SUBJECT)
        if statement.negated or statement in self._told.facts:
            return
        self._told.add(Fact(statement, told.support))
        concept = statement.concept
        if (
            isinstance(thing, Thing)
            and isinstance(concept, Concept)
            and concept.category == "noun"
            and not statement.marks
        ):
            sort, kind = self.logic.sort_of(concept), self.references.kinds.get(thing)
            if sort == "animate" or not thing.sort or (sort == "human" and thing.sort != "animate"):
                thing.sort = sort
            thing.sex = self.logic.sex_of(concept) or thing.sex
            if kind and self.logic.sort_of(kind) != thing.sort:  # the text knows better
                del self.references.kinds[thing]

    def _identify(self, form: Form) -> None:
        """After "The driver is tall", "Bob is the driver" says that two things are one."""
        for mention, description in form.identities:
            subject = mention.referent[0]
            if isinstance(subject, Thing) and subject.named and not mention.referent[1:]:
                hole = Mention("", part=mention.part)
                found = [
                    b[hole] for b, _ in self._told.solve(grounded(s.under({mention: hole}) for s in description), {})
                ]
                for thing in [t for t in found if not t.named and t.count == 1 and not t.context][-1:]:
                    self._merged[thing] = subject
                    for fact in self._told.about(thing):
                        self._told.remove(fact)
                        self._note(Told(fact.statement.under(self._merged), fact.proof))
        for mention in (m for m in form.mentions.values() if m.how == "pronoun" and m.sort in ("male", "female")):
            if isinstance(thing := mention.referent[0], Thing):
                thing.sex = mention.sort

    def timeline(self) -> list[Told | Rule]:
        """What the dictionary says of the names, and then what the text says."""
        items: list[Told | Rule] = [
            Told(Statement(kind, (Role(SUBJECT, thing),)), Support()) for thing, kind in self.references.kinds.items()
        ]
        if not (same := self._merged):
            return items + self._timeline
        return items + [
            Told(item.statement.under(same), item.support) if isinstance(item, Told) else item.about(same)
            for item in self._timeline
        ]


def _timeless(statement: Statement) -> Statement:
    """In a rule, the present tense is any time."""
    return replace(statement, tenses=ALWAYS) if statement.tenses == PRESENT else statement
