"""The sentence: a doubly linked list of nodes, and the case nodes that hang dependers from them.

Attaching "boy" to "eats" takes it off the list:

    start ⇄ boy ⇄ eats ⇄ rice ⇄ end        start ⇄ eats ⇄ rice ⇄ end
                                                    └─ Case(sub) ─ boy

A node that has left the list keeps its old `prev` and `next`, so that a rule can go on counting
from it. Both ends of a list point outwards at NOWHERE, which has no features and points at itself,
so that compiled rules follow pointers without checking them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Final, Protocol

from mypy_extensions import i64, mypyc_attr

from kbmt.base.characters import fold
from kbmt.base.errors import Overwork
from kbmt.engine.structure.bits import assign, bits_of
from kbmt.engine.structure.cohort import NO_READINGS, Cohort
from kbmt.engine.structure.profiles import Profile, profile_of
from kbmt.engine.structure.tags import MAX_WORD, case_bit, field_tags, gift_of, hidden_by, parts_of, spelling_of
from kbmt.engine.structure.weighing import Choices, Scale
from kbmt.lexicon.lexicon import Lexicon
from kbmt.lexicon.reading import Fields, Reading, Sense
from kbmt.unl import uw as uws

SILENT: Final = "none"  # a case that holds the tree together and is no relation of the graph
MAX_GROWTH: Final = 1_000_000  # letters that rules may add to a sentence, with each node counted as _NODE more
_NODE: Final = 10
TESTS: Final = 100_000  # of named conditions and searches that multiply, in a sentence, and so many more for each node:
TESTS_PER_NODE: Final = 500

_NO_FEATURES: Final = frozenset[str]()
_GLUED: Final = frozenset(["glued"])
_NO_FIELDS: Final[Fields] = {}
_GLUED_PROFILE: Final = profile_of(assign(_GLUED))
_START: Final = profile_of(assign(["edge", "edge=start"]))
_END: Final = profile_of(assign(["edge", "edge=end"]))

StepFacts = tuple[int, str, str, int]  # what a trace shows of a test or an action: level, function, value and line


class Case:
    """The paper's case node. `inverse` is its arrow: the relation runs from the depender to the head."""

    def __init__(self, label: str, head: Node, depender: Node) -> None:
        self.label, self.head, self.depender = label, head, depender
        self.feature: str | None = None
        self.inverse = False


class Absorbed:
    """A node that has left the sentence, and the one that stands for it."""

    def __init__(self, node: Node, host: Node, merged: bool) -> None:
        self.node, self.host = node, host
        self.merged = merged  # the host took over its cases
        self.joined = False  # and its text
        self.gave: tuple[str, ...] = ()


class Part:
    """A word as it was before it was joined with others."""

    def __init__(self, text: str, word: str, start: int, end: int, cohort: Cohort, features: frozenset[str]) -> None:
        self.text, self.word, self.start, self.end = text, word, start, end
        self.cohort, self.features = cohort, features


