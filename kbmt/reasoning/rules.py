"""Inference rules, and the reader of the files in knowledge_base/reasoning/."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from kbmt.base.errors import Position, Report, attempt, did_you_mean, ignore
from kbmt.base.files import read_source
from kbmt.base.folders import REASONING, reasoning_files
from kbmt.engine.language.definitions import Definition, Definitions
from kbmt.engine.language.examples import Example
from kbmt.engine.language.forms import without_reason
from kbmt.engine.language.sexpr import Atom, Expression, Group, mistake, position, read_forms
from kbmt.lexicon.names import SENSE_NAME
from kbmt.reasoning.meanings import Meanings
from kbmt.reasoning.queries import StoredQuery, read_query
from kbmt.reasoning.statements import ALWAYS, SUBJECT, Binding, Concept, Role, Statement, Thing, Variable, variables_of
from kbmt.unl.inventory import Inventory

MAX_PREMISES = 12
MAX_VARIANTS = 1000  # of one rule, with the rows of its tables multiplied out
_DEFINED = ("rule", "set", "query")
_PARTS = ("when", "if", "then", "ends", "forgets")
_STATEMENTS = ("premises", "conclusions", "ends", "forgets")
_EXAMPLE = 'an example reads (example "story" "question" "answer"), with as many questions and answers as you like'


@dataclass(eq=False)
class Rule:
    """With a `trigger` it fires once, as that is told, and its effects last. Without, it holds while its premises do."""

    name: str
    position: Position | None
    premises: list[Statement]  # the trigger comes first
    conclusions: list[Statement]
    ends: list[Statement] = field(default_factory=list)
    forgets: list[Statement] = field(default_factory=list)
    distinct: list[tuple[Variable, Variable]] = field(default_factory=list)
    trigger: bool = False
    reason: str = ""
    sentence: int | None = None  # its place in the text, if the text states it

    @cached_property
    def invented(self) -> list[Variable]:
        """The variables that stand for new things."""
        return [v for v in variables_of(self.conclusions) if v not in variables_of(self.premises)]

    @cached_property
    def names(self) -> list[Thing]:
        return [thing for part in _STATEMENTS for statement in getattr(self, part) for thing in statement.things]

    @cached_property
    def effects(self) -> list[tuple[Statement, Statement]]:
        """Each statement that it concludes or undoes, with what comes to hold by that."""
        undone = [(head, replace(head, negated=True)) for head in (*self.ends, *self.forgets)]
        return [(head, head) for head in self.conclusions] + undone

    def about(self, binding: dict[Any, Any]) -> Rule:
        """The rule with some of its variables or things replaced."""
        parts: dict[str, Any] = {part: [s.under(binding) for s in getattr(self, part)] for part in _STATEMENTS}
        return replace(self, **parts)

    @cached_property
    def transitive(self) -> bool:
        """Whether it only joins two steps of one relation into a longer one."""
        shapes = {
            (s.concept, s.marks, s.negated, tuple((role.label, role.shade) for role in s.roles))
            for s in (*self.premises, *self.conclusions)
        }
        if len(self.premises) != 2 or len(self.conclusions) != 1 or len(shapes) > 1 or self.trigger:
            return False
        ends = [[role.term for role in s.roles] for s in (*self.premises, *self.conclusions)]
        return len(ends[0]) == 2 and any(
            one[1] is other[0] and ends[2] == [one[0], other[1]] for one, other in (ends[:2], ends[1::-1])
        )


@dataclass
class Rulebook:
    rules: list[Rule] = field(default_factory=list)
    sets: dict[str, list[tuple[str, ...]]] = field(default_factory=dict)
    examples: list[tuple[str, Example]] = field(default_factory=list)  # with the name of the rule that each is in
    queries: dict[str, StoredQuery] = field(default_factory=dict)


class _Reader:
    def __init__(self, meanings: Meanings, inventory: Inventory, report: Report, doubt: Report) -> None:
        self.meanings, self.inventory, self.doubt = meanings, inventory, doubt
        self.attempt = partial(attempt, report)
        self.book = Rulebook()
        self.defined = Definitions()
        self.variables: dict[str, Variable] = {}

    def collect(self, path: Path, layer: int, report: Report) -> None:
        for form in read_forms(read_source(path), report):
            self.attempt(self.define, form, layer)

    def define(self, form: Group, layer: int) -> None:
        if form.keyword == "example":
            return self.example("", form)
        if form.keyword == "retired":
            return self.defined.former.retire(form, [REASONING])
        if form.keyword not in _DEFINED:
            raise mistake(
                f"expected (rule …), (set …), (query …) or (example …){did_you_mean(form.keyword, _DEFINED)}", form
            )
        self.defined.add(form, layer)

    def example(self, rule: str, form: Group) -> None:
        texts = [" ".join(item.text.split()) for item in form.items[1:] if isinstance(item, Atom) and item.quoted]
        if len(texts) != len(form.items) - 1 or len(texts) < 3 or len(texts) % 2 == 0:
            raise mistake(_EXAMPLE, form)
        self.book.examples.append((rule, Example(texts[0], texts[1:], form)))

    def add_set(self, name: str, definition: Definition) -> None:
        form = definition.form
        rows = self.book.sets[name] = []
        for item in without_reason(form.items[2:])[1] if _has_reason(form) else form.items[2:]:
            cells = item.items if isinstance(item, Group) else [item]
            if not cells or not all(isinstance(cell, Atom) for cell in cells):
                raise mistake("a set holds words, or rows of words in brackets", item)
            rows.append(tuple(self.word(cell) for cell in cells if isinstance(cell, Atom)))

    def add_query(self, name: str, definition: Definition) -> None:
        self.book.queries[name] = read_query(definition.form)

    def word(self, atom: Atom) -> str:
        if SENSE_NAME.fullmatch(atom.text) and not self.meanings.is_known(atom.text):
            raise mistake(f"unknown sense {atom.text}", atom)
        return atom.text

    def rows(self, use: Atom) -> list[tuple[str, ...]]:
        if not (name := self.defined.find("set", use.text[1:], use)):
            raise mistake(
                f"unknown set {use.text}{did_you_mean(use.text, (f'${name}' for name in self.book.sets))}", use
            )
        if name not in self.book.sets:  # a retired one
            self.add_set(name, self.defined.of["set"][name])
        return self.book.sets[name]

    def variable(self, item: Expression) -> Variable:
        if not _is_variable(item):
            raise mistake("expected a variable, such as ?x", item)
        assert isinstance(item, Atom)
        return self.variables.setdefault(item.text, Variable(item.text))

    def attribute(self, item: Expression) -> str:
        if not (isinstance(item, Atom) and item.text.startswith("@")):
            raise mistake("expected an attribute such as @not, or a relation such as (obj ?x)", item)
        if item.text[1:] not in self.inventory.attributes:
            hint = did_you_mean(item.text, (f"@{name}" for name in self.inventory.attributes))
            raise mistake(f"unknown attribute {item.text}{hint}", item)
        return item.text[1:]

    def role(self, form: Group) -> Role:
        if form.keyword not in self.inventory.relations:
            raise mistake(
                f"unknown relation {form.keyword}{did_you_mean(form.keyword, self.inventory.relations)}", form
            )
        if len(form.items) not in (2, 3):
            raise mistake("a relation reads (obj ?x), (plc ?x @on) or (plc ?x ?how)", form)
        filler, *shades = form.items[1:]
        term = Thing(filler.text, named=True) if isinstance(filler, Atom) and filler.quoted else self.variable(filler)
        shade = [self.variable(item) if _is_variable(item) else self.attribute(item) for item in shades]
        label = next((row[0] for row in self.book.sets.get("same-relations", []) if form.keyword in row), form.keyword)
        return Role(label, term, *shade)

    def statement(self, form: Expression, concluded: bool) -> Statement:
        head = form.items[0] if isinstance(form, Group) and form.items else None
        if not (isinstance(form, Group) and isinstance(head, Atom) and any(isinstance(i, Group) for i in form.items)):
            raise mistake("a statement reads (CONCEPT (RELATION ?x) …), as in (dog (aoj ?x))", form)
        concept: Concept | Variable
        if _is_variable(head):
            concept = self.variable(head)
        elif head.text.startswith("$"):
            if concluded:
                raise mistake("a conclusion names one concept, not a set", head)
            concept = self.meanings.any_of(row[0] for row in self.rows(head))
        else:
            concept = self.meanings.named(self.word(head))
            if not self.meanings.is_known(head.text):
                self.doubt(mistake(f"no dictionary has the word {head.text}", head))
        marks = frozenset(self.attribute(item) for item in form.items[1:] if isinstance(item, Atom))
        roles = tuple(self.role(item) for item in form.items[1:] if isinstance(item, Group))
        plain, ongoing = marks - ALWAYS - {"not", "progress"}, "progress" in marks and not concluded
        return Statement(concept, roles, plain, "not" in marks, marks & ALWAYS or ALWAYS, ongoing=ongoing)

    def table(self, form: Group) -> list[Binding]:
        """What `($opposites ?a ?b)` binds, row by row."""
        head, variables = form.items[0], list(map(self.variable, form.items[1:]))
        assert isinstance(head, Atom)
        if any(len(row) != len(variables) for row in self.rows(head)):
            raise mistake(f"give one variable for each word in a row of {head.text}", form)
        cells = [[c[1:] if c.startswith("@") else self.meanings.named(c) for c in row] for row in self.rows(head)]
        return [dict(zip(variables, row, strict=True)) for row in cells]

    def add_rule(self, _: str, definition: Definition) -> None:
        name, form, self.variables = definition.name.text, definition.form, {}
        reason, items = without_reason(form.items[2:])
        parts: dict[str, list[Statement]] = {part: [] for part in _PARTS}
        rule, tables = Rule(name, position(form), [], [], reason=reason), []
        if not items and definition.replaced:
            return
        for item in items:
            if not isinstance(item, Group) or item.keyword not in (*_PARTS, "example"):
                raise mistake(f"a rule holds {', '.join(f'({part} …)' for part in _PARTS)} and (example …)", item)
            for inner in item.items[1:] if item.keyword != "example" else ():
                flat = isinstance(inner, Group) and all(isinstance(one, Atom) for one in inner.items)
                if flat and isinstance(inner, Group) and item.keyword == "if" and inner.keyword.startswith("$"):
                    tables.append(self.table(inner))
                elif flat and isinstance(inner, Group) and item.keyword == "if" and inner.keyword == "distinct":
                    if len(inner.items) != 3:
                        raise mistake("distinct takes two variables", inner)
                    rule.distinct.append((self.variable(inner.items[1]), self.variable(inner.items[2])))
                else:
                    parts[item.keyword].append(self.statement(inner, item.keyword == "then"))
            if item.keyword == "example":
                self.attempt(self.example, name, item)
        rule.premises, rule.trigger = parts["when"] + parts["if"], bool(parts["when"])
        rule.conclusions, rule.ends, rule.forgets = parts["then"], parts["ends"], parts["forgets"]
        if len(parts["when"]) > 1:
            raise mistake("(when …) holds the one statement that sets the rule off; the rest go in (if …)", form)
        if prod(map(len, tables)) > MAX_VARIANTS:
            raise mistake(f"the tables of a rule may multiply out to at most {MAX_VARIANTS:,} variants", form)
        for rows in product(*tables):
            variant = rule.about({variable: value for row in rows for variable, value in row.items()})
            _validate(variant, form)
            self.book.rules.append(variant)


def _has_reason(form: Group) -> bool:
    """A set's first string is its reason if it is a sentence, and otherwise a member of several words."""
    return len(form.items) > 2 and isinstance(form.items[2], Atom) and form.items[2].text.endswith(".")


