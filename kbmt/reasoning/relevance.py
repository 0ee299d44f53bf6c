"""Which facts and rules can matter to a question. experta's joins are quadratic, so it gets no others.

This works backwards from the question. "Where is Bob?" demands (be (aoj Bob) (plc ?p)). The rule about
going concludes that, so it demands (go (aoj Bob) (plt ?p)). The rule that a place's place is one's own
demands (be (aoj KNOWN) (plc ?q)), where KNOWN is any thing in a fact that has been demanded.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from kbmt.reasoning.memory import Fact, denied
from kbmt.reasoning.rules import Rule
from kbmt.reasoning.statements import Concept, Statement, Term, Thing, Variable

KNOWN, FREE = Variable("known"), Variable("free")


@dataclass(frozen=True)
class Demand:
    """`without` names the transitive rules whose results it can do without: one step at a time is enough."""

    concept: Concept | Variable
    roles: tuple[tuple[str, Term], ...]
    marks: frozenset[str]
    without: frozenset[Rule]
    ongoing: bool

    def concerns(self, statement: Statement) -> bool:
        """A denial matters too, since it can cancel a fact, and it may be broader than the fact."""
        mine, other = self.concept, statement.concept
        if self.marks != statement.marks:
            return False
        if isinstance(mine, Variable) or isinstance(other, Variable):
            return True
        return mine.accepts(other) or (statement.negated and other.accepts(mine))

    def pairs(self, statement: Statement, loose: bool) -> list[tuple[Term, Term]] | None:
        """Its terms beside the statement's, unless they cannot agree."""
        pairs = []
        for label, wanted in self.roles:
            found = [role.term for role in statement.roles if role.label == label]
            if not found and not loose:
                return None
            if len(found) == 1 and not any(isinstance(t, Thing) and t.stands_for for t in (wanted, found[0])):
                if isinstance(wanted, Thing) and isinstance(found[0], Thing) and wanted is not found[0]:
                    return None
                pairs.append((wanted, found[0]))
        return pairs

    def needs(self, statement: Statement) -> list[Term] | None:
        """The things that must be known for a fact to meet it."""
        fits = self.concerns(statement) and (statement.in_progress or not self.ongoing)
        pairs = self.pairs(statement, statement.negated) if fits else None
        return None if pairs is None else [found for wanted, found in pairs if wanted is KNOWN]


def _able_to_fire(rules: list[Rule], told: list[Statement]) -> list[Rule]:
    """Those whose premises each have a concept that is told, or that another such rule concludes."""
    lacking = {
        rule: [p.concept for p in rule.premises if isinstance(p.concept, Concept) and not p.negated] for rule in rules
    }
    waiting: dict[Concept, list[Rule]] = defaultdict(list)
    for rule, concepts in lacking.items():
        for concept in concepts:
            waiting[concept].append(rule)
    found = list(dict.fromkeys(statement.concept for statement in told))
    found += [s.concept for rule in rules if not lacking[rule] for s in rule.conclusions]
    for given in (concept for concept in found if isinstance(concept, Concept)):
        for wanted in [wanted for wanted in waiting if wanted.accepts(given)]:
            for rule in waiting.pop(wanted):
                lacking[rule].remove(wanted)
                found += [] if lacking[rule] else [statement.concept for statement in rule.conclusions]
    return [rule for rule in rules if not lacking[rule]]