@mypyc_attr(allow_interpreted_subclasses=True)
class Node:
    """`features` and `fields` are what rules gave it. The profiles `own` and `read` hold all that rules can test."""

    def __init__(self, number: int, text: str, start: int, end: int, glued: bool = False) -> None:
        self.id = number
        self.text = text
        spelling = spelling_of(text)
        self.word = spelling.word
        self.start = start
        self.end = end
        self.prev = self.next = self
        self.chain: Chain | None = None  # the list that it stands in
        self.cohort = NO_READINGS
        # These two are replaced and never changed, so that nodes can share them.
        self.features = _GLUED if glued else _NO_FEATURES
        self.fields = _NO_FIELDS
        self.own = spelling.profile.plus(_GLUED_PROFILE) if glued else spelling.profile
        self.read = NO_READINGS.profile
        self.cases: list[Case] = []
        self.heads: list[Case] = []
        self.up: Case | None = None  # the one of `heads` that holds it in the tree
        self.inner: Chain | None = None
        self.uw: str | None = None  # set by a rule, in place of its sense's
        self.exists = True
        self.done: tuple[str, ...] = ()  # the names of the (once …) that have been used up here

    def has(self, features: frozenset[str]) -> bool:
        """The slow test, for features that were not known when the rules were compiled."""
        for feature in features:
            parts = parts_of(feature)
            name, value = parts.name, parts.value
            if name in self.fields:
                if not value or value in self.fields[name]:
                    return True
            elif self.cohort.has(feature) or feature in self.features or (parts.bit and self.own.bits & parts.bit):
                return True
            elif (name == "word" or name == "case") and self.values(name) == (value,):
                return True
        return False

    def give(self, features: tuple[str, ...]) -> bool:
        gift = gift_of(features)
        bare, fields = gift.bare, gift.fields
        if not self.exists or (bare <= self.features and all(self.fields.get(f) == v for f, v in fields.items())):
            return False
        self.own = self.own.plus(gift.profile)
        if bare:
            self.features = self.features | bare if self.features else bare
        if fields:
            self.fields = self.fields | fields if self.fields else fields
            self.read = self.read.under(gift.profile)
        return True

    def retag(self) -> None:
        """Work the profiles out anew, after a change to the word or the loss of a feature."""
        own = spelling_of(self.text, self.word).profile
        if self.up and (bit := case_bit(self.up.label)) >= 0:
            own = own.turned(bit)
        if self.features or self.fields:
            own = profile_of(
                own.bits | bits_of(self.features) | bits_of(field_tags(self.fields)), hidden_by(self.fields)
            )
        self.own, self.read = own, self.cohort.profile.under(own)

    def copy(self) -> Node:
        """A node in no list, with the same word and features."""
        copy = Node(self.id, self.text, self.start, self.end)
        copy.word, copy.features, copy.fields, copy.done = self.word, self.features, self.fields, self.done
        copy.own, copy.read = self.own, self.read
        return copy

    def discard(self) -> None:
        """Undo its circles of references, so that it is freed at once and leaves nothing for the garbage collector."""
        self.prev = self.next = NOWHERE
        self.chain = self.up = self.inner = None
        self.cases.clear()
        self.heads.clear()

    def respell(self, word: str) -> bool:
        if word == self.word or not word or not self.exists or len(word) > max(MAX_WORD, len(self.word)):
            return False
        self.word = word
        self.retag()
        return True

    def write(self, text: str) -> None:
        self.text, self.word = text, fold(text)
        self.retag()

    def read_as(self, cohort: Cohort) -> bool:
        """Give the node these readings, unless there are none."""
        if not cohort.readings or cohort is self.cohort or not self.exists:
            return False
        self.cohort, self.read = cohort, cohort.profile.under(self.own)
        return True

    def hang(self, case: Case | None) -> None:
        for one in (self.up, case):
            if one and (bit := case_bit(one.label)) >= 0:
                self.own = self.own.turned(bit)
        self.up = case

    @property
    def bits(self) -> int:
        return self.own.bits | self.read.bits

    @property
    def sense(self) -> Sense | None:
        """The leading sense of the leading reading."""
        readings = self.cohort.readings
        return readings[0].senses[0] if readings else None

    @property
    def concept(self) -> str:
        return self.uw or (self.sense.uw if self.sense else uws.for_text(self.word))

    @property
    def head(self) -> Node:
        return self.up.head if self.up else NOWHERE

    @property
    def first(self) -> Node:
        return self.inner.start.next if self.inner else NOWHERE

    @property
    def scope(self) -> Node:
        return self.chain.owner if self.chain else NOWHERE

    @property
    def parent(self) -> Node:
        """The node above it in the tree: its head, or the scope whose list it stands in."""
        return self.up.head if self.up else self.scope

    def case(self, label: str) -> Case | None:
        for case in self.cases:
            if case.label == label:
                return case
        return None

    def depender(self, label: str) -> Node:
        for case in self.cases:
            if case.label == label:
                return case.depender
        return NOWHERE

    def values(self, name: str) -> tuple[str, ...]:
        """The values of a field: a rule's, or else the leading reading's."""
        if name in self.fields:
            return self.fields[name]
        if not self.exists:
            return ()
        if name in ("word", "text", "uw"):
            return (self.word if name == "word" else self.text if name == "text" else self.concept,)
        if name == "last-letter":
            return (self.word[-1:],)
        if name == "case":
            return (self.up.label,) if self.up else ()
        if not self.cohort.readings:
            return ()
        reading = self.cohort.readings[0]
        return (fold(reading.lemma),) if name == "lemma" else (reading.pos,) if name == "cat" else reading.values(name)

    def is_within(self, other: Node) -> bool:
        node = self
        while node.exists and node is not other:
            node = node.parent
        return node is other


def _edge(profile: Profile) -> Node:
    node = Node(0, "", 0, 0)
    node.own, node.exists = profile, False
    return node


NOWHERE: Final = _edge(profile_of(0))


