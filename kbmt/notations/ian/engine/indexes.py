"""Default indexes: which node on the right of a rule is which node on its left.

The nodes of a left side are %01, %02 and so on, and those in the first of them %01%01, %01%02. Where both
sides have equally many nodes, two that have no index and stand in the same position are one node.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import count

from kbmt.notations.ian.engine.content import MARKERS, TEMP
from kbmt.notations.ian.engine.rules import Condition, Item, Side, Variant


def _copy(side: Side) -> Side:
    def copy(item: Item) -> Item:
        return replace(item, inner=item.inner and _copy(item.inner))

    return Side([replace(group, items=list(map(copy, group.items))) for group in side.groups])


def _number(side: Side, above: str, taken: set[str], unnamed: set[Item]) -> None:
    absent = [item for relation in side.absent for item in relation.items]
    for number, item in enumerate(side.items + absent, 1):
        default = f"{above}%{number:02}"
        if not item.index:
            item.index = f"{default}'" if default in taken else default
            unnamed.add(item)
        if item.inner:
            _number(item.inner, default, taken, unnamed)


def _pair(left: Side | None, right: Side, lefts: dict[str, Item], free: set[Item]) -> None:
    for position, item in enumerate(right.items):
        if not item.index and left and len(left.items) == len(right.items) and left.items[position] in free:
            item.index = left.items[position].index
        if item.inner:
            _pair(lefts[item.index].inner if item.index in lefts else None, item.inner, lefts, free)


def _split(left: Side, right: Side) -> None:
    """("abc"):=("ab")("c") makes copies of a TEMP node."""
    strings = [item.string for item in right.items if isinstance(item.string, str) and not item.index]
    if len(left.items) == 1 < len(strings) == len(right.items) and not (left.relations or right.relations):
        if "".join(strings) == (whole := left.items[0]).string:
            whole.condition += Condition(frozenset([TEMP]))
            for item in right.items:
                item.index = whole.index


def _mark_edges(left: Side, right: Side, disambiguates: bool) -> None:
    """A node matches a marker if it names one, or if it is only the context of the others."""
    for item in left.walk():
        item.edge = not item.condition.wanted.isdisjoint(MARKERS)
    for sequence in (sequence.items for sequence in left.sequences if len(sequence.items) > 1):
        for end in (0, -1):
            stays = [s.items[end] for s in right.sequences if s.items[end].index == sequence[end].index]
            unused = right.keeps_left and all(item.index != sequence[end].index for item in right.walk())
            sequence[end].edge |= disambiguates or unused or any(not item.merged for item in stays)


def variant(left: Side, right: Side, disambiguates: bool) -> Variant:
    left, right, unnamed = _copy(left), _copy(right), set[Item]()
    _number(left, "", {item.index for item in left.walk()}, unnamed)
    used = {index for item in right.walk() for index in (item.index, *item.merged)}
    lefts = {item.index: item for item in left.walk()}
    _pair(left, right, lefts, {item for item in unnamed if item.index not in used})
    _split(left, right)
    fresh, listed = count(), set()
    for item in right.walk():
        item.index = item.index or f"new {next(fresh)}"
    for sequence in (sequence for side in right.sides() for sequence in side.sequences):
        for item in sequence.items:  # a node stands in a list once, so a second mention is a copy
            if (item.index, item.part) in listed and item.index in lefts and not item.sign:
                item.commands |= {"CLONE"}
            listed.add((item.index, item.part))
    _mark_edges(left, right, disambiguates)
    return Variant(left, right)
