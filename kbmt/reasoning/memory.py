"""The facts that hold now, each with its reasons, and matching patterns against them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

from kbmt.reasoning.rules import Rule
from kbmt.reasoning.statements import Binding, Concept, Statement, Thing, Variable, matches

FEW = 6  # things in a statement, whose subsets can all be looked up


@dataclass(frozen=True, slots=True)
class Support:
    """A rule with the facts that it fired on, or a sentence. With neither it is the dictionary's word on a name."""

    rule: Rule | None = None
    premises: tuple[Fact, ...] = ()
    sentence: int | None = None
    supposed: bool = False  # for the sake of a question

    @property
    def firm(self) -> bool:
        """Whether it lasts when its premises no longer hold."""
        return self.rule is None or self.rule.trigger


@dataclass(eq=False)
class Fact:
    statement: Statement
    proof: Support
    step: int = 0  # when it was last told or brought about
    firm: bool = True
    live: bool = True
    chained: frozenset[Rule] = frozenset()  # the transitive rules behind it
    supports: list[Support] = field(default_factory=list)  # those that are not firm
    dependents: list[Fact] = field(default_factory=list)


Solution = tuple[Binding, tuple[Fact, ...]]


def denied(denial: Statement) -> list[Statement]:
    """The patterns that a negative statement says have no solution."""
    whatever = {thing: thing.stands_for for thing in denial.things if thing.stands_for}
    main = replace(denial.under({thing: variable for thing, (variable, _) in whatever.items()}), negated=False)
    return [main, *(one for _, conditions in whatever.values() for one in conditions)]


class Memory:
    def __init__(self) -> None:
        self.facts: dict[Statement, Fact] = {}
        self._index: dict[tuple[Thing, bool], dict[Fact, None]] = defaultdict(dict)  # by thing, and whether denied
        self._denials: dict[frozenset[Thing], dict[Fact, None]] = defaultdict(dict)  # by all the things they name
        self._by_concept: dict[Concept | Variable, dict[Fact, None]] = defaultdict(dict)

    def _shelves(self, fact: Fact) -> list[dict[Fact, None]]:
        statement, things = fact.statement, fact.statement.things
        shelves = [self._by_concept[statement.concept], *(self._index[thing, statement.negated] for thing in things)]
        if statement.negated:
            shelves.append(self._denials[frozenset(thing for thing in things if not thing.stands_for)])
        return shelves

    def add(self, fact: Fact) -> None:
        self.facts[fact.statement] = fact
        for shelf in self._shelves(fact):
            shelf[fact] = None

    def remove(self, fact: Fact) -> None:
        fact.live = False
        del self.facts[fact.statement]
        for shelf in self._shelves(fact):
            shelf.pop(fact, None)

    def about(self, thing: Thing) -> list[Fact]:
        return list(self._index.get((thing, False), ()))

    def _candidates(self, pattern: Statement) -> Iterable[Fact]:
        concept = pattern.concept
        if things := pattern.things:
            return min((self._index.get((thing, pattern.negated), {}) for thing in things), key=len)
        if isinstance(concept, Variable) or pattern.negated:
            return self.facts.values()
        shelves = (shelf for known, shelf in self._by_concept.items() if concept.accepts(known))  # type: ignore[arg-type]
        return [fact for shelf in shelves for fact in shelf]

    def solve(self, patterns: Sequence[Statement], binding: Binding) -> Iterator[Solution]:
        """Each way to match all the patterns, with the facts in the order of the patterns."""
        if not patterns:
            yield binding, ()
            return
        filled = [pattern.under(binding) for pattern in patterns]
        at = max(range(len(filled)), key=lambda n: (bool(filled[n].things), -len(filled[n].variables)))
        rest = [*patterns[:at], *patterns[at + 1 :]]
        for fact in list(self._candidates(filled[at])):
            for extended in matches(filled[at], fact.statement, binding):
                for whole, facts in self.solve(rest, extended):
                    yield whole, (*facts[:at], fact, *facts[at:])

    def denials(self, statement: Statement) -> Iterator[tuple[Fact, tuple[Fact, ...]]]:
        """The negative facts that rule out a positive statement, each with the facts that make it apply."""
        things = dict.fromkeys(statement.things)
        if len(things) > FEW:
            near = [fact for key, shelf in self._denials.items() if key <= things.keys() for fact in shelf]
        else:
            subsets = (frozenset(some) for size in range(len(things), -1, -1) for some in combinations(things, size))
            near = [fact for key in subsets for fact in self._denials.get(key, ())]
        for fact in near:
            main, *conditions = denied(fact.statement)
            for binding in matches(main, statement, {}):
                for _, facts in self.solve(conditions, binding):
                    yield fact, facts
                    break

    def contraries(self, statement: Statement) -> list[Fact]:
        if statement.negated:
            return list(dict.fromkeys(facts[0] for _, facts in self.solve(denied(statement), {})))
        return list(dict.fromkeys(fact for fact, _ in self.denials(statement)))
