"""Compiled rules: their cache, and the index that says which of them can apply to a node."""

from __future__ import annotations

import marshal
import sys
import zlib
from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import CodeType
from typing import Any

from kbmt.base.cache import cache_file, fingerprint
from kbmt.base.characters import fold
from kbmt.base.errors import fail
from kbmt.base.files import replacing
from kbmt.engine.language.registry import FUNCTIONS, Function, Role
from kbmt.engine.language.stages import ANALYSIS_STAGES
from kbmt.engine.structure.bits import assign
from kbmt.engine.structure.marks import BLOCKS, PREFERS, STEERED
from kbmt.engine.structure.sentence import Node, Plan, Rule
from kbmt.engine.structure.weighing import Scale

REMEMBERED = 50_000  # plans
_STEERED = assign([STEERED])


@dataclass(frozen=True, slots=True)
class CompiledPhase:
    index: int
    name: str
    stage: str
    direction: str
    repeat: bool
    does: tuple[str, ...]  # the functions that its actions call, as #name, and the features and fields that they name
    again: tuple[int, ...] = ()  # the phases whose rules it tries after its own


@dataclass(frozen=True, slots=True)
class CompiledRule:
    run: Rule
    name: str
    reason: str
    path: str
    line: int
    phase: int
    keys: tuple[str, ...]  # the node must have one of these features; none means any node

    def __str__(self) -> str:
        return f"{self.name} ({self.path}:{self.line})"


def _needing(function: Callable[..., Any], count: int, place: int) -> Callable[..., Any]:
    """The function, doing nothing unless its argument at `place` has `count` values."""
    return lambda *arguments: len(arguments[place]) >= count and function(*arguments)


def _row_for(rows: dict[str, tuple[str, ...]], keys: tuple[str, ...], default: tuple[str, ...]) -> tuple[str, ...]:
    return next((rows[key] for key in map(fold, keys) if key in rows), default)


def _compile(layers: list[list[Path]], traced: bool, stages: tuple[str, ...]) -> CodeType:
    from kbmt.engine.compiling.compiler import compile_rules
    from kbmt.engine.language.reader import read_rules

    return compile(compile_rules(read_rules(layers, fail, stages), traced), "<rules>", "exec")


def _cached(layers: list[list[Path]], traced: bool, stages: tuple[str, ...]) -> CodeType:
    folders = [str(paths[0].parent.absolute()) for paths in layers if paths]
    cache = cache_file(".rules", folders, traced, stages, sys.implementation.cache_tag)
    version = fingerprint([path for paths in layers for path in paths], "engine").encode()

    def seal(data: bytes) -> bytes:
        return b"%s %d" % (version, zlib.crc32(data))

    with suppress(OSError):
        header, _, data = cache.read_bytes().partition(b"\n")
        if header == seal(data):
            code: CodeType = marshal.loads(data)
            return code
    code = _compile(layers, traced, stages)
    data = marshal.dumps(code)
    with suppress(OSError), replacing(cache) as scratch:
        scratch.write_bytes(seal(data) + b"\n" + data)
    return code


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
        module: dict[str, Any] = {"FUNCTIONS": functions, "TAKEN": self.taken}
        module |= {"needing": _needing, "assign": assign, "row_for": _row_for, "Scale": Scale}
        exec(_cached(layers, traced, stages), module)
        self.phases = [CompiledPhase(index, *row) for index, row in enumerate(module["PHASES"])]
        self._repeating = [phase for phase in self.phases if phase.again]
        self.compiled = [CompiledRule(*row) for row in module["RULES"]]
        self.use(self.compiled)

    def use(self, rules: list[CompiledRule]) -> None:
        """Index these rules, in place of those that it had."""
        self.rules = rules
        self.by_function = {rule.run: rule for rule in rules}
        self._by_bit: dict[int, list[int]] = defaultdict(list)  # under 0, the rules for any node
        for number, rule in enumerate(rules):
            for bit in [assign([key]) for key in rule.keys] or [0]:
                self._by_bit[bit].append(number)
        of_stems = [self.phases[rule.phase].direction == "stems" for rule in rules]
        self._indexed = sum(bit for bit, numbers in self._by_bit.items() if not all(of_stems[n] for n in numbers))
        self._indexed |= _STEERED
        self._indexed_for_stems = sum(bit for bit, numbers in self._by_bit.items() if any(of_stems[n] for n in numbers))
        self._plans: dict[int, Plan] = {}

    def plan(self, node: Node) -> Plan:
        """For each phase, the rules whose first conditions the node can meet, in their order."""
        node.plan = plan = self._plans.get(node.bits & self._indexed) or self._new_plan(node)
        return plan

    def _new_plan(self, node: Node) -> Plan:
        """No plan is kept under the bit of a steered node, so that those alone come here every time."""
        bits = node.bits & self._indexed & ~_STEERED
        plan = self._plans.get(bits) or self._make_plan(bits)
        if not node.bits & _STEERED:
            return plan

        def has(mark: str, rule: Rule) -> bool:
            return mark + self.by_function[rule].name.lower() in node.features

        allowed = ([rule for rule in rules if not has(BLOCKS, rule)] for rules in plan)
        return tuple(tuple(sorted(rules, key=lambda rule: not has(PREFERS, rule))) for rules in allowed)

    def stem_plan(self, stem: Node) -> Plan:
        return self._plans.get(stem.bits & self._indexed_for_stems) or self._make_plan(
            stem.bits & self._indexed_for_stems
        )

    def _make_plan(self, bits: int) -> Plan:
        if len(self._plans) >= REMEMBERED:
            self._plans.clear()
        numbers, rest = set(self._by_bit[0]), bits
        while rest:
            numbers.update(self._by_bit[rest & -rest])
            rest &= rest - 1
        phases: list[tuple[Rule, ...]] = [()] * len(self.phases)
        for rule in map(self.rules.__getitem__, sorted(numbers)):
            phases[rule.phase] += (rule.run,)
        own = list(phases)
        for phase in self._repeating:
            phases[phase.index] = sum([own[number] for number in phase.again], own[phase.index])
        self._plans[bits] = plan = tuple(phases)
        return plan
