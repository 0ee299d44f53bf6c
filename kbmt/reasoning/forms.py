"""The logical form of one sentence: its statements, over the phrases that it mentions.

    If a customer is late, he pays a fee.

    conditions  (late (aoj A))             A  some     (customer (aoj A))
    statements  (pay (aoj B) (obj C))      B  pronoun
                                           C  some     (fee (aoj C))

What the mentions stand for is decided later, by the discourse.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from kbmt.reasoning.parts import Part
from kbmt.reasoning.statements import Concept, Statement, Term, Variable

PLACES = ("plc", "plt", "plf")


class Unusable(Exception):
    """The sentence says something that statements cannot hold. The argument is the reason."""


@dataclass(eq=False, kw_only=True)
class Mention(Variable):
    """`how` is name, speaker, pronoun, definite, value, some, any, every, no, which or count."""

    part: Part
    how: str = "some"
    description: list[Statement] = field(default_factory=list)
    count: float | None = 1
    sort: str = ""
    sex: str = ""
    bare: bool = False  # it has no article and no quantifier
    supposed: bool = False  # it stands in a condition
    denied: bool = False
    clause: Statement | None = None  # the first that it stands in, with its label there
    label: str = ""
    beside: list[Term] = field(default_factory=list)  # the others in that clause
    referent: list[Term] = field(default_factory=list)
    sentence: dict[Part, Mention] = field(default_factory=dict)  # all the mentions of its sentence


@dataclass
class Form:
    being: str  # the word for being somewhere
    statements: list[Statement] = field(default_factory=list)
    conditions: list[Statement] = field(default_factory=list)
    granted: list[Statement] = field(default_factory=list)  # taken for true on the way, as after "because"
    mentions: dict[Part, Mention] = field(default_factory=dict)
    identities: list[tuple[Mention, list[Statement]]] = field(default_factory=list)  # Bob is the driver
    namings: list[tuple[Mention, Mention]] = field(default_factory=list)  # her friend Bob
    choices: list[int] = field(default_factory=list)  # how many members each "or" has
    general: list[Mention] = field(default_factory=list)  # those that make it a rule
    kinds_of: list[Concept] = field(default_factory=list)  # "What colour is it?" asks for a kind of colour
