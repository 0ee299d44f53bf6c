"""One inference rule as an experta rule. This is the only module that imports experta.

Each premise becomes a pattern over its variables, and experta joins them:

    (if (be (aoj ?x) (plc ?p)) (be (aoj ?p) (plc ?q)))
    Rule(Fact(premise=0, v0=MATCH.v0, v1=MATCH.v1), Fact(premise=1, v1=MATCH.v1, v2=MATCH.v2))

experta tests every fact against every pattern of an engine, and every partial match against every other. So each
rule has an engine of its own, which is given one new fact at a time, with only the facts that share a value with it.
"""

from __future__ import annotations

import collections
import collections.abc
import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any

from kbmt.reasoning.memory import Fact, Solution
from kbmt.reasoning.rules import Rule
from kbmt.reasoning.statements import Binding, Concept, Variable, variables_of


@contextmanager
def _old_python() -> Iterator[None]:
    """experta's frozendict needs a name that Python has dropped, and experta sets up logging for the whole program."""
    handlers, lacking = logging.root.handlers[:], not hasattr(collections, "Mapping")
    vars(collections).setdefault("Mapping", collections.abc.Mapping)
    try:
        yield
    finally:
        logging.root.handlers[:] = handlers
        if lacking:
            del vars(collections)["Mapping"]


with _old_python():
    import experta
    from experta.factlist import FactList


_numbers = count()


@dataclass(eq=False, slots=True)
class Entry:
    """A fact that matches a premise. `values` has what it binds, with words in place of concepts."""

    fact: Fact
    binding: Binding
    values: dict[Variable, object]
    number: int


class Matches:
    """The entries of one premise, by what they bind. Rules that have the same premise share them."""

    def __init__(self) -> None:
        self.all: dict[Entry, None] = {}
        self.index: dict[tuple[Variable, object], dict[Entry, None]] = collections.defaultdict(dict)

    def add(self, entry: Entry) -> None:
        for shelf in (self.all, *(self.index[pair] for pair in entry.values.items())):
            shelf[entry] = None

    def remove(self, entry: Entry) -> None:
        for shelf in (self.all, *(self.index[pair] for pair in entry.values.items())):
            del shelf[entry]


def entry_of(fact: Fact, binding: Binding) -> Entry:
    values = {variable: x.word if isinstance(x, Concept) else x for variable, x in binding.items()}
    return Entry(fact, binding, values, next(_numbers))


class Network:
    def __init__(self, rule: Rule, matches: list[Matches]) -> None:
        self.rule, self._matches = rule, matches
        self._fields = {variable: f"v{number}" for number, variable in enumerate(variables_of(rule.premises))}
        self._variables = [premise.variables for premise in rule.premises]
        self._plans = [self._plan(number) for number in range(len(matches))]
        self._fired: list[list[int]] = []

    def _plan(self, start: int) -> list[tuple[int, list[Variable]]]:
        """The other premises, each with the variables that it shares with those before it."""
        plan, bound, variables = [], set(self._variables[start]), self._variables
        left = [number for number in range(len(variables)) if number != start]
        while left:
            left.remove(
                number := max(left, key=lambda n: (not bound.isdisjoint(variables[n]), bound >= {*variables[n]}))
            )
            plan.append((number, [variable for variable in variables[number] if variable in bound]))
            bound.update(variables[number])
        return plan

    @cached_property
    def _engine(self) -> Any:
        def pattern(number: int) -> Any:
            names = {"entry": f"e{number}"} | {self._fields[v]: self._fields[v] for v in self._variables[number]}
            return experta.Fact(premise=number, **{key: getattr(experta.MATCH, name) for key, name in names.items()})

        def fire(_: object, **bound: Any) -> None:
            self._fired.append([bound[f"e{number}"] for number in range(len(self._matches))])

        compiled = experta.Rule(*map(pattern, range(len(self._matches))))(fire)
        return type("Engine", (experta.KnowledgeEngine,), {"rule": compiled})()

    def _partners(self, premise: int, entry: Entry) -> list[tuple[int, Entry]]:
        """The entry, and the earlier ones that may join it. None at all if some premise has no such entry."""
        found, allowed = [(premise, entry)], {variable: {value: None} for variable, value in entry.values.items()}
        for number, shared in self._plans[premise]:
            matches = self._matches[number]
            near: Iterable[Entry] = matches.all
            if shared:
                key = min(shared, key=lambda variable: len(allowed[variable]))
                near = [one for value in allowed[key] for one in matches.index.get((key, value), ())]
            fitting = [e for e in near if e.number < entry.number and all(e.values[v] in allowed[v] for v in shared)]
            if not fitting:
                return []
            allowed |= {v: dict.fromkeys(one.values[v] for one in fitting) for v in self._variables[number]}
            found += [(number, one) for one in fitting]
        return found

    def join(self, premise: int, entry: Entry) -> list[Solution]:
        """The matches of the rule in which this entry is the latest."""
        if not (partners := self._partners(premise, entry)):
            return []
        engine, fields = self._engine, self._fields
        engine.facts = FactList()  # as its reset does, less the initial fact, which costs as much as the join
        engine.matcher.reset()
        for number, (at, one) in enumerate(partners):
            values = {fields[variable]: value for variable, value in one.values.items()}
            engine.facts.declare(experta.Fact(premise=at, entry=number, **values))
        engine.run()
        rows, self._fired = [[partners[number][1] for number in row] for row in sorted(self._fired)], []
        found = [
            ({v: x for one in row for v, x in one.binding.items()}, tuple(one.fact for one in row)) for row in rows
        ]
        return [one for one in found if all(one[0][a] != one[0][b] for a, b in self.rule.distinct)]