class Relevance:
    def __init__(self, goals: list[list[Statement]], rules: list[Rule], told: list[Statement]) -> None:
        self.slots: dict[Rule, list[dict[Demand, None]]] = {}  # for each premise, what its facts must meet
        self.known: set[Term] = set()
        self.told: set[Statement] = set()
        self._effects = [(rule, *pair) for rule in _able_to_fire(rules, told) for pair in rule.effects]
        self._heads: dict[tuple[object, ...], list[tuple[Rule, Statement]]] = {}
        self._demands, self._queue = set[Demand](), list[Demand]()
        self._waiting: dict[Term, list[tuple[Statement, list[Term]]]] = defaultdict(list)
        self._by_concept: dict[tuple[object, ...], list[Statement]] = defaultdict(list)
        self._by_thing: dict[Term, list[Statement]] = defaultdict(list)
        for statement in dict.fromkeys(told):
            self._by_concept[statement.concept, statement.negated, statement.marks].append(statement)
            for thing in statement.things:
                self._by_thing[KNOWN if thing.stands_for else thing].append(statement)
        for patterns in goals:
            self._demand_all(patterns, {}, frozenset(), None)
        while self._queue:
            self._meet(self._queue.pop())

    def admits(self, demands: dict[Demand, None], fact: Fact) -> bool:
        for demand in demands:
            needs = demand.needs(fact.statement) if fact.chained.isdisjoint(demand.without) else None
            if needs is not None and all(thing in self.known or getattr(thing, "lineage", ()) for thing in needs):
                return True
        return False

    def _demand_all(
        self, patterns: list[Statement], binding: dict[Any, Any], without: frozenset[Rule], rule: Rule | None
    ) -> None:
        """The pattern that is most narrowly tied down goes first, and ties down those that share its variables."""
        binding, left = dict(binding), list(range(len(patterns)))
        self._know([thing for pattern in patterns for thing in pattern.things])

        def tied(number: int) -> tuple[bool, bool, int]:
            terms = [binding.get(role.term, role.term) for role in patterns[number].roles]
            return any(isinstance(term, Thing) for term in terms), KNOWN in terms, len(terms)

        while left:
            left.remove(number := max(left, key=tied))
            pattern = patterns[number].under(binding)
            roles = tuple(
                (r.label, r.term if isinstance(r.term, Thing) or r.term is KNOWN else FREE) for r in pattern.roles
            )
            demand = Demand(
                FREE if isinstance(pattern.concept, Variable) else pattern.concept,
                roles,
                pattern.marks,
                without,
                pattern.ongoing,
            )
            if rule:
                self.slots.setdefault(rule, [{} for _ in patterns])[number][demand] = None
                without |= {rule} if rule.transitive else set()
            if demand not in self._demands:
                self._demands.add(demand)
                self._queue.append(demand)
            binding.update((role.term, KNOWN) for role in pattern.roles if isinstance(role.term, Variable))

    def _meet(self, demand: Demand) -> None:
        anchor = next((term for _, term in demand.roles if isinstance(term, Thing) and not term.stands_for), None)
        for group in self._by_concept.values():
            if demand.concerns(group[0]):
                narrower = anchor and not group[0].negated and len(self._by_thing[anchor]) < len(group)
                for statement in self._by_thing[anchor] if anchor and narrower else group:
                    if statement not in self.told and (needs := demand.needs(statement)) is not None:
                        self._know(self._offer(statement, needs))
        for rule, head in self._heads_for(demand):
            if rule not in demand.without:
                self._follow(demand, rule, head)

    def _heads_for(self, demand: Demand) -> list[tuple[Rule, Statement]]:
        """What the rules conclude or undo that concerns it. Only a text says that something is going on."""
        key = demand.concept, demand.marks, demand.ongoing
        if key not in self._heads:
            self._heads[key] = [
                (rule, head)
                for rule, head, effect in self._effects
                if not (demand.ongoing and rule.sentence is None) and demand.concerns(effect)
            ]
        return self._heads[key]

    def _follow(self, demand: Demand, rule: Rule, head: Statement) -> None:
        undoes = head not in rule.conclusions
        pairs = demand.pairs(head, undoes or head.negated)
        if pairs is None or any(found in rule.invented and wanted is not FREE for wanted, found in pairs):
            return
        binding: dict[Any, Any] = {head.concept: demand.concept} if isinstance(head.concept, Variable) else {}
        # A fact can be undone only if it is known, but a share of someone's stock is a thing not met before.
        narrow = undoes and not any(isinstance(wanted, Thing) for wanted, _ in pairs)
        for wanted, found in pairs:
            if isinstance(found, Variable) and (wanted is not FREE or narrow):
                binding[found] = KNOWN if wanted is FREE else wanted
        self._demand_all(rule.premises, binding, demand.without, rule)
        self._know([thing for conclusion in rule.conclusions for thing in conclusion.things])
        for conclusion in rule.conclusions:
            self._conditions(conclusion)

    def _conditions(self, statement: Statement) -> None:
        """Whether a denial applies to a thing depends on what that thing is."""
        if statement.negated and (conditions := denied(statement)[1:]):
            self._demand_all(
                conditions, {t.stands_for[0]: KNOWN for t in statement.things if t.stands_for}, frozenset(), None
            )

    def _offer(self, statement: Statement, needs: list[Term]) -> list[Thing]:
        """Takes the fact in, and returns its things, or else puts it off until what it needs is known."""
        for thing in (thing for thing in needs if thing not in self.known):
            self._waiting[thing].append((statement, needs))
            return []
        self.told.add(statement)
        self._conditions(statement)
        return statement.things

    def _know(self, things: list[Thing]) -> None:
        while things:
            if (thing := things.pop()) not in self.known:
                self.known.add(thing)
                for waiting in self._waiting.pop(thing, ()):
                    things += self._offer(*waiting)
