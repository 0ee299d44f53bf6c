"""The sentence as T-rules see it: lists, and relations with any number of arguments.

A hyper-node has a list and relations of its own, and so has the sentence. A relation that is the
argument of another stands in a hyper-node:

    VP(VB(kissed;girl);boy)        root ── VP ─┬─ hyper-node ── VB ─┬─ kissed
                                               └─ boy               └─ girl
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple, cast

from kbmt.engine.structure.sentence import Chain, Node, Sentence
from kbmt.lexicon.lexicon import Lexicon
from kbmt.notations.ian.engine.content import MARKERS, Content

MAX_DEPTH = 200  # of hyper-nodes

_MARKED = {name: Content(features=((name, ""),)) for name in MARKERS}


class Arc(NamedTuple):
    label: str
    arguments: tuple[Token, ...]


class Token(Node):
    """`cut`: a rule has replaced its link to the next node by a relation.

    In generation, the nodes with one `run` were laid out together and move together, and those with one
    `block` took the place of one node, so that nothing is put between them.
    """

    __slots__ = ("content", "arcs", "loose", "cut", "run", "block", "marker", "centre")
    prev: Token
    next: Token

    def __init__(self, number: int, content: Content, start: int, end: int) -> None:
        super().__init__(number, content.text, start, end)
        self.content = content
        self.arcs: tuple[Arc, ...] = ()
        self.loose: tuple[Token, ...] = ()  # the nodes in it that need be in no list or relation
        self.cut = self.marker = False
        self.run = self.block = 0
        self.centre: Token | None = None  # the head of the nested relation that it was made for

    def listed(self) -> list[Token]:
        """Its list, with the markers at both ends."""
        return cast(list[Token], list(self.inner)) if self.inner else []

    @property
    def is_scope(self) -> bool:
        return bool(self.arcs or self.loose or (self.inner and self.inner.start.next.next is not self.inner.end.prev))

    @property
    def name(self) -> str:
        content = self.content
        if self.is_scope:
            return f":{self.id}"
        return content.text.strip() or content.uw or f"({content})"


class View:
    """What the board held at one moment. It tells whether a rule changed anything, and undoes it."""

    __slots__ = ("lists", "members", "state", "contents", "labels", "depth", "count")

    def __init__(self, board: Board) -> None:
        self.lists: dict[Token, list[Token]] = {}  # for each scope, from the top down
        self.members: dict[Token, list[Token]] = {}  # each node is a member of the first scope that has it
        self.state: dict[Token, tuple[Content, tuple[Arc, ...], tuple[Token, ...], bool, int, int]] = {}
        self.count, self.depth = len(board.nodes), 0
        state, root, labels = self.state, board.root, set()
        state[root] = (root.content, root.arcs, root.loose, False, 0, 0)
        level = [root]
        while level:
            self.depth += 1
            below = []
            for scope in level:
                found = self.lists[scope] = scope.listed()
                if scope.arcs or scope.loose:
                    found = [*found, *[token for arc in scope.arcs for token in arc.arguments], *scope.loose]
                    labels.update([arc.label for arc in scope.arcs])
                members = self.members[scope] = []
                for token in found:
                    if token not in state:
                        state[token] = (token.content, token.arcs, token.loose, token.cut, token.run, token.block)
                        members.append(token)
                        if token.arcs or token.inner or token.loose:
                            below.append(token)
            level = below
        self.labels = frozenset(labels)
        self.contents = [token.content for token in state if token is not root]

    def differs(self, other: View) -> bool:
        return self.lists != other.lists or self.state != other.state


class Board(Sentence):
    def __init__(self, text: str, lexicon: Lexicon) -> None:
        super().__init__(text, lexicon)
        self.root = Token(0, Content(), 0, 0)
        self.root.inner, self.chain.owner = self.chain, self.root
        self._mark(self.chain, MARKERS[:2])

    def token(self, content: Content, start: int = 0, end: int = 0) -> Token:
        token = Token(len(self.nodes) + 1, content, start, end)
        self.nodes.append(token)
        return token

    def _mark(self, chain: Chain, names: Iterable[str]) -> None:
        for name in names:
            marker = self.token(_MARKED[name])
            marker.marker = True
            chain.insert(marker, chain.end)

    def tail(self, scope: Token) -> Token:
        """The marker at the end of a scope's list, which is made when it is first needed."""
        if not scope.inner:
            scope.inner = Chain(scope)
            self._mark(scope.inner, MARKERS[2:])
        return cast(Token, scope.inner.end.prev)

    def unlist(self, token: Token) -> None:
        """Take a node from its list, which closes up."""
        if token.chain and not token.marker:
            token.prev.cut, token.cut = token.prev.cut or token.cut, False
            self._unhook(token)

    def put(self, tokens: Collection[Token], before: Token) -> None:
        while before in tokens and not before.marker:
            before = before.next
        for token in tokens:
            if not (token.marker or before.is_within(token)):
                self.unlist(token)
                self.place(token, before)

    def restore(self, view: View) -> None:
        del self.nodes[view.count :]
        for token, state in view.state.items():
            token.content, token.arcs, token.loose, token.cut, token.run, token.block = state
            token.chain = None
        for token in view.state:
            listed = view.lists.get(token)
            if not listed:
                token.inner = None
            elif chain := token.inner:
                chain.start.next, chain.end.prev = chain.end, chain.start
                for member in listed:
                    chain.insert(member, chain.end)

    def words(self) -> list[Token]:
        """The nodes of the list, with each hyper-node opened."""
        found, stack = [], self.root.listed()[::-1]
        while stack:
            token = stack.pop()
            if len(inner := token.listed()) > 2:
                stack += inner[::-1]
            elif not token.marker:
                found.append(token)
        return found


def draw(view: View) -> list[str]:
    """The lists and relations of each scope, in the notation of the rules."""

    def written(token: Token) -> str:
        return ",".join(filter(None, [token.name if token.is_scope else "", str(token.content)]))

    lines = []
    for scope, listed in view.lists.items():
        own = ["".join(f"({written(token)}){' ' if token.cut else ''}" for token in listed if not token.marker)]
        own += [f"{arc.label}({';'.join(map(written, arc.arguments))})" for arc in scope.arcs]
        own += [f"({written(token)})" for token in scope.loose if not token.chain]
        lines += [f":{scope.id} {line}" if scope.id else line for line in own if line]
    return lines
