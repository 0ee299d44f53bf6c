"""One inference rule as an experta rule. This is the only module that imports experta.

Each premise becomes a pattern over its variables, and experta joins them:

    (if (be (aoj ?x) (plc ?p)) (be (aoj ?p) (plc ?q)))
    Rule(Fact(premise=0, v0=MATCH.v0, v1=MATCH.v1), Fact(premise=1, v1=MATCH.v1, v2=MATCH.v2))

experta tests every fact against every pattern of an engine, so each rule has an engine of its own.
"""

from __future__ import annotations

import collections
import collections.abc
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any

from kbmt.reasoning.memory import Fact, Solution
from kbmt.reasoning.rules import Rule
from kbmt.reasoning.statements import Binding, Concept, variables_of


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


class Network:
    """Facts wait outside the engine until each premise has one, since until then nothing can fire."""

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self._fields = {variable: f"v{number}" for number, variable in enumerate(variables_of(rule.premises))}
        self._numbers = count()
        self._entries: dict[int, tuple[int, Fact, Binding]] = {}
        self._sizes = [0] * len(rule.premises)
        self._waiting: dict[int, None] = {}
        self._declared: dict[int, Any] = {}
        self._fired: list[list[int]] = []
        self._engine: Any = None

    def _compile(self) -> Any:
        def pattern(number: int) -> Any:
            fields = [self._fields[variable] for variable in self.rule.premises[number].variables]
            names = {"entry": f"e{number}"} | {name: name for name in fields}
            return experta.Fact(premise=number, **{key: getattr(experta.MATCH, name) for key, name in names.items()})

        def fire(_: object, **bound: Any) -> None:
            self._fired.append([bound[f"e{number}"] for number in range(len(self._sizes))])

        compiled = experta.Rule(*map(pattern, range(len(self._sizes))))(fire)
        engine = type("Engine", (experta.KnowledgeEngine,), {"rule": compiled})()
        engine.reset()
        return engine

    @property
    def ready(self) -> bool:
        """Whether a trigger is all that it may lack."""
        return all(self._sizes[self.rule.trigger :])

    def add(self, premise: int, fact: Fact, binding: Binding) -> int:
        self._entries[entry := next(self._numbers)] = premise, fact, binding
        self._sizes[premise] += 1
        self._waiting[entry] = None
        return entry

    def remove(self, entry: int) -> None:
        self._sizes[self._entries.pop(entry)[0]] -= 1
        self._waiting.pop(entry, None)
        if entry in self._declared:
            self._engine.retract(self._declared.pop(entry))

    def run(self) -> list[Solution]:
        """The matches that are new since it last ran."""
        if not (self._waiting and all(self._sizes)):
            return []
        self._engine = self._engine or self._compile()
        for entry in self._waiting:
            premise, _, binding = self._entries[entry]
            values = {
                self._fields[v]: value.word if isinstance(value, Concept) else value for v, value in binding.items()
            }
            self._declared[entry] = self._engine.declare(experta.Fact(premise=premise, entry=entry, **values))
        self._waiting.clear()
        self._engine.run()
        found = [[self._entries[entry] for entry in entries] for entries in sorted(self._fired)]
        self._fired.clear()
        solutions = [
            ({v: x for _, _, b in row for v, x in b.items()}, tuple(fact for _, fact, _ in row)) for row in found
        ]
        return [one for one in solutions if all(one[0][a] != one[0][b] for a, b in self.rule.distinct)]
