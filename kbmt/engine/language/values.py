"""Reading the values of a call: words, sets, other nodes' fields, and what tables give."""

from __future__ import annotations

import re
from dataclasses import replace

from kbmt.base.characters import fold
from kbmt.base.errors import did_you_mean
from kbmt.base.regexes import size_problem
from kbmt.engine.language.addresses import NAME, Bound, read_address
from kbmt.engine.language.names import Names
from kbmt.engine.language.registry import Function
from kbmt.engine.language.rules import Reference, Value
from kbmt.engine.language.sexpr import Atom, Expression, Group, mistake
from kbmt.unl import uw as uws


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


def read_reference(group: Group, defined: Names, names: Bound) -> Reference:
    """`(word.1)` is a field, `(TABLE.1)` the row for a node's features, and `(TABLE (word.1))` that for a field."""
    name, dot, address = group.keyword.partition(".")
    head, *inner = group.items or [group]
    table = defined.table(name, head) if isinstance(head, Atom) else None
    if len(inner) == 1 and isinstance(inner[0], Group) and not dot and re.fullmatch(NAME, name):
        if not table:
            raise mistake(f"unknown table {name}{did_you_mean(name, defined.definitions.of['table'])}", head)
        if (key := read_reference(inner[0], defined, names)).table:
            raise mistake("a table is asked about a field, such as (case.0), and not about another table", inner[0])
        return replace(key, table=table)
    if inner or not re.fullmatch(NAME, name):
        raise mistake("expected a value, or another node's field such as (word.1); is a bracket missing?", group)
    return Reference("" if table else name.lower(), read_address(address or "0", names, group), table=table)


def read_values(
    call: Group, arguments: list[Expression], function: Function, defined: Names, names: Bound
) -> list[Value | Reference]:
    values: list[Value | Reference] = []
    for argument in arguments:
        if isinstance(argument, Atom):
            values += [Value(spelt(atom, function), atom) for atom in defined.expanded(argument)]
            continue
        reference, last = read_reference(argument, defined, names), values[-1] if values else None
        if isinstance(last, Value) and last.text.endswith("=") and last.atom.end == argument.start:
            values[-1] = replace(reference, prefix=last.text)
        else:
            values.append(reference)
    _check_values(function, values, call)
    if function.values == "number" and isinstance(first := values[0], Value):
        values[0] = Value(defined.percentage(first.atom).text, first.atom)
    if function.values == "rules":
        return [new for value in values for new in _rules(value, defined)]
    return values


def spelt(atom: Atom, function: Function) -> str:
    return atom.text if function.values in ("text", "pattern") else fold(atom.text)


def _rules(value: Value | Reference, defined: Names) -> list[Value | Reference]:
    if isinstance(value, Reference):
        return [value]
    return [Value(fold(atom.text), atom) for atom in defined.rules(value.atom)]
