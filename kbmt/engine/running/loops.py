"""The errors for rules that keep firing, or go past a limit."""

from __future__ import annotations

from collections.abc import Iterable

from kbmt.base.errors import KbmtError, Overwork, Position
from kbmt.engine.compiling.rules import CompiledPhase, CompiledRule


class RuleLoop(KbmtError):
    rules: tuple[str, ...] = ()


def _blamed(message: str, rules: list[CompiledRule]) -> RuleLoop:
    error = RuleLoop(message, Position(rules[0].path, rules[0].line))
    error.rules = tuple(rule.name for rule in rules)
    return error


def overwork_error(phase: CompiledPhase, rule: CompiledRule, cause: Overwork) -> RuleLoop:
    return _blamed(f"the rule {rule} was stopped in the phase {phase.name}: {cause.message}", [rule])


def loop_error(phase: CompiledPhase, fired: Iterable[CompiledRule]) -> RuleLoop:
    rules = list(dict.fromkeys(fired))
    return _blamed(f"rules loop in the phase {phase.name}: {' → '.join(map(str, rules))}", rules)
