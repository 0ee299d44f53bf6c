"""What a compiled call works on: the nodes at its addresses, and its values."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Final

from mypy_extensions import i64

from kbmt.base.characters import fold
from kbmt.engine.structure.sentence import Case, Node, Sentence

NEXT: Final = 0
PREVIOUS: Final = 1
HEAD: Final = 2
DEPENDER: Final = 3
SCOPE: Final = 4
INNER: Final = 5


class Move:
    """From one node to another, and `then` onwards. `label` is the case that leads to a depender."""

    def __init__(self, way: i64, label: str, then: Move | None) -> None:
        self.way: Final = way
        self.label: Final = label
        self.then: Final = then


class Place:
    """An address. It starts at the node that a search has put in a `slot` or, if that is -1, at node 0."""

    def __init__(self, slot: i64, moves: Move | None) -> None:
        self.slot: Final = slot
        self.moves: Final = moves

    def node(self, sentence: Sentence, zero: Node) -> Node:
        node, move = zero if self.slot < 0 else sentence.named[self.slot], self.moves
        while move is not None:
            way = move.way
            if way == NEXT:
                node = node.next
            elif way == PREVIOUS:
                node = node.prev
            elif way == HEAD:
                node = node.head
            elif way == DEPENDER:
                node = node.depender(move.label)
            else:
                node = node.scope if way == SCOPE else node.first
            move = move.then
        return node


HERE: Final = Place(-1, None)


class Values:
    """Some that are written out. The subclasses work theirs out from the sentence."""

    def __init__(self, written: tuple[str, ...] = ()) -> None:
        self.written: Final = written

    def of(self, sentence: Sentence, zero: Node) -> tuple[str, ...]:
        return self.written


class Field(Values):
    def __init__(self, place: Place, name: str) -> None:
        super().__init__()
        self.place: Final = place
        self.name: Final = name

    def of(self, sentence: Sentence, zero: Node) -> tuple[str, ...]:
        return self.place.node(sentence, zero).values(self.name)


class RowForValue(Values):
    """The row of a table for the first of some values that has one."""

    def __init__(self, keys: Values, rows: dict[str, tuple[str, ...]], otherwise: tuple[str, ...]) -> None:
        super().__init__(otherwise)
        self.keys: Final = keys
        self.rows: Final = rows

    def of(self, sentence: Sentence, zero: Node) -> tuple[str, ...]:
        for key in self.keys.of(sentence, zero):
            if (row := self.rows.get(fold(key))) is not None:
                return row
        return self.written


class Prefixed(Values):
    def __init__(self, prefix: str, values: Values) -> None:
        super().__init__()
        self.prefix: Final = prefix
        self.values: Final = values

    def of(self, sentence: Sentence, zero: Node) -> tuple[str, ...]:
        return tuple([self.prefix + value for value in self.values.of(sentence, zero)])


class Joined(Values):
    def __init__(self, first: Values, rest: Values) -> None:
        super().__init__()
        self.first: Final = first
        self.rest: Final = rest

    def of(self, sentence: Sentence, zero: Node) -> tuple[str, ...]:
        return self.first.of(sentence, zero) + self.rest.of(sentence, zero)


def _nothing(*arguments: object) -> bool:
    return False


class Invocation:
    """A rule function with all that it is to be given.

    `case` is None if its subject is the node at `place`, "" for the case that attaches that node, and else the label of one
    of the node's own cases. `extra` is a count or a field's name. Its values are `written` or else `found`, and it does
    nothing unless `needs` of them are found, as another node's field may turn out to hold too few. With -1 they make a set.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        place: Place,
        case: str | None,
        extra: object,
        written: object,
        found: Values | None,
        needs: int,
        other: Place | None,
    ) -> None:
        self.function: Final = function
        self.place: Final = place
        self.case: Final = case
        self.extra: Final = extra
        self.written: Final = written
        self.found: Final = found
        self.needs: Final = needs
        self.other: Final = other

    def _subject(self, sentence: Sentence, zero: Node) -> Node | Case | None:
        node, case = self.place.node(sentence, zero), self.case
        return node if case is None else node.case(case) if case else node.up

    def values(self, sentence: Sentence, zero: Node) -> Any:
        """None if it takes none."""
        if self.found is None:
            return self.written
        found = self.found.of(sentence, zero)
        return frozenset(found) if self.needs < 0 else found

    def run(self, sentence: Sentence, zero: Node) -> Any:
        subject, values, function = self._subject(sentence, zero), self.values(sentence, zero), self.function
        if self.needs > 0 and len(values) < self.needs:
            return False
        if self.other is not None:
            other = self.other.node(sentence, zero)
            return function(sentence, subject, other) if values is None else function(sentence, subject, values, other)
        if self.extra is not None:
            extra = self.extra
            return function(sentence, subject, extra) if values is None else function(sentence, subject, extra, values)
        return function(sentence, subject) if values is None else function(sentence, subject, values)

    def parts(self, sentence: Sentence, zero: Node) -> list[Any]:
        """The function and its arguments, for a tracer to call."""
        values, other = self.values(sentence, zero), self.other.node(sentence, zero) if self.other else None
        function = _nothing if self.needs > 0 and len(values) < self.needs else self.function
        rest = [argument for argument in (self.extra, values, other) if argument is not None]
        return [function, sentence, self._subject(sentence, zero), *rest]
