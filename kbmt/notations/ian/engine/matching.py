"""Finding where a left side holds: lists from left to right, and scopes from the top down."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from kbmt.notations.ian.engine.board import Token, View
from kbmt.notations.ian.engine.content import TEMP, Content
from kbmt.notations.ian.engine.rules import Condition, Item, Relation, Rule, Sequence, Side, Variant

MAX_SPLIT = 100  # characters of a TEMP node in which a rule's strings are sought

# Each index with its node, each Sequence with its nodes, and each Relation with its Arc.
Bound = dict[Any, Any]
Admits = Callable[[Condition, Token], bool]


@dataclass(slots=True)
class Match:
    variant: Variant
    scope: Token
    bound: Bound
    split: Token | None = None  # the TEMP node that the matched nodes are pieces of

    @property
    def tokens(self) -> tuple[Token, ...]:
        return tuple(dict.fromkeys(token for key, token in self.bound.items() if isinstance(key, str)))

    @property
    def contents(self) -> dict[str, Content]:
        return {key: token.content for key, token in self.bound.items() if isinstance(key, str)}


class Matcher:
    """With `admits`, that stands in for the conditions of the nodes."""

    def __init__(self, view: View, admits: Admits | None = None) -> None:
        self.view, self.admits = view, admits
        self._present_keys: dict[Token, set[str]] = {}

    def matches(self, rule: Rule) -> Iterator[Match]:
        if len(rule.variants) == 1:
            return self.of_variant(rule.variants[0])
        order = {token: number for number, token in enumerate(self.view.state)}
        found = [match for variant in rule.variants for match in self.of_variant(variant)]
        return iter(sorted(found, key=lambda match: order[match.split or match.tokens[0]]))

    def of_variant(self, variant: Variant) -> Iterator[Match]:
        splits = variant.splits and not self.admits and self._has_unknown()
        for scope in self.view.lists:
            for bound in self.side(variant.left, scope, {}, True) if self._may_hold(variant.left, scope) else ():
                if self._agrees(variant, match := Match(variant, scope, bound)):
                    yield match
            if splits:
                yield from (match for match in self._splits(variant, scope) if self._agrees(variant, match))

    def _keys(self, scope: Token) -> set[str]:
        """All that the nodes of a scope's list have between them."""
        if scope not in self._present_keys:
            self._present_keys[scope] = set().union(*[token.content.keys for token in self.view.lists[scope]])
        return self._present_keys[scope]

    def _has_unknown(self) -> bool:
        return any([TEMP in self._keys(scope) for scope in self.view.lists])

    def _may_hold(self, side: Side, scope: Token) -> bool:
        """A quick test that most tries fail."""
        if side.relations and not scope.arcs:
            return False
        return not side.listed or bool(self.admits) or side.listed <= self._keys(scope)

    def _agrees(self, variant: Variant, match: Match) -> bool:
        if not variant.late or self.admits:
            return True
        contents = match.contents
        return all(item.condition.holds(contents[item.index], contents) for item in variant.late)

    def side(self, side: Side, scope: Token, bound: Bound, outermost: bool = False, at: int = 0) -> Iterator[Bound]:
        if at == len(side.order):
            scopes = self.view.lists if outermost else (scope,)
            if not any(self._present(relation, other, bound) for relation in side.absent for other in scopes):
                yield bound
            return
        group = side.order[at]
        if isinstance(group, Relation):
            found = self._relation(group, scope, bound)
        else:
            found = self._sequence(group, scope, bound, outermost)
        if at + 1 == len(side.order) and not side.absent:
            yield from found
        else:
            for more in found:
                yield from self.side(side, scope, more, outermost, at + 1)

    def _present(self, relation: Relation, scope: Token, bound: Bound) -> bool:
        for found in self._relation(relation, scope, {k: v for k, v in bound.items() if isinstance(k, str)}):
            contents = {key: token.content for key, token in found.items() if isinstance(key, str)}
            if all(item.condition.holds(contents[item.index], contents) for item in relation.items):
                return True
        return False

    def _fit(self, items: list[Item], tokens: tuple[Token, ...] | list[Token]) -> bool:
        for item, token in zip(items, tokens, strict=True):
            if token.marker and not item.edge:
                return False
            if not (self.admits(item.condition, token) if self.admits else item.condition.admits(token.content)):
                return False
        return True

    def _bind(self, group: Sequence | Relation, found: Any, tokens: Any, bound: Bound) -> list[Bound]:
        bound = {**bound, group: found}
        for item, token in zip(group.items, tokens, strict=True):
            known: Any = bound.setdefault(item.index, token)
            # One node cannot stand twice in a list, so there an index that comes again asks for an equal.
            if known is not token and not (found is tokens and known in tokens and known.content == token.content):
                return []
        results = [bound]
        for item, token in zip(group.items, tokens, strict=True):
            if item.inner:
                results = [more for one in results for more in self.side(item.inner, token, one)]
        return results

    def _relation(self, relation: Relation, scope: Token, bound: Bound) -> Iterator[Bound]:
        label, items = relation.label, relation.items
        for arc in scope.arcs:
            if (arc.label == label if isinstance(label, str) else label.matches(arc.label)) and (
                len(arc.arguments) == len(items)
                and self._fit(items, arc.arguments)
                and not any(arc is other for other in bound.values())
            ):
                yield from self._bind(relation, arc, arc.arguments, bound)

    def _sequence(self, sequence: Sequence, scope: Token, bound: Bound, outermost: bool) -> Iterator[Bound]:
        items, size = sequence.items, len(sequence.items)
        if size > 1:
            tokens = self.view.lists.get(scope, [])
        elif items[0].index in bound and outermost:
            tokens = [bound[items[0].index]]
        else:
            tokens = self.view.members.get(scope, [])
            tokens = [token for token in tokens if [token] not in bound.values()] if bound else tokens
        starts: Iterable[int] = range(len(tokens) - size + 1)
        for at, item in sequence.sieves:
            if item.inner and item.inner.order:
                starts = [n for n in starts if tokens[n + at] in self.view.lists]
            if not self.admits:
                needs, forbids = item.condition.needs, item.condition.forbids
                starts = [n for n in starts if needs <= (k := tokens[n + at].content.keys) and k.isdisjoint(forbids)]
        for start in starts:
            window = tokens[start : start + size]
            if self._fit(items, window) and not any([token.cut for token in window[:-1]]):
                yield from self._bind(sequence, window, window, bound)

    def _splits(self, variant: Variant, scope: Token) -> Iterator[Match]:
        sequence = variant.left.sequences[0]
        for token in self.view.lists[scope]:
            if TEMP in token.content.keys and len(token.content.text) <= MAX_SPLIT:
                if pieces := _cut(token, sequence.items, 0, set()):
                    for bound in self._bind(sequence, pieces, pieces, {}):
                        yield Match(variant, scope, bound, token)


def _cut(token: Token, items: list[Item], start: int, failed: set[tuple[int, int]]) -> list[Token] | None:
    """Copies of a node that share its string among them so as to meet these conditions."""
    text = token.content.text
    if not items or (len(items), start) in failed:
        return [] if not items and start == len(text) else None
    for end in range(len(text), start, -1):
        content = token.content.but(text=text[start:end])
        if items[0].condition.admits(content) and (rest := _cut(token, items[1:], end, failed)) is not None:
            return [Token(0, content, min(token.start + start, token.end), min(token.start + end, token.end)), *rest]
    failed.add((len(items), start))
    return None
