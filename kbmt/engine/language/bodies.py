"""From S-expressions to conditions, actions and the nested bodies of rules."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from kbmt.base.characters import fold
from kbmt.base.errors import KbmtError, Report, did_you_mean
from kbmt.base.regexes import size_problem
from kbmt.engine.language.names import Names
from kbmt.engine.language.registry import FUNCTIONS, Function, Role
from kbmt.engine.language.rules import Address, Body, Call, Condition, Logic, Named, Reference, Search, Value
from kbmt.engine.language.sexpr import Atom, Expression, Group, mistake
from kbmt.unl import uw as uws

MAX_STEPS = 30  # from one node to the next, in one address

NAME = r"[^\W\d]\w*(?:-[^\W\d]\w*)*"
_STEP = re.compile(rf"({NAME})?([+-]?[0-9]{{1,4}})?")
_HEAD = re.compile(r"#([^.=<]*)(?:\.([^=<]*))?(=|<>)?(.*)", re.S)
_ANY_NAME = "*"  # stands for the names that a condition with a mistake may have given
_SCAN_LIMITS = ("until", "over")

Bound = frozenset[str]  # of the nodes that searches have found so far


def bound_by(condition: Condition) -> Bound:
    """The names that are sure to have a node once the condition holds."""
    if isinstance(condition, Search):
        return frozenset([condition.name])
    if isinstance(condition, Logic) and not condition.parts:  # it could not be read
        return frozenset([_ANY_NAME])
    if isinstance(condition, Logic) and condition.operator != "not":
        parts = [bound_by(part) for part in condition.parts]
        return frozenset.union(*parts) if condition.operator == "and" else frozenset.intersection(*parts)
    return frozenset()


def _address(text: str, names: Bound, where: Expression) -> Address:
    name = ""
    steps: list[int | str] = []
    for index, part in enumerate(text.split(".")):
        step = _STEP.fullmatch(part)
        if not step or not part or (index and not step[1]):
            raise mistake(f"{text!r} is not an address; one looks like 0, -1, v, v+1 or 0.dob", where)
        if step[1] and index:
            steps.append(step[1].lower())
        elif step[1]:
            if (name := step[1]) not in names and _ANY_NAME not in names:
                raise mistake(f"no search has named a node {name} at this point{did_you_mean(name, names)}", where)
        if step[2] and int(step[2]):
            steps.append(int(step[2]))
    if sum(abs(step) if isinstance(step, int) else 1 for step in steps) > MAX_STEPS:
        raise mistake(f"an address may take at most {MAX_STEPS} steps; a scan goes further", where)
    return Address(name, tuple(steps))


def _function(name: str, roles: tuple[Role, ...], where: Expression) -> Function:
    for role in roles:
        if (name, role) in FUNCTIONS:
            return FUNCTIONS[name, role]
    if any(known == name for known, _ in FUNCTIONS):
        wrong = "a test, but an action belongs here" if roles == ("action",) else "an action, but a test belongs here"
        raise mistake(f"#{name} is {wrong}", where)
    hint = did_you_mean(f"#{name}", (f"#{known}" for known, role in FUNCTIONS if role in roles))
    raise mistake(f"unknown function #{name}{hint}", where)


def _check_values(function: Function, values: list[Value | Reference], where: Group) -> None:
    if len(values) != function.count if function.count or not function.values else not values:
        raise mistake(f"wrong arguments; the form is {function.usage}", where)
    for value in values:
        if isinstance(value, Reference):
            if function.values in ("pattern", "number"):
                raise mistake(f"#{function.name} takes only values that are written out", where)
        elif function.values == "pattern":
            try:
                re.compile(value.text)
            except (re.error, OverflowError, RecursionError) as error:
                raise mistake(f"this is not a regular expression: {error}", value.atom) from None
            if problem := size_problem(value.text):
                raise mistake(f"this regular expression is too large: {problem}", value.atom)
        elif function.name == "uw" and (problem := uws.problem(value.text)):
            raise mistake(f"{value.text} is not a UW: {problem}", value.atom)
        elif not value.text and function.name != "replace":
            raise mistake("this value is empty", value.atom)
    first = values[0] if values else None
    if function.values == "number" and not (isinstance(first, Value) and re.fullmatch("[0-9]{1,3}", first.text)):
        raise mistake(f"#{function.name} takes a number first", where)


@dataclass
class BodyReader:
    """Reads with the knowledge base's sets and named conditions at hand. Mistakes go to `report`."""

    defined: Names
    report: Report

    def body(self, expression: Expression, names: Bound = frozenset()) -> Body:
        if not isinstance(expression, Group) or len(expression.items) < 2 or isinstance(expression.items[0], Atom):
            raise mistake("a body reads (Condition Action…) or (Condition Body…)", expression)
        condition = self._attempt(expression.items[0], names, expression)
        names |= bound_by(condition)
        rest = expression.items[1:]
        acting = [isinstance(item, Group) and bool(item.keyword) for item in rest]
        if any(acting) and not all(acting):
            raise mistake(
                "a condition is followed by actions or by bodies, not both", rest[acting.index(not acting[0])]
            )
        body = Body(condition, [], [])
        for item in rest:
            try:
                if isinstance(item, Group) and item.keyword:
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
        if keyword.startswith("#"):
            return self._test(expression, names)
        written, _, address = keyword.partition(".")
        assert isinstance(expression.items[0], Atom)
        if not (name := self.defined.condition(written, expression.items[0])):
            known = {*self.defined.definitions.of["condition"], "and", "or", "not", *(f"#{f}" for f, _ in FUNCTIONS)}
            raise mistake(f"unknown condition {written}{did_you_mean(written, known)}", expression.items[0])
        if len(expression.items) > 1:
            raise mistake(f"a named condition takes only an address, as in ({name}.0)", expression.items[1])
        return Named(name, _address(address or "0", names, expression.items[0]), expression)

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
            call.subject = _address(subject, names, head)
        elif not re.fullmatch(NAME, subject):
            raise mistake(f"expected a field's name after the dot; the form is {function.usage}", head)
        match arguments[-2:]:
            case [Atom(text=function.other, quoted=False), Atom() as address]:
                call.other, arguments = _address(address.text, names, address), arguments[:-2]
        call.values = self._values(arguments, function, names)
        _check_values(function, call.values, group)
        if function.values == "rules":
            call.values = [new for value in call.values for new in self._rules(value)]
        return call

    def _rules(self, value: Value | Reference) -> list[Value | Reference]:
        if isinstance(value, Reference):
            return [value]
        return [Value(fold(atom.text), atom) for atom in self.defined.rules(value.atom)]

    def _values(self, arguments: list[Expression], function: Function, names: Bound) -> list[Value | Reference]:
        values: list[Value | Reference] = []
        for argument in arguments:
            if isinstance(argument, Atom):
                atoms = self.defined.expanded(argument)
                verbatim = function.values in ("text", "pattern")
                values += [Value(atom.text if verbatim else fold(atom.text), atom) for atom in atoms]
                continue
            field, _, address = argument.keyword.partition(".")
            if len(argument.items) != 1 or not re.fullmatch(NAME, field):
                raise mistake(
                    "expected a value, or another node's field such as (word.1); is a bracket missing?", argument
                )
            last = values[-1] if values else None
            prefix = (
                last.text
                if isinstance(last, Value) and last.text.endswith("=") and last.atom.end == argument.start
                else ""
            )
            values[len(values) - bool(prefix) :] = [
                Reference(field.lower(), _address(address or "0", names, argument), prefix)
            ]
        return values
