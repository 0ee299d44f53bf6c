"""Branches of a rule that can never be reached."""

from __future__ import annotations

from collections.abc import Iterator

from kbmt.base.errors import KbmtError
from kbmt.engine.language.rules import Address, Body, Call, Condition, Logic, Value
from kbmt.engine.language.sexpr import mistake, position, written

_ONE_AT_A_TIME = ("word", "case", "suffix", "prefix")  # tests of something that a node has just one of


def _conjuncts(condition: Condition) -> list[Condition]:
    if isinstance(condition, Logic) and condition.operator == "and":
        return [conjunct for part in condition.parts for conjunct in _conjuncts(part)]
    return [condition]


def _same_test(one: Condition, other: Condition) -> bool:
    return (
        isinstance(one, Call)
        and isinstance(other, Call)
        and (one.function, one.subject, one.other) == (other.function, other.subject, other.other)
    )


def _implies(one: Condition, other: Condition) -> bool:
    if isinstance(other, Call) and other.function.name == "exists" and other.subject == Address():
        return True
    if isinstance(one, Call) and isinstance(other, Call):
        alternatives = one.function.values in ("features", "concepts", "pattern") or one.function.name in _ONE_AT_A_TIME
        return _same_test(one, other) and (
            set(one.values) <= set(other.values) if alternatives else one.values == other.values
        )
    if isinstance(one, Logic) and isinstance(other, Logic) and one.operator == other.operator == "not":
        return _implies(other.parts[0], one.parts[0])
    return written(one.source) == written(other.source) and type(one) is type(other)


def _excludes(one: Condition, other: Condition) -> bool:
    if isinstance(other, Logic) and other.operator == "not":
        return _implies(one, other.parts[0])
    if (
        isinstance(one, Call)
        and isinstance(other, Call)
        and _same_test(one, other)
        and one.function.name in _ONE_AT_A_TIME
    ):
        return all(isinstance(value, Value) for value in one.values + other.values) and set(one.values).isdisjoint(
            other.values
        )
    return False


def _always_acts(body: Body, holding: list[Condition]) -> bool:
    """Whether the body is sure to reach actions when all of `holding` is true."""
    met = all(any(_implies(fact, needed) for fact in holding) for needed in _conjuncts(body.condition))
    return met and (bool(body.actions) or any(_always_acts(branch, holding) for branch in body.branches))


def unreachable(bodies: list[Body], above: list[Condition]) -> Iterator[KbmtError]:
    for index, body in enumerate(bodies):
        own = _conjuncts(body.condition)
        holding = above + own
        clash = next(
            ((a, b) for a in holding for b in own if a is not b and (_excludes(a, b) or _excludes(b, a))), None
        )
        earlier = next((other for other in bodies[:index] if _always_acts(other, holding)), None)
        if clash:
            reason = f"{written(clash[0].source)} and {written(clash[1].source)} cannot both hold"
            yield mistake(f"this branch is unreachable: {reason}", body.condition.source)
        elif earlier:
            line = position(earlier.condition.source).line
            yield mistake(
                f"this branch is unreachable: the one on line {line} always fires first", body.condition.source
            )
        else:
            yield from unreachable(body.branches, holding)