def _is_variable(item: Expression) -> bool:
    return isinstance(item, Atom) and not item.quoted and item.text.startswith("?")


def _validate(rule: Rule, form: Group) -> None:
    if not (0 < len(rule.premises) <= MAX_PREMISES and (rule.conclusions or rule.ends or rule.forgets)):
        raise mistake(f"a rule needs (if …) or (when …), with 1 to {MAX_PREMISES} statements, and (then …)", form)
    if (rule.ends or rule.forgets) and not rule.trigger:
        raise mistake("only a rule with (when …) can end or forget a fact", form)
    statements = [*rule.premises, *rule.conclusions, *rule.ends, *rule.forgets]
    concepts, terms = {s.concept for s in statements}, {role.term for s in statements for role in s.roles}
    shades = {role.shade for s in statements for role in s.roles}
    if (
        concepts & terms
        or concepts & shades
        or terms & shades
        or not all(
            isinstance(part, kind | Variable)
            for parts, kind in ((concepts, Concept), (terms, Thing), (shades, str))
            for part in parts
        )
    ):
        raise mistake("a variable stands for a thing, a concept or a shade, and never for two of these", form)
    for variable in (v for pair in rule.distinct for v in pair if v not in variables_of(rule.premises)):
        raise mistake(f"{variable.name} is in no premise", form)
    for variable in rule.invented:
        if not any(s.filler(SUBJECT) is variable and len(s.roles) == 1 for s in rule.conclusions):
            hint = f"to invent a thing, say what it is, as in (fee ({SUBJECT} {variable.name}))"
            raise mistake(f"{variable.name} is in no premise; {hint}", form)


def read_rulebook(
    layers: list[Path], meanings: Meanings, inventory: Inventory, report: Report, doubt: Report = ignore
) -> Rulebook:
    """`doubt` gets what is probably a slip, though the rule can run."""
    reader = _Reader(meanings, inventory, report, doubt)
    for number, layer in enumerate(layers):
        for path in reasoning_files(layer):
            reader.attempt(reader.collect, path, number, report)
    for kind, add in (("set", reader.add_set), ("rule", reader.add_rule), ("query", reader.add_query)):
        for name, definition in list(reader.defined.of[kind].items()):
            reader.attempt(add, name, definition)
    for advice in reader.defined.former.advice:
        doubt(advice)
    return reader.book
