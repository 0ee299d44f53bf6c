"""T-rules and D-rules as they are read."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from kbmt.base.errors import Position
from kbmt.base.regexes import Regex
from kbmt.lexicon.lexicon import REMEMBERED
from kbmt.notations.ian.engine.content import STRING, TEMP, Content

Contents = Mapping[str, Content]  # of the nodes that the left side matched, by index
Test = Callable[[Content, Contents], bool]
Demand = tuple[frozenset[str], frozenset[str]]  # the keys that some node must have, and those it must lack
Label = str | Regex
Edit = Callable[[Content, Contents], Content]


@dataclass(eq=False)
class Condition:
    """What a node must hold. The `late` tests compare it with other nodes, and so wait for the whole match."""

    needs: frozenset[str] = frozenset()
    forbids: frozenset[str] = frozenset()
    tests: tuple[Test, ...] = ()
    late: tuple[Test, ...] = ()
    wanted: frozenset[str] = frozenset()  # every key that it asks for, in a disjunction too

    def admits(self, content: Content) -> bool:
        keys = content.keys
        if not (self.needs <= keys and keys.isdisjoint(self.forbids)):
            return False
        return not self.tests or all(test(content, {}) for test in self.tests)

    def holds(self, content: Content, others: Contents) -> bool:
        return self.admits(content) and all(test(content, others) for test in self.late)

    def __add__(self, other: Condition) -> Condition:
        return Condition(
            self.needs | other.needs,
            self.forbids | other.forbids,
            self.tests + other.tests,
            self.late + other.late,
            self.wanted | other.wanted,
        )


@dataclass(eq=False)
class Item:
    """A node as a rule writes it: on the left with a condition, on the right with edits."""

    index: str = ""
    written: str = ""
    condition: Condition = field(default_factory=Condition)
    edits: list[Edit] = field(default_factory=list)
    inner: Side | None = None
    string: str | Regex | None = None
    commands: frozenset[str] = frozenset()  # FINAL, PREFERRED, CLONE
    merged: tuple[str, ...] = ()  # the further indexes of %x&%y
    part: int = 0  # of %x#01
    query: Condition | None = None  # of ?[word], for the dictionary
    sought: tuple[str, str] = ("", "")  # the mark and the text, or index, that the query looks up
    edge: bool = False  # it may match a marker at the end of a list
    sign: str = ""


@dataclass(eq=False)
class Sequence:
    items: list[Item]

    @cached_property
    def sieves(self) -> list[tuple[int, Item]]:
        """Its nodes with their positions, the most demanding first."""
        return sorted(enumerate(self.items), key=lambda pair: -len(pair[1].condition.needs))


@dataclass(eq=False)
class Relation:
    label: Label
    items: list[Item]
    sign: str = ""  # + or - on the right, ^ on the left
    written: str = ""


@dataclass(eq=False)
class Side:
    groups: list[Sequence | Relation]

    def __post_init__(self) -> None:
        self.sequences = [group for group in self.groups if isinstance(group, Sequence)]
        self.relations = [group for group in self.groups if isinstance(group, Relation) and group.sign != "^"]
        self.absent = [group for group in self.groups if isinstance(group, Relation) and group.sign == "^"]
        self.items = [item for group in self.groups if group not in self.absent for item in group.items]
        self.order: list[Sequence | Relation] = [  # of matching
            *(sequence for sequence in self.sequences if len(sequence.items) > 1),
            *self.relations,
            *(sequence for sequence in self.sequences if len(sequence.items) == 1),
        ]
        several = (item for sequence in self.sequences if len(sequence.items) > 1 for item in sequence.items)
        self.listed = frozenset().union(*(item.condition.needs for item in several))  # keys that one list must have
        first = self.groups[0] if self.groups else None
        self.keeps_left = bool(first and (first if isinstance(first, Relation) else first.items[0]).sign in ("+", "-"))

    def walk(self) -> Iterator[Item]:
        for item in self.items:
            yield item
            if item.inner:
                yield from item.inner.walk()

    def sides(self) -> Iterator[Side]:
        yield self
        yield from (item.inner for item in self.walk() if item.inner)


@dataclass(eq=False)
class Variant:
    """A rule with one choice made in each disjunction of nodes or relations."""

    left: Side
    right: Side

    def __post_init__(self) -> None:
        items = list(self.left.walk())
        self.late = [item for item in items if item.condition.late]
        self.named = {item.index: item for item in reversed(items) if item.inner}
        self.made = list(self.right.walk())
        arguments = [item for side in self.right.sides() for relation in side.relations for item in relation.items]
        self.nested = [item for item in self.made if item in arguments and item.inner and item.inner.relations]
        self.kept = {index for item in self.made for index in (item.index, *item.merged)}
        first = self.left.groups[0].items
        self.splits = (  # its strings may be found within one TEMP node
            self.left.groups == self.left.sequences[:1]
            and len(first) > 1
            and all(item.string is not None and not item.inner for item in first)
        )
        labels = [relation.label for side in self.left.sides() for relation in side.relations]
        self.demands: list[list[Demand | Label]] = [  # it can match only where all of one list are met
            [*labels, *((item.condition.needs, item.condition.forbids) for item in items)]
        ]
        if self.splits:  # each piece has all that the node has, but for its string
            shared = [key for item in first for key in item.condition.needs if not key.startswith(STRING)]
            self.demands.append([(frozenset([TEMP, *shared]), frozenset())])


@dataclass(eq=False)
class Rule:
    written: str
    position: Position
    variants: list[Variant]
    probability: int | None = None  # of a D-rule
    gives: frozenset[str] = frozenset()  # the features that its right side can add

    def __str__(self) -> str:
        return f"{self.written} ({self.position.path}:{self.position.line})"


class RuleIndex:
    """Finds the rules that are worth trying: those each of whose nodes and relations is met somewhere.

    What a rule needs is a set of numbers, one for each distinct demand. The demands that a node meets
    are remembered by its features, and the rules by all the demands that a sentence meets.
    """

    def __init__(self, rules: list[Rule]) -> None:
        self.rules = rules
        self._numbers: dict[Demand | Label, int] = {}
        self._needs = [
            (number, frozenset(self._numbers.setdefault(demand, len(self._numbers)) for demand in demands))
            for number, rule in enumerate(rules)
            for variant in rule.variants
            for demands in variant.demands
        ]
        self._filed: dict[str, list[tuple[Demand, int]]] = defaultdict(list)  # each under one key that it needs
        self._tested: set[str] = set()
        for demand, number in self._numbers.items():
            if isinstance(demand, tuple):
                self._filed[max(demand[0], key=lambda key: (len(key), key), default="")].append((demand, number))
                self._tested.update(*demand)
        self._met = lru_cache(maxsize=REMEMBERED)(self._demands_met)
        self._labelled = lru_cache(maxsize=REMEMBERED)(self._labels_met)
        self._rules = lru_cache(maxsize=REMEMBERED)(self._rules_for)

    def _demands_met(self, keys: frozenset[str]) -> list[int]:
        filed = [pair for key in ("", *self._tested.intersection(keys)) for pair in self._filed.get(key, ())]
        return [number for (needs, forbids), number in filed if needs <= keys and keys.isdisjoint(forbids)]

    def _labels_met(self, label: str) -> list[int]:
        return [
            n for own, n in self._numbers.items() if own == label or (isinstance(own, Regex) and own.matches(label))
        ]

    def _rules_for(self, met: frozenset[int]) -> list[Rule]:
        return [
            self.rules[number] for number in dict.fromkeys([number for number, needs in self._needs if needs <= met])
        ]

    def candidates(self, contents: Iterable[Content], labels: Iterable[str]) -> list[Rule]:
        """In their order."""
        return self._rules(frozenset().union(*map(self._labelled, labels), *[self._met(c.keys) for c in contents]))
