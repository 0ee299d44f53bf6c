"""Mistakes in rules that load: names that nothing defines, and features that nothing reads."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from kbmt.base.errors import KbmtError, did_you_mean
from kbmt.base.folders import BUILT_IN, RETIRED
from kbmt.base.outside import is_inside
from kbmt.engine.language.rules import (
    LINKS,
    Address,
    Call,
    Named,
    Reference,
    RuleBase,
    Value,
    branches_of,
    choice_of,
    parts_of,
)
from kbmt.engine.language.sexpr import mistake
from kbmt.engine.language.stages import WORDS
from kbmt.lexicon.entry import COUNTS
from kbmt.lexicon.lexicon import Lexicon
from kbmt.notations.native.checking.branches import unreachable
from kbmt.notations.native.checking.vocabulary import (
    BUILT_IN_FIELDS,
    Vocabulary,
    gives_features,
    possible_values,
    tested_features,
    written_features,
)
from kbmt.notations.native.testing import expectation
from kbmt.notations.native.word_examples import claims_of
from kbmt.unl.formats.conllu import is_relation

_READ_CASES = ("unfold", "has", "lacks")
_BUILT_IN_RULES = [BUILT_IN / "knowledge_base"]  # a project may have replaced a choice that they doubt
_COUNTING = ("count", "lemma-count", "odds")
_READ_FEATURES = ("agree", "given", "note")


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
    for field in (
        r.field for r in references if r.field not in ("", *BUILT_IN_FIELDS) and r.field not in known.features
    ):
        yield mistake(f"unknown field {field}{did_you_mean(field, [*BUILT_IN_FIELDS, *known.features])}", use.source)
    if isinstance(use, Named):
        return
    for feature, atom in tested_features(use):
        prefix = "case=" if feature.startswith("case=") else use.function.prefix or ""
        if not known.has(feature):
            others = (like.removeprefix(prefix) for like in known.like(feature))
            what = "case" if prefix == "case=" else f"value of #{use.function.name}:" if prefix else "feature"
            yield known.doubt(
                f"unknown {what} {feature.removeprefix(prefix)}", feature.removeprefix(prefix), others, atom
            )
    for feature, atom in written_features(use) if gives_features(use) else ():
        if feature.partition("=")[0] not in tested and feature not in tested:
            yield known.doubt(f"{feature} is no UNL attribute, and no rule tests it", feature, tested, atom)
    for value in possible_values(use):
        if use.function.values == "concepts" and not known.has(f"ako={value.text}"):
            if problem := unknown_concept(value.text, lexicon):
                yield mistake(problem, value.atom)
        elif use.function.values == "cases" and value.text not in known.cases | tested and not is_relation(value.text):
            yield mistake(f"unknown case {value.text}{did_you_mean(value.text, known.cases)}", value.atom)


def names_in_use(base: RuleBase) -> tuple[set[str], set[str]]:
    """The features and fields that rules read, and the cases that they read."""
    features: set[str] = set()
    cases: set[str] = set()
    for use in base.uses():
        address = use.subject if isinstance(use, Call) else use.address if isinstance(use, Named) else None
        cases.update(step for step in (address.steps if isinstance(address, Address) else ()) if isinstance(step, str))
        if isinstance(use, Call):
            tables = [v.table for v in use.values if isinstance(v, Reference) and v.table and v.field == "case"]
            cases.update(key.text.lower() for table in tables for row in table.rows for key in row.keys)
            features.update(f"ako={v.text}" for v in possible_values(use) if use.function.values == "concepts")
            features.update(value.field for value in use.values if isinstance(value, Reference))
            features.update(v.text for v in use.values if isinstance(v, Value) and use.function.name in _READ_FEATURES)
            cases.update(v.text for v in use.values if isinstance(v, Value) and use.function.name in _READ_CASES)
            features.update(v.text for v in use.values[:1] if isinstance(v, Value) and use.function.name == "inflect")
            for feature, _ in tested_features(use):
                features |= {feature, feature.partition("=")[0]}
                cases.update([feature[5:]] if feature.startswith("case=") else [])
    return features, cases


def _unknown_count(use: Call, known: Vocabulary) -> Iterator[KbmtError]:
    """The first value of #odds is a word, and no part of a key."""
    for value in (value for value in use.values[use.function.name == "odds" :] if isinstance(value, Value)):
        for part in (part for part in value.text.split("/") if not known.has(f"{COUNTS}={part}")):
            others = (like.partition("=")[2] for like in known.features if like.startswith(f"{COUNTS}="))
            yield known.doubt(f"no entry has counts with {part} in a key", part, others, value.atom)


def _misused_in_weighing(base: RuleBase, known: Vocabulary) -> Iterator[KbmtError]:
    choices = {rule.name.lower(): choice for rule in base.rules if (choice := choice_of(rule))}
    judging = {id(part) for choice in choices.values() for part in parts_of(choice.right)}
    plain = {rule.name.lower() for rule in base.rules if rule.bodies} - choices.keys()
    judging.update(id(part) for condition in base.conditions.values() for part in parts_of(condition))
    for use in (use for use in base.uses() if isinstance(use, Call)):
        name = use.function.name
        if name in _COUNTING:
            yield from _unknown_count(use, known)
        elif name in ("gold", "gold-link") and id(use) not in judging:
            yield mistake(f"#{name} asks a treebank, so it belongs in (right …)", use.source)
        elif name in ("doubt", "doubt-between") and not is_inside(Path(use.source.source.path), _BUILT_IN_RULES):
            for value in (v for v in use.values if isinstance(v, Value) and v.text in plain):
                yield mistake(f"the rule {value.text} makes no choice, so it has no doubt", value.atom)
    for rule in (rule for rule in base.rules if rule.name.lower() in plain):
        for call in (call for body in branches_of(rule.bodies) for call in body.actions):
            if call.function.name == "trust":
                yield mistake("#trust goes in a rule that has a (choose …) or a (rate …)", call.source)


def check_rules(
    base: RuleBase, known: Vocabulary, lexicon: Lexicon, meaningful: set[str], generation: bool
) -> Iterator[KbmtError]:
    """`meaningful` holds the features that count for something even if no rule reads them."""
    features, cases = names_in_use(base)
    read = features | cases | meaningful
    yield from base.former.advice
    yield from _misused_in_weighing(base, known)
    for use in (use for use in base.uses() if not use.source.source.path.endswith(RETIRED)):
        if isinstance(use, Call | Named):
            yield from _unknown_names(use, known, lexicon, read)
        if isinstance(use, Call) and use.function.name in ("attach", "link", "copy"):
            for value in (
                v for v in possible_values(use) if v.text not in cases | meaningful and not is_relation(v.text)
            ):
                hint = did_you_mean(value.text, known.cases - {value.text})
                yield mistake(f"the case {value.text} is no UNL relation, and no rule maps it{hint}", value.atom)
        if isinstance(use, Call) and use.function.values == "rules":
            names = {rule.name.lower() for rule in base.rules}
            for value in (v for v in use.values if isinstance(v, Value) and v.text not in names):
                yield mistake(f"unknown rule {value.text}{did_you_mean(value.text, names)}", value.atom)
    for rule in (*base.rules, *base.evidence):
        yield from unreachable(rule.bodies, [])
        for example in () if generation else rule.examples:
            try:
                (claims_of if rule.stage == WORDS else expectation)(example)
            except KbmtError as error:
                yield error
