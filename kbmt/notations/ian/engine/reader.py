"""Reading grammars. A line is a rule, and what follows its semicolon is a comment."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product
from math import prod
from pathlib import Path

from kbmt.base.characters import CONTROL
from kbmt.base.errors import KbmtError, Report
from kbmt.base.files import read_source
from kbmt.notations.ian.engine.elements import NAME, REGEX, ElementReader, negated
from kbmt.notations.ian.engine.indexes import variant
from kbmt.notations.ian.engine.rules import Item, Relation, Rule, Sequence, Side
from kbmt.unl.reader import plain

MAX_RULE, MAX_NESTING, MAX_NODES, MAX_VARIANTS = 20_000, 20, 100, 256
LIST = "L"  # L(a;b) is (a)(b)

Piece = Item | Relation | None  # None is a comma, which ends a sequence
Choices = list[list[Piece]]  # the ways to read a stretch that has disjunctions in it

_RELATION = re.compile(rf"(?:{REGEX}|({NAME}))(?::\w\w)?\s*\((?![^():;\"]*:=)")
_NESTED = re.compile(rf"(?:[{{^+-]\s*)*(?:\(|{_RELATION.pattern})")
_NO_RULE = re.compile(r"\s*(?:;|//|#|[\W_]*$(?<![;)]))")


def _side(pieces: list[Piece]) -> Side:
    groups: list[Sequence | Relation] = []
    sequence = None
    for piece in pieces:
        if isinstance(piece, Item):
            if sequence is None:
                groups.append(sequence := Sequence([]))
            sequence.items.append(piece)
        elif piece is None:
            sequence = None
        elif piece.label == LIST and piece.sign != "^":
            groups.append(Sequence([replace(item, sign=piece.sign) for item in piece.items]))
        else:
            groups.append(piece)
    return Side(groups)


class _Reader(ElementReader):
    on_left = True
    nodes = 0

    def _product(self, parts: list[Choices]) -> Choices:
        if prod(map(len, parts)) > MAX_VARIANTS:
            raise self.error(f"the disjunctions of a rule may make at most {MAX_VARIANTS} combinations")
        return [[piece for pieces in choice for piece in pieces] for choice in product(*parts)]

    def pieces(self, depth: int) -> Choices:
        """Nodes and relations, for as long as they follow one another."""
        parts = []
        while self.peek(_NESTED):
            parts.append(self._piece(depth))
            if (comma := self.peek(r",\s*")) and _NESTED.match(self.text, comma.end()):
                self.at = comma.end()
                parts.append([[None]])
        return self._product(parts)

    def _piece(self, depth: int) -> Choices:
        start, sign = self.at, found[0] if (found := self.take(r"[\^+-]")) else ""
        if depth > MAX_NESTING:
            raise self.error(f"a rule may nest at most {MAX_NESTING} deep")
        if sign and (sign == "^") != self.on_left:
            raise self.error(f"{sign} belongs on the {'right' if self.on_left else 'left'} side", start)
        if self.take(r"\{"):
            if sign or not self.on_left:
                raise self.error("a disjunction stands only on the left side, and is not negated", start)
            choices = self.pieces(depth + 1)
            while self.expect(r"[|}]", "| or }")[0] == "|":
                choices += self.pieces(depth + 1)
            return choices
        if self.take(r"\("):
            items = self._node(depth + 1)
            self.expect(r"\)", "a comma or )")
            if sign == "^":
                return [[replace(item, condition=negated(item.condition))] for item in items]
            return [[replace(item, sign=sign)] for item in items]
        name = self.expect(_RELATION.pattern, "a node or a relation")
        if name[1] and not self.on_left:
            raise self.error("only the left side may have a regular expression", start)
        label, arguments = name[2] or self.regex(name), [self._node(depth + 1)]
        while self.expect(r"[;)]", "a comma, ; or )")[0] == ";":
            arguments.append(self._node(depth + 1))
        written = self.line[start : self.at]
        choices = self._product([[[item] for item in items] for items in arguments])
        return [[Relation(label, [i for i in items if isinstance(i, Item)], sign, written)] for items in choices]

    def _node(self, depth: int) -> list[Item]:
        item, start, inner = Item(), self.at, list[Choices]()
        self.nodes += 1
        if self.nodes > MAX_NODES:
            raise self.error(f"a rule may have at most {MAX_NODES} nodes")
        while not self.peek(r"[;)]|$"):
            if self.take(",") or self.identity(item):
                continue
            if self.peek(_NESTED):
                inner += [self.pieces(depth), [[None]]]
            elif self.on_left:
                item.condition += self.test(item)
            elif self.take(r"\?"):
                self.query(item)
            else:
                item.edits.append(self.edit(item))
            if not self.peek(r"[,;)%]|$"):
                self.expect(",", "a comma or )")
        item.written = f"({self.line[start : self.at].strip()})"
        return [replace(item, inner=_side(pieces)) for pieces in self._product(inner)] if inner else [item]

    def rule(self, disambiguates: bool) -> Rule:
        if len(self.line) > MAX_RULE:
            raise self.error(f"a rule may have at most {MAX_RULE:,} characters")
        if control := CONTROL.search(self.line):
            raise self.error("the line holds a control character", control.start())
        lefts = [_side(pieces) for pieces in self.pieces(0)]
        if not all(left.order for left in lefts):
            raise self.error("a rule starts with a node or a relation that must be present, as in (N) or agt(V;N)", 0)
        self.expect(":?=", "= and a probability" if disambiguates else "a node, a relation or :=")
        self.on_left, probability, right = False, None, Side([])
        if bool(number := self.take(r"\d{1,9}")) != disambiguates:
            raise self.error("this is a D-rule, among T-rules" if number else "a D-rule ends in a number from 0 to 255")
        if not number:
            right = _side(self.pieces(0)[0])
        elif (probability := int(number[0])) > 255:
            raise self.error("a probability is from 0 to 255", number.start())
        self.expect(";", "; at the end of the rule")
        variants = [variant(left, right, disambiguates) for left in lefts]
        for index, at in self.referred.items():
            if not all(any(item.index == index for item in one.left.walk()) for one in variants):
                raise self.error(f"no node on the left side has the index {index}", at)
        return Rule(self.line[: self.at].strip(), self.position, variants, probability, frozenset(self.given))


def read_rules(paths: Iterable[Path], disambiguates: bool, report: Report) -> Iterator[Rule]:
    """The T-rules or the D-rules of some files. A line that cannot be read goes to `report`."""
    for path in paths:
        for number, line in enumerate(plain(read_source(path)).text.split("\n"), 1):
            if not _NO_RULE.match(line):
                try:
                    yield _Reader(line, str(path), number).rule(disambiguates)
                except KbmtError as error:
                    report(error)
