"""Phrase-structure rules with agreement, as both notations are read into them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from kbmt.base.errors import KbmtError, Position, did_you_mean

Values = frozenset[str]
Features = tuple[tuple[str, Values], ...]  # in the order of their names; one that is absent allows any value
Label = tuple[str, Features]  # a category with its features
Bindings = tuple[Any, ...]  # the values left to each variable, or None; then the head's features


class OutOfRange(KbmtError):
    """A mistake that leaves the rule's symbols known, so that the rest of the grammar can still be checked."""


@dataclass(frozen=True)
class Test:
    """A condition on a feature: that it has one of `values`, and that it agrees with a variable."""

    name: str
    values: Values | None = None
    variable: int | None = None
    negated: bool = False
    required: bool = False  # an absent feature fails it


@dataclass(frozen=True)
class Part:
    category: str
    tests: tuple[Test, ...] = ()
    joints: str = ""  # the kinds of gap that may come before it; any, if empty
    is_head: bool = False  # its features rise to the phrase


@dataclass(eq=False)
class Rule:
    category: str
    parts: tuple[Part, ...]
    position: Position
    result: tuple[Test, ...] = ()  # the features that it states, or carries over by variables
    weight: int = 0
    meaning: Any = None

    def __post_init__(self) -> None:
        tests = [*self.result, *(test for part in self.parts for test in part.tests)]
        self.unbound: Bindings = (None,) * (2 + max((t.variable for t in tests if t.variable is not None), default=-1))

    def advance(self, dot: int, bindings: Bindings, features: Features) -> Bindings | None:
        """The bindings once the part at `dot` has these features, unless they do not suit it."""
        part = self.parts[dot]
        if not (part.tests or part.is_head):
            return bindings
        bound, known = list(bindings), dict(features)
        for test in part.tests:
            values = known.get(test.name)
            other = test.values if test.variable is None else bound[test.variable]
            if test.negated:
                if values is not None and (other is None and test.variable is None or other and values <= other):
                    return None
                continue
            if values is None and test.required:
                return None
            for limit in (test.values, other):
                values = limit if values is None else values if limit is None else values & limit
            if values is not None and not values and (test.values or other):
                return None
            if values is not None:
                known[test.name] = values
                if test.variable is not None:
                    bound[test.variable] = values
        if part.is_head:
            bound[-1] = tuple(sorted(known.items()))
        return tuple(bound)

    def label(self, bindings: Bindings) -> Label | None:
        features = dict(bindings[-1] or ())
        stated: dict[str, Values] = {}
        for test in self.result:
            for limit in (test.values, None if test.variable is None else bindings[test.variable]):
                if limit is not None:
                    stated[test.name] = stated.get(test.name, limit) & limit
                    if limit and not stated[test.name]:
                        return None
        return self.category, tuple(sorted((features | stated).items()))


def _reach(start: Iterable[str], steps: dict[str, list[str]]) -> set[str]:
    found = list(dict.fromkeys(start))
    seen = set(found)
    for category in found:
        fresh = [other for other in dict.fromkeys(steps.get(category, ())) if other not in seen]
        seen.update(fresh)
        found += fresh
    return seen


class Grammar:
    def __init__(self, rules: list[Rule]) -> None:
        self.rules = rules
        self.order = {rule: number for number, rule in enumerate(rules)}
        self.by_first: dict[str, list[Rule]] = defaultdict(list)
        unary: dict[str, list[str]] = defaultdict(list)
        for rule in rules:
            self.by_first[rule.parts[0].category].append(rule)
            if len(rule.parts) == 1:
                unary[rule.category].append(rule.parts[0].category)
        # The rules of one part that can lead back to their own category.
        self.cyclic = [r for r in rules if len(r.parts) == 1 and r.category in _reach([r.parts[0].category], unary)]

    def unknown_features(self, of_words: Iterable[tuple[str, Iterable[str]]]) -> Iterator[KbmtError]:
        """Tests of features, and of values, that neither a word nor a rule's result has."""
        known: dict[str, set[str]] = defaultdict(set)
        for name, values in [*of_words, *((t.name, t.values or ()) for rule in self.rules for t in rule.result)]:
            known[name].update(values)
        for rule in self.rules:
            for test in (test for part in rule.parts for test in part.tests):
                if test.name not in known:
                    yield KbmtError(
                        f"nothing has the feature {test.name}{did_you_mean(test.name, known)}", rule.position
                    )
                elif test.required and test.values and (wrong := min(test.values - known[test.name], default="")):
                    hint = did_you_mean(wrong, known[test.name])
                    yield KbmtError(f"nothing has the value {wrong} for {test.name}{hint}", rule.position)

    def problems(
        self, start: str, at: Position, lexical: dict[str, Position | None], whole: bool = True
    ) -> Iterator[KbmtError]:
        """`lexical` gives the categories of words, each with a place if it is a mistake that no rule uses it.

        A grammar that is not `whole` is meant to be included, and others may use its symbols.
        """
        below: dict[str, list[str]] = defaultdict(list)
        for rule in self.rules:
            below[rule.category] += [part.category for part in rule.parts]
        defined, reachable = {*below, *lexical}, _reach([start], below)
        if start not in defined:
            yield KbmtError(f"the start symbol {start} is undefined{did_you_mean(start, defined)}", at)
        for rule in self.rules:
            for name in (part.category for part in rule.parts if part.category not in defined):
                yield KbmtError(
                    f"undefined symbol {name}: no rule and no word has it{did_you_mean(name, defined)}", rule.position
                )
            if whole and start in defined and rule.category not in reachable:
                yield KbmtError(f"{rule.category} is unreachable from the start symbol {start}", rule.position)
        for rule in self.cyclic:
            yield KbmtError(
                f"unary cycle: {rule.category} can be made of nothing but itself, through {rule.parts[0].category}",
                rule.position,
            )
        used = {start, *(name for names in below.values() for name in names)}
        for name, place in lexical.items():
            if place and whole and name not in used:
                yield KbmtError(f"no rule uses the category {name}{did_you_mean(name, used)}", place)


def unless_unread(errors: list[KbmtError], problems: Iterable[KbmtError]) -> list[KbmtError]:
    """While a rule cannot be read, its symbols would be reported as undefined or unreachable for nothing."""
    return [*errors, *(problems if all(isinstance(error, OutOfRange) for error in errors) else ())]
