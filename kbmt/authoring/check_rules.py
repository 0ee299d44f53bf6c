"""Mistakes in rules that load: names that nothing defines, and branches that can never be reached."""

from __future__ import annotations

from collections.abc import Iterator

from kbmt.authoring.examples import expectation
from kbmt.authoring.vocabulary import BUILT_IN_FIELDS, Vocabulary, gives_features, written_features
from kbmt.engine.compiler import LINKS
from kbmt.engine.rules import Address, Body, Call, Condition, Logic, Named, Reference, RuleBase, Value
from kbmt.engine.sexpr import mistake, position, written
from kbmt.lexicon.lexicon import Lexicon
from kbmt.source import KbmtError, did_you_mean

_ONE_AT_A_TIME = ("word", "case", "suffix", "prefix")  # tests of something that a node has just one of


def unknown_concept(name: str, lexicon: Lexicon) -> str | None:
    if lexicon.concepts.named(name):
        return None
    return f"unknown concept {name}{did_you_mean(name, lexicon.class_names())}"


def _unknown_names(use: Call | Named, known: Vocabulary, lexicon: Lexicon, tested: set[str]) -> Iterator[KbmtError]:
    values = use.values if isinstance(use, Call) else []
    references = [value for value in values if isinstance(value, Reference)]
    addresses = [use.subject, use.other, *(r.address for r in references)] if isinstance(use, Call) else [use.address]
    for step in (step for address in addresses if isinstance(address, Address) for step in address.steps):
        if isinstance(step, str) and step not in LINKS and step not in known.cases:
            yield mistake(f"no rule makes a case {step}{did_you_mean(step, {*known.cases, *LINKS})}", use.source)
    for field in (r.field for r in references if r.field not in BUILT_IN_FIELDS and r.field not in known.features):
        yield mistake(f"unknown field {field}{did_you_mean(field, [*BUILT_IN_FIELDS, *known.features])}", use.source)
    if isinstance(use, Named):
        return
    for feature, index in written_features(use):
        value, prefix = values[index], use.function.prefix or ""
        assert isinstance(value, Value)
        if not gives_features(use) and not known.has(feature):
            hint = did_you_mean(
                feature.removeprefix(prefix), (like.removeprefix(prefix) for like in known.like(feature))
            )
            what = "case" if prefix == "case=" else f"value of #{use.function.name}:" if prefix else "feature"
            yield mistake(f"unknown {what} {feature.removeprefix(prefix)}{hint}", value.atom)
        elif gives_features(use) and feature.partition("=")[0] not in tested and feature not in tested:
            yield mistake(
                f"{feature} is no UNL attribute, and no rule tests it{did_you_mean(feature, tested)}", value.atom
            )
    for value in (value for value in values if isinstance(value, Value)):
        if use.function.values == "concepts" and (problem := unknown_concept(value.text, lexicon)):
            yield mistake(problem, value.atom)
        elif use.function.values == "cases" and value.text not in known.cases | tested:
            yield mistake(f"unknown case {value.text}{did_you_mean(value.text, known.cases)}", value.atom)


def names_in_use(base: RuleBase) -> tuple[set[str], set[str]]:
    """The features and fields that rules read, and the cases that they read."""
    features: set[str] = set()
    cases: set[str] = set()
    for use in base.uses():
        address = use.subject if isinstance(use, Call) else use.address if isinstance(use, Named) else None
        cases.update(step for step in (address.steps if isinstance(address, Address) else ()) if isinstance(step, str))
        if isinstance(use, Call):
            features.update(value.field for value in use.values if isinstance(value, Reference))
            features.update(v.text for v in use.values if isinstance(v, Value) and use.function.name == "agree")
            cases.update(v.text for v in use.values if isinstance(v, Value) and use.function.name == "unfold")
            features.update(v.text for v in use.values[:1] if isinstance(v, Value) and use.function.name == "inflect")
            for feature, _ in [] if gives_features(use) else written_features(use):
                features |= {feature, feature.partition("=")[0]}
                cases.update([feature[5:]] if feature.startswith("case=") else [])
    return features, cases


