"""Which phases and rules take the time."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from time import perf_counter

from kbmt.base.folders import shown
from kbmt.engine.compiling.grammar import Grammar
from kbmt.engine.compiling.rules import CompiledRule
from kbmt.engine.structure.sentence import Node, Sentence

_RULES_SHOWN = 20


@dataclass
class _Cost:
    seconds: float = 0
    tried: int = 0
    fired: int = 0

    def __str__(self) -> str:
        return f"{1000 * self.seconds:9.1f} {self.tried:9} {self.fired:9}"


class Timer:
    """Times the rules of a grammar from now on."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._costs = {rule: _Cost() for rule in grammar.rules}
        self._start = perf_counter()
        grammar.use([self._timed(rule, cost) for rule, cost in self._costs.items()])

    @staticmethod
    def _timed(rule: CompiledRule, cost: _Cost) -> CompiledRule:
        def run(sentence: Sentence, node: Node) -> bool:
            start = perf_counter()
            fired = rule.run(sentence, node)
            cost.seconds += perf_counter() - start
            cost.tried += 1
            cost.fired += fired
            return fired

        return rule.run_by(run)

    def report(self) -> list[str]:
        phases: dict[str, _Cost] = defaultdict(_Cost)
        for rule, cost in self._costs.items():
            total = phases[self._grammar.phases[rule.phase].name]
            total.seconds, total.tried, total.fired = (
                total.seconds + cost.seconds,
                total.tried + cost.tried,
                total.fired + cost.fired,
            )
        rules = {shown(str(rule)): cost for rule, cost in self._costs.items()}
        lines = []
        for title, costs, most in (("phase", phases, None), ("rule", rules, _RULES_SHOWN)):
            ranked = sorted((item for item in costs.items() if item[1].tried), key=lambda item: -item[1].seconds)
            lines += [
                f"{'ms':>9} {'tried':>9} {'fired':>9}  {title}",
                *(f"{cost}  {name}" for name, cost in ranked[:most]),
                "",
            ]
        inside, whole = sum(cost.seconds for cost in phases.values()), perf_counter() - self._start
        return [
            *lines,
            f"{1000 * inside:.0f} ms in rules, of {1000 * whole:.0f} ms; the rest is look-up, chaining, output and timing",
        ]
