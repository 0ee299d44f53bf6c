"""What facts, rules and questions are all made of.

"Ann gave Bob a poodle" is two statements about three things:

    (poodle (aoj x))    (give @past (aoj Ann) (gol Bob) (obj x))

A statement with variables is a pattern. It matches each statement that says at least as much: the same
concept or a narrower one, and the same relations or more.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

PAST, PRESENT, FUTURE = (frozenset([tense]) for tense in ("past", "present", "future"))
ALWAYS = PAST | PRESENT | FUTURE
SUBJECT = "aoj"


@dataclass(eq=False, slots=True)
class Concept:
    """In a pattern it accepts its `words`, and whatever has one of its `senses` among its `kinds`."""

    word: str
    category: str = ""  # none where a rule gives a bare word
    words: frozenset[str] = frozenset()
    senses: frozenset[str] = frozenset()
    kinds: frozenset[str] = frozenset()
    sense: str = ""
    uw: str = ""

    def accepts(self, other: Concept) -> bool:
        if other.word in self.words:
            return not (self.category and other.category) or (self.category == "noun") == (other.category == "noun")
        return not self.senses.isdisjoint(other.kinds)


@dataclass(eq=False)
class Variable:
    """It takes no thing of a sort that it `excludes`, and only one that counts as `least` or more."""

    name: str
    excludes: frozenset[str] = frozenset()
    least: float = 0

    def takes(self, thing: Thing) -> bool:
        return thing.sort not in self.excludes and (thing.count or 0) >= self.least and not thing.stands_for


@dataclass(eq=False)
class Thing:
    """Something that a text speaks of. `sort` is human, animate, thing or value, where that is known."""

    label: str
    mention: Any = None  # the phrase that first spoke of it
    sort: str = ""
    sex: str = ""
    count: float | None = 1
    named: bool = False
    sentence: int | None = None  # the one that brought it in
    context: tuple[Concept, frozenset[str]] | None = None  # the wish or the like outside which it does not exist
    lineage: tuple[Any, ...] = ()  # the rules that invented it, and the things that it was invented for
    stands_for: tuple[Variable, tuple[Statement, ...]] | None = None  # in a denial: whatever fits these


Term = Thing | Variable
Binding = dict[Variable, Any]  # a variable stands for a thing, a shade or a concept


class Role(NamedTuple):
    label: str
    term: Term
    shade: str | Variable = ""  # as `under` in plc(sleep, table.@under)


@dataclass(frozen=True, slots=True)
class Statement:
    concept: Concept | Variable
    roles: tuple[Role, ...]
    marks: frozenset[str] = frozenset()  # the attributes that change what is said, such as @possible
    negated: bool = False
    tenses: frozenset[str] = ALWAYS
    unfinished: bool = field(default=False, compare=False)
    ongoing: bool = False  # in a rule: only what is in progress matches
    in_progress: bool = field(default=False, compare=False)

    @property
    def things(self) -> list[Thing]:
        return [role.term for role in self.roles if isinstance(role.term, Thing)]

    @property
    def variables(self) -> list[Variable]:
        parts = [self.concept, *(part for role in self.roles for part in role[1:])]
        return list(dict.fromkeys(part for part in parts if isinstance(part, Variable)))

    @property
    def opposite(self) -> Statement:
        return replace(self, negated=not self.negated)

    def filler(self, label: str) -> Term | None:
        return next((role.term for role in self.roles if role.label == label), None)

    def under(self, binding: dict[Any, Any]) -> Statement:
        get = binding.get
        roles = tuple([Role(label, get(term, term), get(shade, shade)) for label, term, shade in self.roles])
        aspect = self.unfinished, self.ongoing, self.in_progress
        return Statement(get(self.concept, self.concept), roles, self.marks, self.negated, self.tenses, *aspect)

    def __str__(self) -> str:
        def name(part: Term | str) -> str:
            return f"@{part}" if isinstance(part, str) else part.label if isinstance(part, Thing) else part.name

        tense = () if self.tenses & PRESENT else self.tenses
        head = self.concept.word if isinstance(self.concept, Concept) else self.concept.name
        roles = (f"({' '.join([label, *map(name, filter(None, parts))])})" for label, *parts in self.roles)
        marks = {*self.marks, *tense, "not"} if self.negated else {*self.marks, *tense}
        return f"({' '.join([head, *map(name, sorted(marks)), *roles])})"


def variables_of(statements: Iterable[Statement]) -> list[Variable]:
    return list(dict.fromkeys(variable for statement in statements for variable in statement.variables))


def _unify(wanted: Term | str, found: Term | str, binding: Binding) -> Binding | None:
    if isinstance(wanted, Variable) and wanted not in binding:
        return binding | {wanted: found} if not isinstance(found, Thing) or wanted.takes(found) else None
    return binding if (binding[wanted] if isinstance(wanted, Variable) else wanted) == found else None


def _fill(wanted: tuple[Role, ...], roles: tuple[Role, ...], binding: Binding) -> Iterator[Binding]:
    if not wanted:
        yield binding
        return
    for role in roles:
        if role.label == wanted[0].label and (partly := _unify(wanted[0].term, role.term, binding)) is not None:
            if (wholly := _unify(wanted[0].shade, role.shade, partly)) is not None:
                yield from _fill(wanted[1:], roles, wholly)


def matches(pattern: Statement, statement: Statement, binding: Binding) -> Iterator[Binding]:
    """Each way in which the statement is a case of the pattern."""
    concept, found = pattern.concept, statement.concept
    assert isinstance(found, Concept)
    if pattern.negated != statement.negated or pattern.marks != statement.marks:
        return
    if pattern.tenses.isdisjoint(statement.tenses) or (pattern.ongoing and not statement.in_progress):
        return
    if isinstance(concept, Variable):
        binding = {concept: found} | binding
        concept = binding[concept]
    assert isinstance(concept, Concept)
    if not pattern.negated:
        if concept.accepts(found):
            yield from _fill(pattern.roles, statement.roles, binding)
    elif found.accepts(concept) and len(statement.roles) <= len(pattern.roles):  # to deny less is to say less
        yield from _fill(pattern.roles, statement.roles, binding)