def _conjuncts(condition: Condition) -> list[Condition]:
    if isinstance(condition, Logic) and condition.operator == "and":
        return [conjunct for part in condition.parts for conjunct in _conjuncts(part)]
    return [condition]


def _same_test(one: Condition, other: Condition) -> bool:
    return (
        isinstance(one, Call)
        and isinstance(other, Call)
        and (one.function, one.subject, one.other) == (other.function, other.subject, other.other)
    )


def _implies(one: Condition, other: Condition) -> bool:
    if isinstance(other, Call) and other.function.name == "exists" and other.subject == Address():
        return True
    if isinstance(one, Call) and isinstance(other, Call):
        alternatives = one.function.values in ("features", "concepts", "pattern") or one.function.name in _ONE_AT_A_TIME
        return _same_test(one, other) and (
            set(one.values) <= set(other.values) if alternatives else one.values == other.values
        )
    if isinstance(one, Logic) and isinstance(other, Logic) and one.operator == other.operator == "not":
        return _implies(other.parts[0], one.parts[0])
    return written(one.source) == written(other.source) and type(one) is type(other)


def _excludes(one: Condition, other: Condition) -> bool:
    if isinstance(other, Logic) and other.operator == "not":
        return _implies(one, other.parts[0])
    if (
        isinstance(one, Call)
        and isinstance(other, Call)
        and _same_test(one, other)
        and one.function.name in _ONE_AT_A_TIME
    ):
        return all(isinstance(value, Value) for value in one.values + other.values) and set(one.values).isdisjoint(
            other.values
        )
    return False


def _always_acts(body: Body, holding: list[Condition]) -> bool:
    """Whether the body is sure to reach actions when all of `holding` is true."""
    met = all(any(_implies(fact, needed) for fact in holding) for needed in _conjuncts(body.condition))
    return met and (bool(body.actions) or any(_always_acts(branch, holding) for branch in body.branches))


def _unreachable(bodies: list[Body], above: list[Condition]) -> Iterator[KbmtError]:
    for index, body in enumerate(bodies):
        own = _conjuncts(body.condition)
        holding = above + own
        clash = next(
            ((a, b) for a in holding for b in own if a is not b and (_excludes(a, b) or _excludes(b, a))), None
        )
        earlier = next((other for other in bodies[:index] if _always_acts(other, holding)), None)
        if clash:
            reason = f"{written(clash[0].source)} and {written(clash[1].source)} cannot both hold"
            yield mistake(f"this branch is unreachable: {reason}", body.condition.source)
        elif earlier:
            line = position(earlier.condition.source).line
            yield mistake(
                f"this branch is unreachable: the one on line {line} always fires first", body.condition.source
            )
        else:
            yield from _unreachable(body.branches, holding)


def check_rules(
    base: RuleBase, known: Vocabulary, lexicon: Lexicon, meaningful: set[str], generation: bool
) -> Iterator[KbmtError]:
    """`meaningful` holds the features that count for something even if no rule reads them."""
    features, cases = names_in_use(base)
    read = features | cases | meaningful
    for use in base.uses():
        if isinstance(use, Call | Named):
            yield from _unknown_names(use, known, lexicon, read)
        if isinstance(use, Call) and use.function.name in ("attach", "link"):
            for value in (v for v in use.values if isinstance(v, Value) and v.text not in cases | meaningful):
                hint = did_you_mean(value.text, known.cases - {value.text})
                yield mistake(f"the case {value.text} is no UNL relation, and no rule maps it{hint}", value.atom)
        if isinstance(use, Call) and use.function.values == "rules":
            names = {rule.name.lower() for rule in base.rules}
            for value in (v for v in use.values if isinstance(v, Value) and v.text not in names):
                yield mistake(f"unknown rule {value.text}{did_you_mean(value.text, names)}", value.atom)
    for rule in base.rules:
        yield from _unreachable(rule.bodies, [])
        for example in () if generation else rule.examples:
            try:
                expectation(example)
            except KbmtError as error:
                yield error
