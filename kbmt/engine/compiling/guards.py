"""The features that a node must have for a rule to be worth trying, by which rules are indexed."""

from __future__ import annotations

import sys
from collections.abc import Callable

from kbmt.engine.language.registry import Function
from kbmt.engine.language.rules import Address, Body, Call, Condition, Logic, Named, Search, Value
from kbmt.engine.structure.bits import is_conjunction
from kbmt.engine.structure.multiword import MAY_BEGIN_ENTRY

Guards = Callable[[str], set[str] | None]  # of the named conditions


def literals(call: Call) -> list[str]:
    return [sys.intern(value.text) for value in call.values if isinstance(value, Value)]


def tags_in(call: Call) -> list[str]:
    """The call's written values as features of a node."""
    return sorted({sys.intern((call.function.prefix or "") + text) for text in literals(call)})


def is_written(call: Call) -> bool:
    return len(literals(call)) == len(call.values)


def keys_of(call: Call) -> set[str]:
    return {tag.rpartition("&")[2] if is_conjunction(tag) else tag for tag in tags_in(call)}


def guard(condition: Condition, named: Guards) -> set[str] | None:
    """Features of which node 0 must have one for the condition to hold, if there are such."""
    match condition:
        case Call(function=Function(prefix=str()), subject=Address("", ())) if is_written(condition):
            return keys_of(condition)
        case Call(function=Function(name="suffix")) if is_written(condition):
            return {"last-letter=" + ending[-1] for ending in literals(condition)}
        case Search(call=Call(function=function, subject=Address("", ()))) if function.needs:
            return {function.needs}
        case Named(address=Address("", ())):
            return named(condition.name)
        case Logic(operator="and"):
            guards = [found for part in condition.parts if (found := guard(part, named))]
            lexical = [keys for keys in guards if all(key.startswith(("word=", "lemma=")) for key in keys)]
            return {MAY_BEGIN_ENTRY} if {MAY_BEGIN_ENTRY} in guards else next(iter(lexical + guards), None)
        case Logic(operator="or"):
            return _either([guard(part, named) for part in condition.parts])
    return None


def _either(guards: list[set[str] | None]) -> set[str] | None:
    return None if None in guards else set().union(*filter(None, guards))


def rule_guard(bodies: list[Body], named: Guards) -> set[str] | None:
    return _either([guard(body.condition, named) or rule_guard(body.branches, named) for body in bodies] or [None])
