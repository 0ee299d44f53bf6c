"""A knowledge base as it was read: phases, rules, and the conditions and actions in them."""

from __future__ import annotations

from dataclasses import dataclass, field

from kbmt.engine.registry import Function
from kbmt.engine.sexpr import Atom, Expression, Group


@dataclass(frozen=True)
class Address:
    """`v+1.dob` starts at the name `v`, and has the steps 1 and "dob". No name means node 0."""

    name: str = ""
    steps: tuple[int | str, ...] = ()


@dataclass(frozen=True)
class Reference:
    """`prep=(word.1)`: the values of a field of another node, each behind a prefix."""

    field: str
    address: Address
    prefix: str = ""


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


@dataclass
class Example:
    text: str
    expected: list[str]
    source: Group


@dataclass
class Rule:
    name: str
    reason: str
    examples: list[Example]
    bodies: list[Body]
    source: Expression


@dataclass
class Phase:
    name: str
    stage: str
    direction: str = "left-to-right"
    repeat: bool = False
    rules: list[Rule] = field(default_factory=list)


@dataclass
class RuleBase:
    phases: list[Phase]
    conditions: dict[str, Condition]
