"""From S-expressions to conditions, actions and the nested bodies of rules."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from kbmt.base.characters import fold
from kbmt.base.errors import KbmtError, Report, did_you_mean
from kbmt.engine.language.addresses import ANY_NAME, NAME, Bound, read_address
from kbmt.engine.language.names import OTHERWISE, Names
from kbmt.engine.language.registry import FUNCTIONS, Function, Role
from kbmt.engine.language.rules import (
    Address,
    Body,
    Call,
    Choice,
    Condition,
    Logic,
    Named,
    Reference,
    Search,
    Value,
    parts_of,
)
from kbmt.engine.language.sexpr import Atom, Expression, Group, mistake
from kbmt.engine.language.values import read_reference, read_values
from kbmt.engine.structure.weighing import CHOOSE, OR_NONE, RATE

_HEAD = re.compile(r"#([^.=<]*)(?:\.([^=<]*))?(=|<>)?(.*)", re.S)
_KINDS = {"test": "a test", "search": "a test", "action": "an action", "measure": "a measure"}
_SCAN_LIMITS = ("until", "over")


def bound_by(condition: Condition) -> Bound:
    """The names that are sure to have a node once the condition holds."""
    if isinstance(condition, Search):
        return frozenset([condition.name])
    if isinstance(condition, Logic) and not condition.parts:  # it could not be read
        return frozenset([ANY_NAME])
    if isinstance(condition, Logic) and condition.operator != "not":
        parts = [bound_by(part) for part in condition.parts]
        return frozenset.union(*parts) if condition.operator == "and" else frozenset.intersection(*parts)
    return frozenset()


def _is_call(item: Expression) -> bool:
    return (
        isinstance(item, Group) and bool(item.items) and isinstance(item.items[0], Atom) and item.keyword != OTHERWISE
    )


def _always(address: Address, source: Group) -> Call:
    return Call(FUNCTIONS["exists", "test"], address, [], Address(), source)


def _has_row(asked: Reference, source: Group) -> Call:
    """A table as a condition is a test of its keys."""
    assert asked.table
    if not all(row.keys for row in asked.table.rows):
        return _always(asked.address, source)
    prefix = {"": "", "cat": "pos="}.get(asked.field, f"{asked.field}=")
    keys: list[Value | Reference] = [
        Value(prefix + fold(key.text), key) for row in asked.table.rows for key in row.keys
    ]
    return Call(FUNCTIONS["feature", "test"], asked.address, keys, Address(), source)


def _function(name: str, roles: tuple[Role, ...], where: Expression) -> Function:
    for role in roles:
        if (name, role) in FUNCTIONS:
            return FUNCTIONS[name, role]
    for role in (role for known, role in FUNCTIONS if known == name):
        raise mistake(f"#{name} is {_KINDS[role]}, but {_KINDS[roles[0]]} belongs here", where)
    hint = did_you_mean(f"#{name}", (f"#{known}" for known, role in FUNCTIONS if role in roles))
    raise mistake(f"unknown function #{name}{hint}", where)


@dataclass
class BodyReader:
    """Reads with the knowledge base's sets and named conditions at hand. Mistakes go to `report`."""

    defined: Names
    report: Report

    def body(self, expression: Expression, names: Bound = frozenset()) -> Body:
        if not isinstance(expression, Group) or len(expression.items) < 2 or _is_call(expression):
            raise mistake("a body reads (Condition Action…) or (Condition Body…)", expression)
        first = expression.items[0]
        if isinstance(first, Atom):
            condition: Condition = _always(Address(), Group([first], first.source, first.start, first.end))
        else:
            condition = self._attempt(first, names, expression)
        names |= bound_by(condition)
        rest = expression.items[1:]
        acting = list(map(_is_call, rest))
        if any(acting) and not all(acting):
            raise mistake(
                "a condition is followed by actions or by bodies, not both", rest[acting.index(not acting[0])]
            )
        body = Body(condition, [], [])
        for item in rest:
            try:
                if isinstance(item, Group) and _is_call(item):
                    body.actions.append(self._action(item, names))
                else:
                    body.branches.append(self.body(item, names))
            except KbmtError as error:
                self.report(error)
        return body

    def condition(self, expression: Expression, names: Bound = frozenset()) -> Condition:
        if not isinstance(expression, Group) or not expression.keyword:
            raise mistake("expected a condition, such as (#cat.0, noun)", expression)
        keyword = expression.keyword
        if keyword in ("and", "or", "not"):
            return self._logic(expression, names)
        if keyword in (CHOOSE, RATE) and len(expression.items) > 1:
            return self._choice(expression, names)
        if keyword.startswith("#"):
            return self._test(expression, names)
        written, _, address = keyword.partition(".")
        assert isinstance(expression.items[0], Atom)
        if not (name := self.defined.condition(written, expression.items[0])):
            if self.defined.table(written, expression.items[0]):
                return _has_row(read_reference(expression, self.defined, names), expression)
            if written == OTHERWISE:
                raise mistake("otherwise stands bare at the start of a body: (otherwise Action…)", expression)
            known = {*self.defined.definitions.of["condition"], "and", "or", "not", *(f"#{f}" for f, _ in FUNCTIONS)}
            raise mistake(f"unknown condition {written}{did_you_mean(written, known)}", expression.items[0])
        if len(expression.items) > 1:
            raise mistake(f"a named condition takes only an address, as in ({name}.0)", expression.items[1])
        return Named(name, read_address(address or "0", names, expression.items[0]), expression)

    def plain_condition(self, expression: Expression, names: Bound = frozenset()) -> Condition:
        """One that stands outside the body of a rule, where there is no rule to own a choice."""
        condition = self.condition(expression, names)
        for part in (part for part in parts_of(condition) if isinstance(part, Search) and part.choice):
            raise mistake("a choice belongs in the body of a rule", part.source)
        return condition

    def measure(self, expression: Expression, names: Bound) -> Call:
        if not isinstance(expression, Group):
            raise mistake("expected a measure, such as (#frequency.as)", expression)
        function, subject, _, arguments = self._open(expression, ("measure",))
        return self._call(expression, function, subject, arguments, names)

    def _choice(self, group: Group, names: Bound) -> Search:
        search = self.condition(group.items[1], names)
        options = [item.text if isinstance(item, Atom) else "" for item in group.items[2:]]
        if (
            not isinstance(search, Search)
            or search.choice
            or (options and [group.keyword, *options] != [CHOOSE, OR_NONE])
        ):
            raise mistake("expected (choose SEARCH), (choose SEARCH or-none) or (rate SEARCH)", group)
        search.choice = Choice(names | {search.name}, OR_NONE if options else group.keyword)
        return search

    def _attempt(self, expression: Expression, names: Bound, within: Group) -> Condition:
        """The condition or, after a mistake in it, an empty one, so that the rest is still read."""
        try:
            return self.condition(expression, names)
        except KbmtError as error:
            self.report(error)
            return Logic("or", [], expression if isinstance(expression, Group) else within)

    def _logic(self, group: Group, names: Bound) -> Logic:
        if len(group.items) < 2 or (group.keyword == "not" and len(group.items) > 2):
            raise mistake(f"{group.keyword} takes {'one condition' if group.keyword == 'not' else 'conditions'}", group)
        logic = Logic(group.keyword, [], group)
        for item in group.items[1:]:
            logic.parts.append(self._attempt(item, names, group))
            names |= bound_by(logic.parts[-1]) if group.keyword == "and" else frozenset()
        return logic

    def _open(self, group: Group, roles: tuple[Role, ...]) -> tuple[Function, str, str, list[Expression]]:
        """The function, the text after its dot, the sign, and the arguments of a call."""
        head, *arguments = group.items
        found = _HEAD.fullmatch(group.keyword)
        if not (found and isinstance(head, Atom)):
            raise mistake("expected an action, such as (#attach.1, dob)", group)
        sign = found[3] or ""
        if found[4]:
            arguments.insert(0, replace(head, text=found[4]))
        first = arguments[0] if arguments else None
        if not sign and isinstance(first, Atom) and not first.quoted and (lead := re.match("=|<>", first.text)):
            sign = lead[0]
            arguments[:1] = [replace(first, text=first.text[len(sign) :])] if first.text != sign else []
        return _function(found[1], roles, head), found[2] or "0", sign, arguments

    def _action(self, group: Group, names: Bound) -> Call:
        function, subject, sign, arguments = self._open(group, ("action",))
        if sign == "<>":
            raise mistake("<> belongs in a test, not in an action", group)
        return self._call(group, function, subject, arguments, names)

    def _test(self, group: Group, names: Bound) -> Condition:
        function, subject, sign, arguments = self._open(group, ("test", "search"))
        read = self._search if function.role == "search" else self._call
        test: Condition = read(group, function, subject, arguments, names)
        return Logic("not", [test], group) if sign == "<>" else test

    def _search(
        self, group: Group, function: Function, subject: str, arguments: list[Expression], names: Bound
    ) -> Search:
        name = arguments[0] if arguments else None
        if not (isinstance(name, Atom) and re.fullmatch(NAME, name.text)):
            raise mistake(f"a search names the node that it finds; the form is {function.usage}", group)
        if name.text in names:
            raise mistake(f"{name.text} already names a node", name)
        values: list[Expression] = [item for item in arguments[1:] if isinstance(item, Atom)]
        search = Search(self._call(group, function, subject, values, names), name.text, None, None, group)
        for item in (item for item in arguments if isinstance(item, Group)):
            if item.keyword in _SCAN_LIMITS and len(item.items) == 2 and not search.stop:
                limit = self.condition(item.items[1], names | {name.text})
                search.stop = limit if item.keyword == "until" else Logic("not", [limit], item)
            elif item.keyword not in _SCAN_LIMITS and not search.match:
                search.match = self.condition(item, names | {name.text})
            else:
                raise mistake(
                    "a search takes one condition, and one (until C) or (over C); join several with and", item
                )
        return search

    def _call(self, group: Group, function: Function, subject: str, arguments: list[Expression], names: Bound) -> Call:
        head = group.items[0]
        call = Call(function, subject.lower(), [], Address(), group)
        if function.subject == "count":
            if not re.fullmatch("[1-9][0-9]?", subject):
                raise mistake(f"expected a count of letters after the dot; the form is {function.usage}", head)
            call.subject = int(subject)
        elif function.subject != "field":
            call.subject = read_address(subject, names, head)
        elif not re.fullmatch(NAME, subject):
            raise mistake(f"expected a field's name after the dot; the form is {function.usage}", head)
        match arguments[-2:]:
            case [Atom(text=function.other, quoted=False), Atom() as address]:
                call.other, arguments = read_address(address.text, names, address), arguments[:-2]
        call.values = read_values(group, arguments, function, self.defined, names)
        return call
