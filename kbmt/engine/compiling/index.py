"""Which rules can apply to a node, by the features that their first conditions ask for.

The rules of each phase stand in groups of eight. The plan for a profile has a byte for each group, and in it a bit for each
rule that is worth trying. Its first byte says whether rules have steered the node.
"""

from __future__ import annotations

from itertools import count
from typing import Final

from mypy_extensions import i64

from kbmt.engine.compiling.rules import CompiledPhase, CompiledRule
from kbmt.engine.structure.bits import assign, number_of
from kbmt.engine.structure.marks import STEERED
from kbmt.engine.structure.profiles import Plan, Profile
from kbmt.engine.structure.sentence import Node

REMEMBERED: Final = 20_000  # plans
_SERIALS: Final = count()


class Group:
    """`at` is its byte in a plan, and `then` the next group that its phase tries."""

    def __init__(self, at: i64, rules: list[CompiledRule], then: Group | None) -> None:
        self.at: Final = at
        self.then: Final = then
        self._rules: Final = rules
        self._chosen: Final[list[list[CompiledRule] | None]] = [None] * (1 << len(rules))

    def among(self, byte: i64) -> list[CompiledRule]:
        chosen = self._chosen[byte]
        if chosen is None:
            chosen = self._chosen[byte] = [rule for bit, rule in enumerate(self._rules) if int(byte) >> bit & 1]
        return chosen


class Index:
    def __init__(self, phases: list[CompiledPhase], rules: list[CompiledRule]) -> None:
        self._for_any = 0
        self._serial: Final[i64] = next(_SERIALS)
        self._indexed = assign([STEERED])
        self._by_feature: Final = {number_of(STEERED): 1}  # by the number of its bit, the bits that it sets in a plan
        self._plans: Final[dict[int, Plan]] = {}
        self._size = 1
        own: list[list[CompiledRule]] = [[] for _ in phases]
        for rule in rules:
            own[rule.phase].append(rule)
        groups = [self._grouped(members) for members in own]
        self.groups: Final[list[Group | None]] = []  # the first of each phase
        for phase in phases:
            first: Group | None = None
            for at, members in [group for index in (phase.index, *phase.again) for group in groups[index]][::-1]:
                first = Group(at, members, first)
            self.groups.append(first)

    def _grouped(self, rules: list[CompiledRule]) -> list[tuple[int, list[CompiledRule]]]:
        for number, rule in enumerate(rules):
            bit, features = 1 << 8 * self._size + number, assign(rule.keys)
            self._indexed |= features
            self._for_any |= 0 if features else bit
            for key in rule.keys:
                self._by_feature[number_of(key)] = self._by_feature.get(number_of(key), 0) | bit
        groups = [(self._size + start // 8, rules[start : start + 8]) for start in range(0, len(rules), 8)]
        self._size += len(groups)
        return groups

    def _plan_for(self, features: int) -> Plan:
        plan = self._plans.get(features)
        if plan is None:
            if len(self._plans) >= REMEMBERED:
                self._plans.clear()
            bits, rest = self._for_any, features
            while rest:
                number = rest.bit_length() - 1
                bits |= self._by_feature[number]
                rest ^= 1 << number
            plan = self._plans[features] = Plan(self._serial, bits.to_bytes(self._size, "little"))
        return plan

    def plan(self, profile: Profile) -> bytes:
        plan = profile.plan
        if plan.index != self._serial:
            profile.plan = plan = self._plan_for(profile.bits & self._indexed)
        return plan.row

    def rules_at(self, phase: CompiledPhase, node: Node) -> list[CompiledRule]:
        """Those that the phase tries at a node, in their order."""
        own, read = self.plan(node.own), self.plan(node.read)
        rules, group = [], self.groups[phase.index]
        while group is not None:
            rules += group.among(own[group.at] | read[group.at])
            group = group.then
        if not own[0] or phase.direction == "stems":
            return rules
        allowed = [rule for rule in rules if rule.blocked not in node.features]
        first = [rule for rule in allowed if rule.preferred in node.features]
        return first + [rule for rule in allowed if rule not in first] if first else allowed
