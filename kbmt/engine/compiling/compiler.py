"""From a rule base to a program: the rows from which `steps/loading.py` makes the steps that run.

    ((#cat.0, det)                      7  has   place 0, pos=det    yes 6   no NO
      ((#cat.1, noun)                   6  has   place 1, pos=noun   yes 5   no NO
        (#feature.1, def)               5  fire  #feature.1, #remove.0
        (#remove.0)))

A rule is compiled from its end, so that each step knows the ones that it leads to. Equal rows are written once.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from graphlib import TopologicalSorter
from typing import Any

from kbmt.base.characters import fold
from kbmt.base.source import Source
from kbmt.engine.compiling.guards import (
    Guards,
    guard,
    is_written,
    keys_of,
    literals,
    rule_guard,
    tags_in,
)
from kbmt.engine.language.registry import FUNCTIONS, Function
from kbmt.engine.language.rules import (
    LINKS,
    Address,
    Body,
    Call,
    Choice,
    Condition,
    Logic,
    Named,
    Phase,
    Reference,
    Rule,
    RuleBase,
    Search,
    Value,
    branches_of,
    parts_of,
)
from kbmt.engine.language.sexpr import Group, position
from kbmt.engine.language.values import spelt
from kbmt.engine.steps.loading import Program, Row
from kbmt.engine.structure.bits import is_conjunction
from kbmt.engine.structure.sentence import StepFacts
from kbmt.engine.structure.weighing import RATE

NO, YES = 0, 1
_NO_SOURCE = Group([], Source("", ""), 0, 0)
_SEARCHED = 100  # nodes that a search may try
_CHEAP = 200  # tests that are made without being counted
_SHORT = 20  # parts of a named condition that is written out wherever it is used


@dataclass(frozen=True)
class _Within:
    """The named condition that a part belongs to, if any, and the place that its node 0 has."""

    name: str = ""
    slot: int = -1
    steps: tuple[int | str, ...] = ()


_IN_A_RULE = _Within()


class _Compiler:
    def __init__(self, base: RuleBase, traced: bool) -> None:
        self.base = base
        self.traced = traced
        self.rows: dict[Row, int] = {}
        self.slots: dict[tuple[str, str], int] = {}  # rules share theirs, as only one runs at a time
        self.sizes: dict[str, int] = {}  # the parts of each named condition, with those of the ones that it uses
        self.current = Rule("", "", [], [], _NO_SOURCE)  # the one that is being compiled
        self.guard_of: Guards = cache(lambda name: guard(base.conditions[name], self.guard_of))
        self.cost_of: Callable[[str], int] = cache(lambda name: self.cost(base.conditions[name]))
        self.first_step: Callable[[str], int] = cache(self.named_condition)

    def cost(self, condition: Condition | None) -> int:
        """The most tests that a condition can make."""
        if isinstance(condition, Search):
            nodes = 1 if condition.call.function.name == "let" else _SEARCHED
            return nodes * (1 + self.cost(condition.match) + self.cost(condition.stop))
        if isinstance(condition, Named):
            return self.cost_of(condition.name)
        return sum(map(self.cost, condition.parts)) if isinstance(condition, Logic) else int(condition is not None)

    def row(self, *row: Any) -> int:
        return self.rows.setdefault(row, len(self.rows) + 2)

    def slot(self, name: str, within: _Within) -> int:
        return self.slots.setdefault((within.name, name), len(self.slots))

    def located(self, address: Address, within: _Within) -> tuple[int, tuple[int | str, ...]]:
        if address.name:
            return self.slot(address.name, within), address.steps
        return within.slot, within.steps + address.steps

    def place(self, address: Address, within: _Within) -> int:
        return self.row("place", *self.located(address, within))

    def reference(self, reference: Reference, function: Function, within: _Within) -> int:
        place, table = self.place(reference.address, within), reference.table
        if table is None:
            return self.row("field", place, reference.field)
        rows = [(row.keys, tuple(spelt(atom, function) for atom in row.values)) for row in table.rows]
        default = next((values for keys, values in rows if not keys), ())
        if reference.field:
            keyed = {fold(key.text): values for keys, values in reversed(rows) for key in keys}
            return self.row("row-for-value", self.row("field", place, reference.field), tuple(keyed.items()), default)
        has, here = FUNCTIONS["feature", "test"], Address()
        calls = (Call(has, here, [Value(fold(k.text), k) for k in keys], here, _NO_SOURCE) for keys, _ in rows if keys)
        tests = tuple(self.test(call, YES, NO, _IN_A_RULE) for call in calls)
        return self.row("row-for-features", place, tests, tuple(values for keys, values in rows if keys), default)

    def values(self, call: Call, within: _Within) -> int:
        """Of a call that takes some from the sentence."""
        parts = []
        for value in call.values:
            prefix = (call.function.prefix or "") + (value.prefix if isinstance(value, Reference) else "")
            if isinstance(value, Value):
                parts.append(self.row("written", (prefix + value.text,)))
            else:
                found = self.reference(value, call.function, within)
                parts.append(self.row("prefixed", prefix, found) if prefix else found)
        while len(parts) > 1:  # in pairs, so that a long list does not nest deeply
            parts = [
                self.row("joined", *parts[n : n + 2]) if parts[n + 1 :] else parts[n] for n in range(0, len(parts), 2)
            ]
        return parts[0]

    def call(self, call: Call, within: _Within) -> int:
        function, subject = call.function, call.subject
        address, extra = (subject, None) if isinstance(subject, Address) else (Address(), subject)
        case = "" if function.subject == "case" else None
        if case is not None and address.steps and isinstance(last := address.steps[-1], str) and last not in LINKS:
            address, case = Address(address.name, address.steps[:-1]), last
        as_set = function.values == "features"
        written, found, needs = None, None, 0
        if function.values and is_written(call):
            written = frozenset(tags_in(call)) if as_set else tuple(literals(call))
        elif function.values:
            found, needs = self.values(call, within), -1 if as_set else max(function.count, 1)
        place, other = self.place(address, within), self.place(call.other, within) if function.other else None
        return self.row("call", (function.name, function.role), place, case, extra, written, found, needs, other)

    def has(self, place: int, tags: list[str], yes: int, no: int) -> int:
        return self.row("has", place, self.row("features", tuple(tags)), yes, no) if tags else no

    def test(self, call: Call, yes: int, no: int, within: _Within) -> int:
        name = call.function.name
        if name in ("has", "lacks") and is_written(call) and isinstance(call.subject, Address):
            ends = (yes, no) if name == "has" else (no, yes)
            return self.row("has-case", self.place(call.subject, within), tuple(literals(call)), *ends)
        if not (call.function.exact and is_written(call) and isinstance(call.subject, Address)):
            return self.row("test", self.call(call, within), yes, no)
        place, tags = self.place(call.subject, within), tags_in(call)
        simple = [tag for tag in tags if not is_conjunction(tag)]
        if simple != tags:  # a rule's field may hide the last part of a&b
            shown = self.has(place, sorted(keys_of(call)), yes, no)
            no = self.has(place, list(filter(is_conjunction, tags)), shown, no)
        return self.has(place, simple, yes, no)

    def counted(self, step: int) -> int:
        return self.row("count", step, step)

    def search(self, search: Search, yes: int, no: int, within: _Within) -> int:
        slot = self.slot(search.name, within)
        is_let = search.call.function.name == "let" and not search.choice
        ends = (yes, no) if is_let else (YES, NO)
        match = self.condition(search.match, *ends, within) if search.match else ends[0]
        if search.choice or self.cost(search.match) + self.cost(search.stop) >= _CHEAP:
            match = self.counted(match)
        if is_let and isinstance(search.call.subject, Address):
            return self.row("let", self.place(search.call.subject, within), slot, match, no)
        stop = self.condition(search.stop, YES, NO, within) if search.stop else NO
        found = self.row("search", self.call(search.call, within), slot, match, stop, yes, no)
        if not search.choice:
            return found
        layer = None if search.choice.kind == RATE else self.current.layer
        return self.row("choice", found, self.scale(search.choice, search.name), layer, self.traced, yes, no)

    def scale(self, choice: Choice, candidate: str) -> int:
        evidence, facts = [], []
        for number, one in enumerate(choice.evidence):
            first, at = self.condition(one.condition, YES, NO) if one.condition else YES, position(one.source)
            measure = one.measure and self.call(one.measure, _IN_A_RULE)
            evidence.append(self.row("evidence", number, first, one.weight, measure))
            facts.append((one.name, one.weight, at.path, at.line))
        right, slot = choice.right and self.condition(choice.right, YES, NO), self.slot(candidate, _IN_A_RULE)
        return self.row("scale", self.current.name, choice.kind, candidate, tuple(facts), slot, tuple(evidence), right)

    def named_condition(self, name: str) -> int:
        condition = self.base.conditions[name]
        first = self.condition(condition, YES, NO, _Within(name))
        is_composite = any(isinstance(part, Named) for part in parts_of(condition))
        return self.counted(first) if is_composite and self.cost_of(name) >= _CHEAP else first

    def is_short(self, name: str) -> bool:
        return self.sizes[name] <= _SHORT and self.cost_of(name) <= _SHORT

    def named_conditions(self) -> None:
        """Each after those that it uses, so that no recursion goes deeper than one of them."""
        parts = {name: list(parts_of(condition)) for name, condition in self.base.conditions.items()}
        uses = {name: [part.name for part in own if isinstance(part, Named)] for name, own in parts.items()}
        for name in TopologicalSorter(uses).static_order():
            self.sizes[name] = len(parts[name]) + sum(self.sizes[used] for used in uses[name])
            self.cost_of(name)
            self.guard_of(name)
            if not self.is_short(name):
                self.first_step(name)

    def named(self, use: Named, yes: int, no: int, within: _Within) -> int:
        slot, steps = self.located(use.address, within)
        if self.is_short(use.name) and (steps in ((), (1,), (-1,)) or self.cost_of(use.name) == 1):
            return self.condition(self.base.conditions[use.name], yes, no, _Within(use.name, slot, steps))
        return self.row("named", self.row("place", slot, steps), self.first_step(use.name), yes, no)

    def condition(self, condition: Condition, yes: int, no: int, within: _Within = _IN_A_RULE, level: int = 0) -> int:
        """Its first step. From level 1 up, each conjunct reports to the tracer."""
        if isinstance(condition, Logic) and condition.operator == "and":
            for part in reversed(condition.parts):
                yes = self.condition(part, yes, no, within, level)
            return yes
        if level:
            return self.row("reported", _facts(condition.source, level), self.condition(condition, YES, NO), yes, no)
        if isinstance(condition, Call):
            return self.test(condition, yes, no, within)
        if isinstance(condition, Search):
            return self.search(condition, yes, no, within)
        if isinstance(condition, Named):
            return self.named(condition, yes, no, within)
        if condition.operator == "not":
            return self.condition(condition.parts[0], no, yes, within)
        for part in reversed(condition.parts):
            no = self.condition(part, yes, no, within)
        return no

    def fire(self, body: Body, level: int, once: str) -> int:
        names = [call.function.name for call in body.actions]
        removals = [n for n, name in enumerate(names) if name in ("remove", "merge")]
        gifts = [n for n, name in enumerate(names) if name == "feature"] if removals else []
        host = max((n for n in gifts if n < removals[0]), default=gifts[0]) if gifts else None
        actions = []
        for n, call in enumerate(body.actions):
            settles = self.current.layer if names[n] == "attach" else 0
            facts = _facts(call.source, level) if self.traced else None
            actions.append(self.row("action", self.call(call, _IN_A_RULE), settles, n in gifts, n == host, facts))
        source = body.condition.source
        return self.row("fire", tuple(actions), once, (source.source.path, source.start) if self.traced else None)

    def bodies(self, bodies: list[Body], otherwise: int, level: int, once: str) -> int:
        for body in reversed(bodies):
            then = (
                self.fire(body, level, once) if body.actions else self.bodies(body.branches, otherwise, level + 1, once)
            )
            otherwise = self.condition(body.condition, then, otherwise, level=level if self.traced else 0)
        return otherwise

    def rule(self, rule: Rule, phase: int) -> Row:
        self.current = rule
        once, source = rule.once or ("", _NO_SOURCE)
        first = self.bodies(rule.bodies, NO, 2 if once else 1, once)
        if once and self.traced:
            first = self.row("reported", _facts(source, 1), self.row("fresh", once, YES, NO), first, NO)
        elif once:
            first = self.row("fresh", once, first, NO)
        at, keys = position(rule.source), rule_guard(rule.bodies, self.guard_of)
        return first, rule.name, rule.reason, at.path, at.line, phase, tuple(sorted(keys or ()))

    def program(self) -> Program:
        self.named_conditions()
        phases = self.base.phases
        rules = [self.rule(rule, index) for index, phase in enumerate(phases) for rule in phase.rules if rule.bodies]
        numbers = {id(phase): number for number, phase in enumerate(phases)}
        about = [
            (p.name, p.stage, p.direction, p.repeat, _does(p), tuple(numbers[id(other)] for other in p.again))
            for p in phases
        ]
        return list(self.rows), list(about), rules


def _does(phase: Phase) -> tuple[str, ...]:
    """The functions that the actions of a phase call, and the features and fields that they name."""
    actions = [call for rule in phase.rules for body in branches_of(rule.bodies) for call in body.actions]
    found = {f"#{call.function.name}" for call in actions}
    found.update(call.subject for call in actions if isinstance(call.subject, str))
    found.update(text.partition("=")[0] for call in actions for text in literals(call))
    found.update(value.prefix[:-1] for call in actions for value in call.values if isinstance(value, Reference))
    return tuple(sorted(found))


def _facts(source: Group, level: int) -> StepFacts:
    value = " ".join(source.source.text[source.items[0].end : source.end - 1].split()).lstrip(", ")
    return level, source.keyword, value, position(source).line


def compile_rules(base: RuleBase, traced: bool) -> Program:
    """The base must be free of mistakes."""
    return _Compiler(base, traced).program()
