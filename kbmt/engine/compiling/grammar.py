"""Compiled rules, and the index that says which of them can apply to a node."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Final

from kbmt.engine.compiling.cache import program_of
from kbmt.engine.language.registry import FUNCTIONS, Function, Role
from kbmt.engine.language.stages import ANALYSIS_STAGES
from kbmt.engine.steps.conditions import Outside, Step, decide
from kbmt.engine.steps.loading import load
from kbmt.engine.structure.bits import assign, number_of
from kbmt.engine.structure.marks import BLOCKS, PREFERS, STEERED
from kbmt.engine.structure.sentence import Node, Plan, Sentence

REMEMBERED: Final = 50_000  # plans
_STEERED: Final = assign([STEERED])


class CompiledPhase:
    """`does` names the functions that its actions call, as #name, and the features and fields that they name. `again` are
    the phases whose rules it tries after its own."""

    def __init__(
        self,
        index: int,
        name: str,
        stage: str,
        direction: str,
        repeat: bool,
        does: tuple[str, ...],
        again: tuple[int, ...],
    ) -> None:
        self.index, self.name, self.stage, self.direction = index, name, stage, direction
        self.repeat, self.does, self.again = repeat, does, again
        self.whole_tree = direction in ("top-down", "bottom-up", "text-order")  # it visits attached nodes too
        self.forwards = direction == "left-to-right"


class CompiledRule:
    """A node must have one of the features in `keys`. With none, the rule is for any node."""

    def __init__(
        self, first: Step, name: str, reason: str, path: str, line: int, phase: int, keys: tuple[str, ...]
    ) -> None:
        self.first: Final = first
        self.name, self.reason, self.path, self.line, self.phase, self.keys = name, reason, path, line, phase, keys

    def run(self, sentence: Sentence, node: Node) -> bool:
        """Whether it changed anything."""
        return decide(self.first, sentence, node)

    def run_by(self, run: Callable[[Sentence, Node], bool]) -> CompiledRule:
        return CompiledRule(Outside(run), self.name, self.reason, self.path, self.line, self.phase, self.keys)

    def __str__(self) -> str:
        return f"{self.name} ({self.path}:{self.line})"


class Grammar:
    """The rule files of each layer, compiled. A traced grammar reports to the sentence's tracer."""

    def __init__(
        self,
        layers: list[list[Path]],
        traced: bool = False,
        stages: tuple[str, ...] = ANALYSIS_STAGES,
        functions: Mapping[tuple[str, Role], Function] = FUNCTIONS,
    ) -> None:
        self.taken: set[tuple[str, int]] = set()  # if it is traced: the file and offset of each branch that has run
        rows, phases, rules = program_of(layers, traced, stages)
        made = load(rows, functions, self.taken)
        self.phases = [CompiledPhase(index, *row) for index, row in enumerate(phases)]
        self._repeating = [phase for phase in self.phases if phase.again]
        self.compiled = [CompiledRule(made[row[0]], *row[1:]) for row in rules]
        self.use(self.compiled)

    def use(self, rules: list[CompiledRule]) -> None:
        """Index these rules, in place of those that it had."""
        self.rules = rules
        self._by_bit: dict[int, list[int]] = {-1: []}  # by the bit's number; under -1, the rules for any node
        self._indexed, self._indexed_for_stems = _STEERED, 0
        for number, rule in enumerate(rules):
            bits = assign(rule.keys)
            for bit in [number_of(key) for key in rule.keys] or [-1]:
                self._by_bit.setdefault(bit, []).append(number)
            if self.phases[rule.phase].direction == "stems":
                self._indexed_for_stems |= bits
            else:
                self._indexed |= bits
        self._plans: dict[int, Plan] = {}

    def plan(self, node: Node) -> Plan:
        """For each phase, the rules whose first conditions the node can meet, in their order."""
        plan = self._plans.get(node.bits & self._indexed)
        node.plan = plan = self._new_plan(node) if plan is None else plan
        return plan

    def _new_plan(self, node: Node) -> Plan:
        """No plan is kept under the bit of a steered node, so that those alone come here every time."""
        plan = self._plan_for(node.bits & self._indexed & ~_STEERED)
        if not node.bits & _STEERED:
            return plan
        blocked = {mark.removeprefix(BLOCKS) for mark in node.features if mark.startswith(BLOCKS)}
        preferred = {mark.removeprefix(PREFERS) for mark in node.features if mark.startswith(PREFERS)}
        return tuple([_steered(rules, blocked, preferred) if rules else rules for rules in plan])

    def stem_plan(self, stem: Node) -> Plan:
        return self._plan_for(stem.bits & self._indexed_for_stems)

    def _plan_for(self, bits: int) -> Plan:
        if (plan := self._plans.get(bits)) is not None:
            return plan
        if len(self._plans) >= REMEMBERED:
            self._plans.clear()
        numbers, rest = set(self._by_bit[-1]), bits
        while rest:
            bit = rest.bit_length() - 1
            numbers.update(self._by_bit[bit])
            rest ^= 1 << bit
        phases: list[tuple[CompiledRule, ...]] = [()] * len(self.phases)
        for number in sorted(numbers):
            rule = self.rules[number]
            phases[rule.phase] += (rule,)
        own = list(phases)
        for phase in self._repeating:
            for other in phase.again:
                phases[phase.index] += own[other]
        self._plans[bits] = plan = tuple(phases)
        return plan


def _steered(rules: tuple[CompiledRule, ...], blocked: set[str], preferred: set[str]) -> tuple[CompiledRule, ...]:
    allowed = [rule for rule in rules if rule.name.lower() not in blocked]
    first = [rule for rule in allowed if rule.name.lower() in preferred]
    return tuple(first + [rule for rule in allowed if rule not in first] if first else allowed)