class Chain:
    """A list of nodes: the sentence's own, or a scope's."""

    def __init__(self, owner: Node = NOWHERE) -> None:
        self.owner = owner
        self.start, self.end = _edge(_START), _edge(_END)
        self.start.prev, self.start.next, self.end.prev, self.end.next = NOWHERE, self.end, self.start, NOWHERE
        self.start.chain = self.end.chain = self

    def __iter__(self) -> Iterator[Node]:
        node = self.start.next
        while node is not self.end:
            yield node
            node = node.next

    def nodes(self) -> list[Node]:
        nodes, node = [], self.start.next
        while node is not self.end:
            nodes.append(node)
            node = node.next
        return nodes

    def insert(self, node: Node, before: Node) -> None:
        node.prev, node.next, node.chain = before.prev, before, self
        before.prev.next = before.prev = node


class Observer(Protocol):
    """Whoever traces a sentence. Rules that were compiled for tracing report their steps to it as well."""

    def looked_up(self, node: Node, readings: list[Reading], via: Iterable[object]) -> None:
        """`via` are the rules that made the stem."""

    def test(self, facts: StepFacts, result: bool) -> bool: ...

    def choose(self, scale: Scale, candidates: list[Node], sentence: Sentence, node: Node) -> Node | None: ...

    def remember(self, node: Node, once: str) -> None: ...

    def act(self, facts: StepFacts, action: Callable[..., bool], sentence: Sentence, *arguments: Any) -> bool: ...


