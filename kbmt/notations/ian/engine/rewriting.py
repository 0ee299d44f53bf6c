"""Applying a right side to what its left side matched."""

from __future__ import annotations

from kbmt.notations.ian.engine.board import Arc, Board, Token, View
from kbmt.notations.ian.engine.content import CATEGORY, Content
from kbmt.notations.ian.engine.dictionary import Dictionary
from kbmt.notations.ian.engine.matching import Match
from kbmt.notations.ian.engine.rules import Item, Side

_NOTHING, _EMPTY = Side([]), Content()


def _stretch(token: Token, mark: str) -> list[Token]:
    """The node and its neighbours that have its `run`, or its `block`."""
    number, first = getattr(token, mark), token
    if not (number and token.chain):
        return [token]
    while getattr(first.prev, mark) == number:
        first = first.prev
    found = [first]
    while getattr(found[-1].next, mark) == number:
        found.append(found[-1].next)
    return found


class _Rewriting:
    def __init__(self, board: Board, view: View, match: Match) -> None:
        self.board, self.view, self.variant, self.bound = board, view, match.variant, match.bound
        self.contents = match.contents
        self.tokens: dict[Item, Token] = {}  # of the right side

    def resolve(self, dictionary: Dictionary) -> bool:
        """Find or make each node of the right side, and edit it. False if the dictionary lacks one."""
        made: dict[tuple[str, int], Token] = {}
        for item in self.variant.made:
            old: Token | None = self.bound.get(item.index)
            if old and "CLONE" in item.commands:
                token = self.board.token(self.contents[item.index], old.start, old.end)
            elif old and not item.part:
                token = old
            elif (item.index, item.part) in made:
                token = made[item.index, item.part]
            elif content := self.contents[item.index].part(item.part) if old else _EMPTY:
                token = made[item.index, item.part] = self.board.token(content, *((old.start, old.end) if old else ()))
                if old and item.part == 1:
                    self.substitute(old, token)
            else:
                return False
            self.tokens[item] = token
        for item, token in self.tokens.items():
            for index in item.merged:
                token.content = token.content.joined(self.contents[index])
                token.start, token.end = (
                    min(token.start, self.bound[index].start),
                    max(token.end, self.bound[index].end),
                )
                self.substitute(self.bound[index], token)
            if item.query:
                if not (entry := dictionary.retrieve(item, self.contents)):
                    return False
                token.content = entry
            for edit in item.edits:
                token.content = edit(token.content, self.contents)
        self._nest()
        return True

    def _nest(self) -> None:
        """A relation that is written as the argument of another is a phrase, with the category of its head."""
        for item in reversed(self.variant.nested):
            token = self.tokens[item]
            token.centre = self.tokens[item.inner.items[0]] if item.inner else None
            if token.centre and CATEGORY not in token.content.names:
                token.content = token.content.plus(*[(CATEGORY, v) for v in token.centre.content.values(CATEGORY)])

    def _phrase_of(self, token: Token, scope: Token) -> Token:
        """The largest phrase that a node heads, short of those that hold this scope."""
        around = [scope]
        while outer := next((s for s, members in self.view.members.items() if around[-1] in members), None):
            around.append(outer)
        while phrase := next((s for s in self.view.lists if s.centre is token and s not in around), None):
            around.append(token := phrase)
        return token

    def substitute(self, old: Token, new: Token | None) -> None:
        """Let another node stand for this one in its relations; with none, delete those."""
        for scope in self.view.lists:
            if old in scope.loose:
                scope.loose = tuple(filter(None, (new if token is old else token for token in scope.loose)))
            if new and scope is not new and (changed := [arc for arc in scope.arcs if old in arc.arguments]):
                renewed = {arc: Arc(arc.label, tuple(new if t is old else t for t in arc.arguments)) for arc in changed}
                scope.arcs = tuple(renewed.get(arc, arc) for arc in scope.arcs)
            elif not new and (changed := [arc for arc in scope.arcs if old in arc.arguments]):
                self.delete(scope, changed, but=old)

    def delete(self, scope: Token, arcs: list[Arc], but: Token | None = None) -> None:
        """Deleting a relation keeps its nodes."""
        scope.arcs = tuple(arc for arc in scope.arcs if arc not in arcs)
        freed = [token for arc in arcs for token in arc.arguments if token is not but and not token.chain]
        scope.loose = tuple(dict.fromkeys([*scope.loose, *freed]))

    def side(self, scope: Token, left: Side, right: Side, enclosing: bool = False) -> None:
        """`enclosing`: the scope is a node that the right side puts things into."""
        places = [] if right.keeps_left else [self._vacate(n, left, right) for n in range(len(left.sequences))]
        self._relations(scope, left, right)
        for item in right.items:
            if item.inner:
                was = self.variant.named.get(item.index)
                self.side(self.tokens[item], was.inner if was and was.inner else _NOTHING, item.inner, True)
        for number, sequence in enumerate(right.sequences):
            tokens = [self.tokens[item] for item in sequence.items if item.sign != "-"]
            if right.keeps_left and left.sequences and (last := self.bound[left.sequences[0]][-1]).chain:
                new = [token for token in tokens if token not in self.view.state]
                self.board.put(new, last.next if last.next.exists else last)
            elif number < len(places):
                self._refill(scope, left.sequences[number].items, tokens, *places[number])
            elif tokens:
                self._lay_out(scope, tokens, None if enclosing else left)
            for item in (item for item in sequence.items if item.sign == "-"):
                self.board.unlist(self.tokens[item])
                self.substitute(self.tokens[item], None)

    def _vacate(self, number: int, left: Side, right: Side) -> tuple[Token | None, bool, list[Token]]:
        """Take a matched sequence from its list. Returns the node after it, whether it was cut off, and its nodes."""
        items, tokens = left.sequences[number].items, self.bound[left.sequences[number]]
        new = [self.tokens[item] for sequence in right.sequences[number : number + 1] for item in sequence.items]
        if len(tokens) == 1 and tokens[0] not in new and not tokens[0].marker:
            related = [self.tokens[item] for relation in right.relations for item in relation.items]
            if new or tokens[0] not in related:
                inner = {self.bound[item.index] for item in (items[0].inner or _NOTHING).walk()}
                self.substitute(tokens[0], next(iter(new or [token for token in related if token in inner]), None))
        if not tokens[-1].chain:
            return None, False, tokens
        after, cut = tokens[-1].next if tokens[-1].next.exists else tokens[-1], tokens[-1].cut
        staying = []
        if not new and len(tokens) > 1:  # the first and the last keep their links to the rest of the list
            staying = [t for item, t in zip(items, tokens, strict=True) if item.index in self.variant.kept]
            staying = [token for token in staying if not token.marker]
            staying = [staying[0], staying[-1]] if len(staying) > 1 and right.relations else []
        tokens[-1].cut = cut and not new
        for token in tokens:
            if token not in staying:
                self.board.unlist(token)
        if staying:
            staying[0].cut = True
        return after, cut, tokens

    def _refill(
        self, scope: Token, items: list[Item], new: list[Token], after: Token | None, cut: bool, old: list[Token]
    ) -> None:
        if len(old) == 1 and items[0].inner and items[0].index not in self.variant.kept:
            new = self._with_neighbours(items[0].inner, new)
        if after is None and len(new) < 2:
            return
        run = next((token.run for token in old if token.run), 0) or (0 if after else self._fresh())
        block = (old[0].block or self._fresh()) if run and len(old) == 1 < len(new) else 0
        self.board.put(new, after := after or self.board.tail(scope))
        after.prev.cut = after.prev.cut or cut
        for token in (token for token in new if not token.marker):
            token.run = run
            token.block = block or token.block or (old[0].block if old[0].block == old[-1].block else 0)

    def _with_neighbours(self, inner: Side, new: list[Token]) -> list[Token]:
        """A sequence that comes out of a hyper-node brings the rest of that list."""
        for tokens in (self.bound[sequence] for sequence in inner.sequences if len(sequence.items) > 1):
            listed = next(listed for listed in self.view.lists.values() if tokens[0] in listed)
            if all(token in new for token in tokens):
                start = listed.index(tokens[0])
                return [*listed[1:start], *new, *listed[start + len(tokens) : -1]]
        return new

    def _fresh(self) -> int:
        return 1 + max(max(token.run, token.block) for token in self.view.state)

    def _lay_out(self, scope: Token, tokens: list[Token], left: Side | None) -> None:
        """Make a list of the arguments of a relation.

        Its head stays where it is, if it is in a list. The others come to it, each with the words that
        were laid out with it earlier.
        """
        heads = [self.bound[relation.items[0].index] for relation in left.relations] if left else []
        if left and len(self.view.lists) > 1:
            heads, tokens = ([self._phrase_of(token, scope) for token in some] for some in (heads, tokens))
        anchors = [t for t in heads if t in tokens and t.chain] + [t for t in tokens if left and t.chain and not t.run]
        anchor: Token | None = anchors[0] if anchors else None
        run = anchor.run if anchor else self._fresh()
        before = self.board.tail(scope) if anchor is None else anchor
        for token in tokens:
            if token is anchor:
                before = _stretch(token, "block")[-1].next
                continue
            phrase = _stretch(token, "run")
            if any(before.parent.is_within(other) or (other in tokens and other is not token) for other in phrase):
                phrase = [token]
            self.board.put(phrase, _stretch(before, "block")[0] if before is anchor else before)
            for other in phrase:
                other.run = run
            before = phrase[-1].next if before in phrase else before

    def _relations(self, scope: Token, left: Side, right: Side) -> None:
        if not (left.relations or right.relations):
            return
        arcs = {r: Arc(str(r.label), tuple([self.tokens[item] for item in r.items])) for r in right.relations}
        old = [] if right.keeps_left else [self.bound[relation] for relation in left.relations]
        self.delete(scope, [arc for r, arc in arcs.items() if r.sign == "-"] + (old if not right.groups else []))
        new = [arc for relation, arc in arcs.items() if relation.sign != "-"]
        omitted = [item for r in left.relations for item in r.items if old and item.index not in self.variant.kept]
        for item in (item for item in omitted if item.inner and right.groups):  # its other relations come out
            matched = [self.bound[relation] for relation in item.inner.relations] if item.inner else []
            new += [arc for arc in self.bound[item.index].arcs if arc not in matched]
        at = min([n for n, arc in enumerate(scope.arcs) if arc in old], default=len(scope.arcs))
        rest = [arc for arc in scope.arcs[at:] if arc not in old]
        scope.arcs = tuple(dict.fromkeys([*scope.arcs[:at], *new, *rest]))
        if scope.loose:
            scope.loose = tuple(t for t in scope.loose if not any(t in arc.arguments for arc in scope.arcs))
        for token in (self.bound[item.index] for item in omitted if right.groups):
            if token.chain and (token.cut or token.prev.cut) and not any(token in a.arguments for a in scope.arcs):
                self.board.unlist(token)


def rewrite(board: Board, view: View, match: Match, dictionary: Dictionary) -> bool:
    """Returns False, with the work half done, if the rule asks for an entry or a part that does not exist."""
    if whole := match.split:
        pieces = match.bound[match.variant.left.sequences[0]]
        for piece in pieces:
            piece.id, piece.run, piece.block = len(board.nodes) + 1, whole.run, whole.block
            board.nodes.append(piece)
        board.put(pieces, whole)
        board.unlist(whole)
    work = _Rewriting(board, view, match)
    if whole:
        work.substitute(whole, pieces[0])
    if not work.resolve(dictionary):
        return False
    work.side(match.scope, match.variant.left, match.variant.right)
    return True
