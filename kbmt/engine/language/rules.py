"""A knowledge base as it was read: phases, rules, and the conditions and actions in them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from kbmt.engine.language.declarations import Declarations
from kbmt.engine.language.examples import Example
from kbmt.engine.language.registry import Function
from kbmt.engine.language.renaming import FormerNames
from kbmt.engine.language.sexpr import Atom, Expression, Group


@dataclass(frozen=True)
class Address:
    """`v+1.dob` starts at the name `v`, and has the steps 1 and "dob". No name means node 0."""

    name: str = ""
    steps: tuple[int | str, ...] = ()


@dataclass(frozen=True)
class Row:
    """With no keys, it is the table's `otherwise`."""

    keys: list[Atom]
    values: list[Atom]


@dataclass(eq=False)
class Table:
    name: str
    rows: list[Row]


@dataclass(frozen=True)
class Reference:
    """`prep=(word.1)`: the values of a field of another node, each behind a prefix.

    With a table, they are what the table gives for that field or, with no field, for the node's features.
    """

    field: str
    address: Address
    prefix: str = ""
    table: Table | None = None


@dataclass(frozen=True)
class Value:
    text: str
    atom: Atom = field(compare=False, hash=False)


@dataclass
class Call:
    function: Function
    subject: Address | int | str
    values: list[Value | Reference]
    other: Address
    source: Group


@dataclass
class Search:
    call: Call
    name: str
    match: Condition | None
    stop: Condition | None
    source: Group
    choice: Choice | None = None  # if all that it finds are weighed, and the best is taken


@dataclass
class Named:
    """A use of a named condition."""

    name: str
    address: Address
    source: Group


@dataclass
class Logic:
    operator: str  # and, or, not
    parts: list[Condition]
    source: Group


Condition = Call | Search | Named | Logic


@dataclass
class Body:
    """It has actions or branches, never both."""

    condition: Condition
    actions: list[Call]
    branches: list[Body]


def parts_of(condition: Condition | None) -> Iterator[Condition]:
    """A condition and all those inside it."""
    if condition:
        yield condition
        inner = condition.parts if isinstance(condition, Logic) else []
        for part in [condition.call, condition.match, condition.stop] if isinstance(condition, Search) else inner:
            yield from parts_of(part)


def bodies_in(bodies: list[Body]) -> Iterator[Body]:
    for body in bodies:
        yield body
        yield from bodies_in(body.branches)


def branches_of(bodies: list[Body]) -> Iterator[Body]:
    """The bodies that end in actions: one for each way in which a rule can fire."""
    return (body for body in bodies_in(bodies) if body.actions)


@dataclass
class Rule:
    name: str
    reason: str
    examples: list[Example]
    bodies: list[Body]
    source: Expression
    stage: str = ""
    once: tuple[str, Group] | None = None  # the name under which a node remembers it, and the (once …)
    layer: int = 0


@dataclass
class Evidence(Rule):
    """A rule with no actions. Where its condition holds of a candidate, its weight counts, times its measure if it has one."""

    weight: float = 0
    weight_source: Atom | None = None
    condition: Condition | None = None
    measure: Call | None = None


@dataclass
class Choice:
    """`names` are those of the nodes that its evidence may speak of. `right` tells a right candidate by a treebank."""

    names: frozenset[str]
    kind: str
    evidence: list[Evidence] = field(default_factory=list)
    right: Condition | None = None


def choice_of(rule: Rule) -> Choice | None:
    searches = (
        part for body in bodies_in(rule.bodies) for part in parts_of(body.condition) if isinstance(part, Search)
    )
    return next((search.choice for search in searches if search.choice), None)


@dataclass
class Phase:
    name: str
    stage: str
    again: list[Phase] = field(default_factory=list, kw_only=True)  # earlier ones whose rules it tries after its own
    direction: str = "left-to-right"
    repeat: bool = False
    rules: list[Rule] = field(default_factory=list)


@dataclass
class RuleBase:
    phases: list[Phase]
    conditions: dict[str, Condition]
    former: FormerNames
    declared: Declarations

    @property
    def rules(self) -> list[Rule]:
        return [rule for phase in self.phases for rule in phase.rules]

    @property
    def evidence(self) -> list[Evidence]:
        return [one for rule in self.rules if (choice := choice_of(rule)) for one in choice.evidence]

    def uses(self) -> Iterator[Condition]:
        """Every condition and every action, in the rules and in the named conditions."""
        for condition in self.conditions.values():
            yield from parts_of(condition)
        for body in bodies_in([body for rule in self.rules for body in rule.bodies]):
            yield from parts_of(body.condition)
            yield from body.actions
        for choice in filter(None, map(choice_of, self.rules)):
            for used in (choice.right, *(part for one in choice.evidence for part in (one.condition, one.measure))):
                yield from parts_of(used)


LINKS = ("head", "scope", "inner")  # steps that are not cases