@mypyc_attr(allow_interpreted_subclasses=True)
class Sentence:
    """The structure, and the changes to it that keep it a tree. Each returns whether it changed anything."""

    def __init__(self, text: str, lexicon: Lexicon, tracer: Observer | None = None) -> None:
        self.text = text
        self.tracer = tracer
        self.lexicon = lexicon
        self.chain = Chain()
        self.chains = [self.chain]
        self.nodes: list[Node] = []  # every node made, in the order of their ids
        self.named: list[Node] = []  # by the searches of the rule that is being tried, each in its slot
        self.subjects: tuple[str, ...] = ()  # of the text that it is part of
        self.problems: list[str] = []  # why the analysis is partial
        self._order: list[Node] | None = None
        self._room = MAX_GROWTH + (_NODE + 1) * len(text)
        self._tests: i64 = 0
        self.choices: Choices[Node] = Choices()
        self.places: object = None  # kept here by places.py
        self.covered: dict[Node, Node] = {}  # a word that a node's span takes in
        self.absorbed: list[Absorbed] = []  # in the order in which they left
        self.joined: dict[Node, Part] | None = (
            None  # from the look-up on, each node as it was before it was first joined
        )

    def discard(self) -> None:
        """Free all its nodes."""
        for chain in self.chains:
            chain.start.next, chain.start.chain, chain.end.chain = NOWHERE, None, None
        for node in self.nodes:
            node.discard()
        self.choices.made.clear()
        self.choices.last = None

    def credit(self, since: int, host: Node, features: tuple[str, ...]) -> None:
        """The rule that has just removed some nodes gave these features to `host`, which has so absorbed them."""
        for gone in self.absorbed[since:]:
            gone.gave = features
            if host.exists and not gone.merged:
                gone.host = host

    def name(self, slot: i64, node: Node) -> None:
        if slot >= len(self.named):
            self.named += [NOWHERE] * (int(slot) + 1 - len(self.named))
        self.named[slot] = node

    def count_test(self) -> None:
        """Compiled rules call this where their work can multiply."""
        self._tests += 1
        if self._tests > TESTS and self._tests > TESTS + TESTS_PER_NODE * len(self.nodes):
            raise Overwork(f"its conditions and searches multiply to more than {TESTS:,} tests")

    def new_node(self, text: str, start: int, end: int, glued: bool = False) -> Node:
        self._room -= len(text) + _NODE
        if self._room < 0:
            raise Overwork(f"the sentence has grown by more than {MAX_GROWTH:,} letters")
        self.nodes.append(node := Node(len(self.nodes) + 1, text, start, end, glued))
        self._order = None
        return node

    def twin(self, node: Node) -> Node:
        """A new node like this one, in no list and with no cases. That of a scope has an empty list."""
        twin = self.new_node(node.text, node.start, node.end)
        twin.word, twin.cohort, twin.uw, twin.done = node.word, node.cohort, node.uw, node.done
        twin.features, twin.fields = node.features, node.fields
        twin.retag()
        if node.inner:
            twin.inner = Chain(twin)
            self.chains.append(twin.inner)
        return twin

    def top_down(self) -> list[Node]:
        """Every node, each head before its dependers."""
        if self._order is None:
            self._order = order = self.chain.nodes()
            for node in order:
                if node.inner:
                    order.extend(node.inner.nodes())
                for case in node.cases:
                    if case.depender.up is case:
                        order.append(case.depender)
        return self._order

    def _unhook(self, node: Node) -> None:
        """Take a node from its place in the tree."""
        self._order = None
        if node.chain:
            node.prev.next, node.next.prev, node.chain = node.next, node.prev, None
        elif node.up:
            self._cut(node.up)

    def _cut(self, case: Case) -> None:
        case.head.cases.remove(case)
        case.depender.heads.remove(case)
        if case.depender.up is case:
            case.depender.hang(None)

    def link(self, head: Node, label: str, depender: Node) -> Case | None:
        """Add a case without moving the depender."""
        if not (head.exists and depender.exists) or head is depender:
            return None
        if any(case.label == label and case.head is head for case in depender.heads):
            return None
        case = Case(label, head, depender)
        head.cases.append(case)
        depender.heads.append(case)
        return case

    def unlink(self, case: Case) -> bool:
        """Drop a case. A depender that hung from it stays in the tree, by a silent case."""
        if case.depender.up is case:
            return self.relabel(case, SILENT)
        self._cut(case)
        return True

    def relabel(self, case: Case, label: str) -> bool:
        if case.label == label:
            return False
        holds = case.depender.up is case
        if holds:
            case.depender.hang(None)
        case.label = label
        if holds:
            case.depender.hang(case)
        return True

    def attach(self, head: Node, label: str, depender: Node) -> bool:
        if not (head.exists and depender.exists) or head.is_within(depender):
            return False
        if depender.up and depender.up.head is head:
            return self.relabel(depender.up, label)
        self._unhook(depender)
        depender.hang(
            self.link(head, label, depender) or next(c for c in depender.heads if c.head is head and c.label == label)
        )
        return True

    def place(self, node: Node, before: Node) -> bool:
        """Put a node into the list, from wherever it is."""
        chain = before.chain
        if chain is None or before is chain.start or not node.exists or before.is_within(node) or before.prev is node:
            return False
        if chain.owner.is_within(node):
            return False
        self._unhook(node)
        chain.insert(node, before)
        return True

    def remove(self, node: Node, heir: Node | None = None) -> bool:
        """Take a node out of the sentence, with all that hangs from it. An `heir` has taken over its cases."""
        if not node.exists:
            return False
        host = heir or (node.up.head if node.up else node.next if node.next.exists else node.prev)
        self.absorbed.append(Absorbed(node, host, heir is not None))
        self._unhook(node)
        doomed = [node]
        for item in doomed:
            item.exists = False
            if item is not node:
                self.absorbed.append(Absorbed(item, node, False))
            if item.inner:
                doomed += item.inner
                self.chains.remove(item.inner)
            if item.cases or item.heads:
                doomed += [case.depender for case in item.cases if case.depender.up is case]
                for case in item.cases + item.heads:
                    self._cut(case)
        return True

    def _take_over(self, old: Node, new: Node, with_place: bool) -> None:
        """Point at `new` all the cases that point at `old`."""
        if with_place:
            self._unhook(new)
            if old.chain:
                old.chain.insert(new, old)
                self._unhook(old)
            else:
                new.hang(old.up)
        old.hang(None)
        for case in old.heads:
            case.depender = new
        new.heads += old.heads
        old.heads = []

    def merge(self, old: Node, new: Node) -> bool:
        """Let `new` stand for `old` in all its cases, and in its place if it was below it."""
        if not (old.exists and new.exists) or old is new or old.inner:
            return False
        self._take_over(old, new, new.is_within(old))
        for case in old.cases:
            case.head = new
        new.cases += old.cases
        old.cases = []
        for case in [case for case in new.cases if case.depender is new]:
            self._cut(case)
        return self.remove(old, new)

    def take_in(self, part: Node, whole: Node) -> None:
        """Merge a node into one that is to have its text as well."""
        if self.merge(part, whole):
            self.absorbed[-1].joined = True

    def enclose(self, nodes: list[Node]) -> Node:
        """Move nodes into the list of a new scope, which takes the first one's place, readings and outer heads."""
        first = nodes[0]
        inward = [case for case in first.heads if case.head.is_within(first)]
        first.heads = [case for case in first.heads if case not in inward]
        scope = self.new_node("", first.start, nodes[-1].end)
        scope.cohort, scope.inner = first.cohort, Chain(scope)
        self._take_over(first, scope, True)
        first.heads = inward
        scope.retag()
        self.chains.append(scope.inner)
        for node in nodes:
            self._unhook(node)
            scope.inner.insert(node, scope.inner.end)
        return scope
