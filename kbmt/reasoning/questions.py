"""Answering one question. The answer is yes or no only if that can be proved.

To prove "Is every dog friendly?", a dog is supposed, and the rules must make it friendly. To prove that
"Does Ann have a cat?" is false, a cat is supposed, and a denial must apply to it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from kbmt.base.errors import KbmtError
from kbmt.reasoning.chaining import World
from kbmt.reasoning.discourse import Discourse, Told
from kbmt.reasoning.forms import Form, Mention, Unusable
from kbmt.reasoning.grounding import Grounding, grounded, is_generic
from kbmt.reasoning.memory import Fact, Support
from kbmt.reasoning.phrases import Phrase
from kbmt.reasoning.rules import Rule
from kbmt.reasoning.statements import PAST, SUBJECT, Binding, Concept, Statement, Thing, Variable, variables_of
from kbmt.unl.graph import Node

YES, NO, UNKNOWN = "yes", "no", "unknown"
MAX_SOLUTIONS = 100_000

Used = list[tuple[Statement | None, Fact]]
Say = Callable[[Phrase, Node, str, str], str]


@dataclass
class Finding:
    verdict: str = UNKNOWN
    phrases: list[str] = field(default_factory=list)
    used: Used = field(default_factory=list)


class Inquiry:
    def __init__(self, form: Form, discourse: Discourse, rules: list[Rule], say: Say) -> None:
        self.form, self.discourse, self.rules, self.say, self.logic = form, discourse, rules, say, discourse.logic
        self.endless: KbmtError | None = None
        self.fired: set[str] = set()
        mentions = list(form.mentions.values())
        self.asked = sorted((m for m in mentions if m.how in ("which", "count")), key=lambda m: m.part.order)
        if any(mention.how == "most" for mention in mentions):
            raise Unusable("it does not say which ones it means")
        self.reversed = False  # "Is nobody here?" asks for the opposite; "Isn't Bob here?" does not
        if not (self.asked or form.kinds_of):
            self.reversed = any(mention.how == "no" for mention in mentions)
            form.statements = [replace(statement, negated=False) for statement in form.statements]
            for mention in mentions:
                mention.denied = mention.denied and not (
                    mention.clause and mention.clause.concept in [s.concept for s in form.statements]
                )
        self.grounding = Grounding(form, discourse.references, discourse.shared, list(self.asked))
        self.grounding.run(asking=True)
        self.variables = self.grounding.variables([*form.statements, *form.conditions])
        self.main = grounded(form.statements)

    def patterns(self, supposed: Binding) -> list[Statement]:
        """That there is a thing needs no proof but its description."""
        described = self.grounding.descriptions(m for m in self.variables if m not in supposed)
        idle = [
            s
            for s in self.main
            if getattr(s.concept, "word", "") == self.form.being and len(s.roles) == 1 and described
        ]
        return [s.under(supposed) for s in (*self.main, *described) if s not in idle]

    def world(self, supposed: list[Mention], goals: list[Statement] | None = None) -> tuple[World, Binding]:
        """The world after the text, with a thing for each of the supposed mentions, and the question's conditions."""
        supposed = list(
            dict.fromkeys(
                [
                    *supposed,
                    *self.grounding.variables([*self.form.conditions, *(s for m in supposed for s in m.description)]),
                ]
            )
        )
        binding: Binding = {
            m: Thing(f"some {m.part.word}", m, {"being": "human"}.get(m.sort, m.sort), count=m.count) for m in supposed
        }
        statements = self.grounding.descriptions(supposed) + [
            self.discourse.somebody(m) for m in supposed if m.sort == "being"
        ]
        told = [Told(s.under(binding), Support(supposed=True)) for s in (*statements, *grounded(self.form.conditions))]
        timeline = self.discourse.timeline() + [one for one in told if not one.statement.variables]
        goals = [s.under(binding) for s in goals] if goals else self.patterns(binding)
        world = World(self.logic, self.rules, timeline, [goals, *([one.statement] for one in told)])
        self.endless = self.endless or world.endless
        self.fired |= world.fired
        return world, binding

    def solutions(self, world: World, patterns: list[Statement]) -> Iterator[tuple[Binding, Used]]:
        for number, (binding, facts) in enumerate(world.memory.solve(patterns, {})):
            if number >= MAX_SOLUTIONS:
                raise Unusable(f"it has more than {MAX_SOLUTIONS:,} solutions, which is the limit")
            contexts = [(fact.statement.concept, fact.statement.marks) for fact in facts]
            if all(t.context in (None, *contexts) for t in binding.values() if isinstance(t, Thing)):
                yield binding, list(zip(patterns, facts, strict=True))

    def answer(self) -> Finding:
        every = [mention for mention in self.variables if mention.how == "every"]
        generic = [mention for mention in self.variables if is_generic(mention, self.form, asking=True)]
        if self.asked or self.form.kinds_of:
            found = self.which(*self.world(every))
            return found if found.phrases or not generic else self.which(*self.world(every + generic))
        tries = [] if any(mention.bare for mention in generic) else [every]
        if generic:
            tries.append(every + generic)
        if every and (used := self.counterexample(every)):  # it beats a rule that allows for exceptions
            return Finding(YES if self.reversed else NO, used=used)
        for supposed in tries:
            world, binding = self.world(supposed)
            if used := self.proved(world, binding):
                return Finding(NO if self.reversed else YES, used=used)
        used = self.disproved()
        return Finding(YES if self.reversed else NO, used=used) if used else Finding()

    def proved(self, world: World, supposed: Binding) -> Used:
        counted = [mention for mention in self.variables if mention.least and mention not in supposed]
        if len(counted) == 1:
            least, counted[0].least = counted[0].least, 0
            total, used = self.count(world, self.patterns(supposed), counted[0])
            counted[0].least = least
            return used if total is not None and total >= least else []
        return next((used for _, used in self.solutions(world, self.patterns(supposed))), [])

    def disproved(self) -> Used:
        """A denial of any of the statements, whatever the indefinite phrases stand for."""
        definite = [mention for mention in self.variables if mention.how == "definite"]
        descriptions = self.grounding.descriptions(definite)
        open_ended = [m for m in self.variables if m not in definite and m not in variables_of(descriptions)]
        world, supposed = self.world(open_ended, self.main + descriptions)
        found: Used = []
        for binding, used in self.solutions(world, [s.under(supposed) for s in descriptions]):
            statements = [s.under(supposed | binding) for s in self.main]
            denials = (one for s in statements if not s.variables for one in world.memory.denials(s))
            if not (denial := next(denials, None)):
                return []
            found += [(None, fact) for fact in (denial[0], *denial[1])] + used
        return found

    def counterexample(self, every: list[Mention]) -> Used:
        descriptions = self.grounding.descriptions(every)
        world, _ = self.world([], descriptions + self.main)
        for binding, used in self.solutions(world, descriptions):
            for statement in (s.under(binding) for s in self.main):
                for denial, facts in world.memory.denials(statement) if not statement.variables else ():
                    return [(None, fact) for fact in (denial, *facts)] + used
        return []

    def count(self, world: World, patterns: list[Statement], counted: Mention) -> tuple[float | None, Used]:
        """Those that fit, less what has been taken from a stock since. Nothing, if one has no number."""

        def things(main: Statement) -> dict[Thing, Used]:
            return {binding[counted]: used for binding, used in self.solutions(world, [main, *patterns[1:]])}

        found, denied = things(patterns[0]), things(patterns[0].opposite)
        spent = {thing: used for thing, used in denied.items() if used[0][1] in world.spent}
        if (found or spent) and all(used[0][1].proof.rule for used in found.values()):
            # Only changes are known of the present, so they are changes to what there was before.
            before = things(replace(patterns[0], tenses=PAST))
            found |= {thing: used for thing, used in before.items() if thing not in denied}
            spent = {thing: used for thing, used in spent.items() if thing not in before}
        stocked = min((used[0][1].step for thing, used in found.items() if thing.count != 1), default=None)
        gone = {thing: used for thing, used in spent.items() if stocked is not None and used[0][1].step > stocked}
        if not found or any(thing.count is None for thing in (*found, *gone)):
            return None, []
        if len(found) > 1 and any(thing.lineage for thing in found):  # what a rule invents may be one of the others
            return None, []
        total = sum(thing.count or 0 for thing in found) - sum(thing.count or 0 for thing in gone)
        return total if total >= 0 else None, [pair for used in (*found.values(), *gone.values()) for pair in used]

    def phrase(self) -> Phrase:
        return Phrase(frozenset(self.logic.table("shades")))

    def which(self, world: World, supposed: Binding) -> Finding:
        patterns, asked = self.patterns(supposed), self.asked[0] if self.asked else None
        if asked and asked not in variables_of(patterns):
            raise Unusable("it is not clear what it asks for")
        if asked and asked.how == "count":
            total, used = self.count(world, patterns, asked)
            if total is None and not any(self.solutions(world, patterns)) and (used := self.disproved()):
                total = 0
            return Finding() if total is None else Finding("", [f"{total:.12g}"], used)
        answers: dict[object, tuple[str, Used]] = {}
        for binding, used in sorted(
            self.solutions(world, patterns), key=lambda one: (bool(one[1][0][1].chained), one[1][0][1].step)
        ):
            key = tuple(binding[mention] for mention in self.asked) or used[0][1]
            if key not in answers and not set(supposed.values()) & {binding[mention] for mention in self.asked}:
                said = (
                    [self.naming(mention, binding, used) for mention in self.asked]
                    if asked
                    else [self.kind(used[0][1])]
                )
                if all(said):
                    answers[key] = " – ".join(said), used
        if not answers and asked and asked.excludes and not asked.description and (used := self.disproved()):
            none = next(
                (word for word, row in self.logic.table("stand-ins").items() if row[:2] == ("no", asked.sort)), ""
            )
            phrase = self.phrase()
            return Finding("", [self.say(phrase, phrase.node(none), "", "")], used)
        phrases = list(dict.fromkeys(text for text, _ in answers.values()))
        return Finding("" if phrases else UNKNOWN, phrases, [pair for _, used in answers.values() for pair in used])

    def naming(self, asked: Mention, binding: Binding, used: Used) -> str:
        thing, phrase = binding[asked], self.phrase()
        if not thing.named and any(subject is asked for subject, _ in self.form.identities):
            return ""  # to call Ann's brother "Ann's brother" is no answer
        role = next((r for s in self.main for r in s.roles if r.term is asked and isinstance(r.shade, Variable)), None)
        told = used[0][1].proof.sentence
        # "A wallet" answers from the sentence that brought it in, and "the wallet" from any other.
        new = thing.sentence == told if role or told is not None else asked.label != SUBJECT
        place = (role.label, binding[role.shade]) if role and isinstance(role.shade, Variable) else ("", "")
        return self.say(phrase, phrase.thing(thing, new), *place)

    def kind(self, fact: Fact) -> str:
        """For "What is Rex?", a noun. For "What colour is it?", a word that names a colour."""
        concept, wanted = fact.statement.concept, self.form.kinds_of[0]
        assert isinstance(concept, Concept)
        if wanted.category == "noun" and concept.category != "verb":
            nouns = self.logic.meanings.as_nouns(concept) if concept.category == "adj" else [concept]
            fits = concept.word != wanted.word and any(map(wanted.accepts, nouns))
        else:
            fits = concept.category == "noun" and fact.proof != Support() and concept.word != wanted.word
        phrase = self.phrase()
        return self.say(phrase, phrase.predicate(fact.statement), "", "") if fits else ""
