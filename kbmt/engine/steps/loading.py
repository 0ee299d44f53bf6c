"""From a program, which is plain data that a cache can hold, to the steps that run.

A program is a list of rows, each the name of a kind of thing and what that is made from. A row refers to an earlier one
by its number, and 0 and 1 stand for NO and YES. Text from a rule file is only ever a value in a row, and a function can only
be one of the registry's, so a rule file cannot run code of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Final

from kbmt.engine.language.registry import Function, Role
from kbmt.engine.steps import conditions, operands, searching
from kbmt.engine.steps.actions import Action, Fire
from kbmt.engine.steps.conditions import NO, YES, Step
from kbmt.engine.steps.evidence import Balance, Evidence
from kbmt.engine.steps.operands import HERE, Invocation, Move, Place, Values
from kbmt.engine.structure.bits import assign
from kbmt.engine.structure.weighing import Scale

Row = tuple[Any, ...]
Program = tuple[list[Row], list[Row], list[Row]]  # the rows, the phases and the rules

_WAYS: Final = {"head": operands.HEAD, "scope": operands.SCOPE, "inner": operands.INNER}
_FEW: Final = 6  # bytes that are quicker tested one by one than as one long integer


class _Features:
    """The bits of some features, and the same as the bytes of a row that are not 0, the last first."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.bytes: list[tuple[int, int]] = []
        while bits and len(self.bytes) <= _FEW:
            at = (bits.bit_length() - 1) // 8
            mask = bits >> 8 * at
            self.bytes.append((at, mask))
            bits ^= mask << 8 * at

    def test(self, place: Place, yes: Step, no: Step) -> Step:
        if len(self.bytes) > _FEW:
            return conditions.Scattered(place, self.bits).leading(yes, no)
        for at, mask in self.bytes:
            no = conditions.byte_test(place, at, mask).leading(yes, no)
        return no


def _place(slot: int, steps: tuple[int | str, ...]) -> Place:
    moves: Move | None = None
    for step in reversed(steps):
        if isinstance(step, str):
            moves = Move(_WAYS.get(step, operands.DEPENDER), step, moves)
        else:
            for _ in range(abs(step)):
                moves = Move(operands.NEXT if step > 0 else operands.PREVIOUS, "", moves)
    return Place(slot, moves) if moves or slot >= 0 else HERE


class _Loader:
    def __init__(self, functions: Mapping[tuple[str, Role], Function], taken: set[Any]) -> None:
        self.functions, self.taken = functions, taken
        self.made: list[Any] = [NO, YES]
        self.values_seen: dict[object, object] = {}

    def shared(self, values: Any) -> Any:
        """Equal values are made one object, which the memories that they are keys of find sooner."""
        return self.values_seen.setdefault(values, values)

    def optional(self, number: int | None) -> Any:
        return None if number is None else self.made[number]

    def each(self, numbers: tuple[int, ...]) -> list[Any]:
        return [self.made[number] for number in numbers]

    def condition(self, kind: str, row: Row) -> Step:
        """Its row ends with the steps that it leads to."""
        made = self.made
        if kind == "test":
            return conditions.Test(made[row[1]])
        if kind == "has-case":
            return conditions.HasCase(made[row[1]], list(row[2]))
        if kind == "named":
            return conditions.Named(made[row[1]], made[row[2]])
        if kind == "let":
            return searching.Let(made[row[1]], row[2])
        if kind == "search":
            return searching.Search(made[row[1]], row[2], made[row[3]], made[row[4]])
        if kind == "choice":
            return searching.Choice(made[row[1]], made[row[2]], row[3], row[4])
        if kind == "reported":
            return conditions.Reported(row[1], made[row[2]])
        return conditions.Fresh(row[1]) if kind == "fresh" else conditions.Count()

    def values(self, kind: str, row: Row) -> Values:
        made = self.made
        if kind == "field":
            return operands.Field(made[row[1]], row[2])
        if kind == "row-for-value":
            return operands.RowForValue(made[row[1]], dict(row[2]), row[3])
        if kind == "row-for-features":
            return conditions.RowForFeatures(made[row[1]], self.each(row[2]), list(row[3]), row[4])
        if kind == "prefixed":
            return operands.Prefixed(row[1], made[row[2]])
        return operands.Joined(made[row[1]], made[row[2]]) if kind == "joined" else Values(row[1])

    def call(self, row: Row) -> Invocation:
        _, key, place, case, extra, written, found, needs, other = row
        run, written = self.functions[key].run, self.shared(written)
        return Invocation(
            run, self.made[place], case, extra, written, self.optional(found), needs, self.optional(other)
        )

    def scale(self, row: Row) -> Scale:
        _, rule, kind, name, facts, slot, evidence, right = row
        balance = Balance(slot, self.each(evidence), self.made[right or 0])
        is_right: Callable[..., bool] | None = None if right is None else balance.is_right
        return Scale(rule, kind, name, facts, balance.score, is_right)

    def load(self, row: Row) -> object:
        kind: str = row[0]
        made = self.made
        if kind == "has":
            features: _Features = made[row[2]]
            return features.test(made[row[1]], made[row[3]], made[row[4]])
        if kind in ("test", "has-case", "named", "let", "search", "choice", "reported", "fresh", "count"):
            return self.condition(kind, row).leading(made[row[-2]], made[row[-1]])
        if kind == "call":
            return self.call(row)
        if kind == "action":
            return Action(made[row[1]], row[2], row[3], row[4], row[5])
        if kind == "fire":
            return Fire(self.each(row[1]), row[2], row[3], self.taken)
        if kind == "features":
            return _Features(assign(row[1]))
        if kind == "evidence":
            return Evidence(row[1], made[row[2]], row[3], self.optional(row[4]))
        if kind == "place":
            return _place(row[1], row[2])
        return self.scale(row) if kind == "scale" else self.values(kind, row)


def load(rows: list[Row], functions: Mapping[tuple[str, Role], Function], taken: set[Any]) -> list[Any]:
    """What each row stands for, by its number. Traced branches add themselves to `taken` when they run."""
    loader = _Loader(functions, taken)
    for row in rows:
        loader.made.append(loader.load(row))
    return loader.made
