"""Reading evidence: the small rules that speak for or against the candidates of a choice.

    (evidence article-opens-a-noun-phrase "No finite verb follows an article."
      (for category-of-a-word) (weight -3.1)
      (and (#cat.as, verb) (#feature.-1, article)))

With nothing but a weight, it gives a new weight to the evidence of that name in a lower layer.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from kbmt.base.errors import did_you_mean
from kbmt.engine.language.bodies import BodyReader
from kbmt.engine.language.definitions import Definition
from kbmt.engine.language.examples import read_example
from kbmt.engine.language.forms import name_of, without_reason
from kbmt.engine.language.rules import Choice, Evidence
from kbmt.engine.language.sexpr import Atom, Expression, Group, mistake

_NUMBER = re.compile(r"[+-]?([0-9]{1,4}(\.[0-9]{1,6})?|\.[0-9]{1,6})")
_FORM = 'evidence reads (evidence NAME "reason" (for RULE) (weight NUMBER) CONDITION)'


def _parts(items: list[Expression], keyword: str) -> list[Group]:
    return [item for item in items if isinstance(item, Group) and item.keyword == keyword]


def _weight(definition: Definition) -> Atom:
    match _parts(definition.content, "weight"):
        case [Group(items=[_, Atom() as number])] if _NUMBER.fullmatch(number.text):
            return number
        case [wrong, *_]:
            raise mistake("a weight is one number, such as 1.5 or -0.8", wrong)
    raise mistake(_FORM, definition.form)


def _only_reweighs(definition: Definition) -> bool:
    return len(without_reason(definition.content)[1]) == 1


def _switches_off(definition: Definition) -> bool:
    return not without_reason(definition.content)[1]


def _replaced(definition: Definition, bodies: BodyReader, purpose: str) -> Definition:
    if not definition.replaced:
        known = bodies.defined.definitions.of["evidence"].keys() - {definition.name.text}
        hint = did_you_mean(definition.name.text, known)
        raise mistake(f"there is no evidence {definition.name.text} to {purpose}{hint}", definition.name)
    return definition.replaced


def read_evidence(definition: Definition, bodies: BodyReader, choices: Callable[[Atom], list[Choice]]) -> None:
    """Add it to the choices that it is for. With no content, it switches off the one that it replaces."""
    if _switches_off(definition):
        _replaced(definition, bodies, "switch off")
        return
    weight = _weight(definition)
    while _only_reweighs(definition):
        if _switches_off(definition := _replaced(definition, bodies, "give a weight to")):
            return
    reason, items = without_reason(definition.content)
    rest = [
        item
        for item in items
        if not (isinstance(item, Group) and item.keyword in ("for", "weight", "times", "example"))
    ]
    target, times = _parts(items, "for"), _parts(items, "times")
    if (
        len(target) != 1
        or len(rest) > 1
        or len(times) > 1
        or not (rest or times)
        or any(len(part.items) != 2 for part in (*target, *times))
    ):
        raise mistake(_FORM + ", perhaps with (times MEASURE)", definition.form)
    examples = list(map(read_example, _parts(items, "example")))
    for choice in choices(name_of(target[0])):
        evidence = Evidence(definition.name.text, reason, examples, [], definition.form, weight=float(weight.text))
        evidence.weight_source = weight
        evidence.condition = bodies.plain_condition(rest[0], choice.names) if rest else None
        evidence.measure = bodies.measure(times[0].items[1], choice.names) if times else None
        choice.evidence.append(evidence)
