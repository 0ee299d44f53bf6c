"""Rules against their declarations. The built-in rules must declare all that they use; a project may."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from kbmt.base.errors import KbmtError, did_you_mean
from kbmt.base.folders import BUILT_IN, RETIRED
from kbmt.engine.functions.wording import ITSELF
from kbmt.engine.language.declarations import Declarations
from kbmt.engine.language.rules import Call, Reference, RuleBase, Value
from kbmt.engine.language.sexpr import Expression, mistake
from kbmt.notations.native.checking.vocabulary import (
    BUILT_IN_FIELDS,
    made_cases,
    tested_features,
    written_features,
)
from kbmt.unl.formats.conllu import is_relation
from kbmt.unl.inventory import Inventory

_ALSO_BARE = ("pos", "subcat")  # fields whose values are features too


def is_built_in(path: str) -> bool:
    return Path(path).resolve().is_relative_to(BUILT_IN / "knowledge_base")


def features_of(call: Call) -> list[tuple[str, Expression]]:
    """Every feature and field that a call names, with its place."""
    found: list[tuple[str, Expression]] = [*written_features(call), *tested_features(call)]
    for value in call.values:
        if isinstance(value, Reference):
            found += [(name, call.source) for name in (value.field, value.prefix[:-1]) if name.islower()]
        elif call.function.name in ("given", "agree"):
            found.append((value.text, value.atom))
    if call.function.name == "note":  # its values are features, and the field takes their names
        found += [(value.text, value.atom) for value in call.values if isinstance(value, Value)]
    return found


def value_problem(feature: str, declared: Declarations, built_in: bool) -> str | None:
    """A project is held only to its own declarations, since it may give a built-in field a new value."""
    name, _, value = feature.partition("=")
    declaration = declared.features.get(name)
    if value and declaration and declaration.values and (built_in or declaration.layer):
        if value not in declaration.values:
            return f"{value} is no declared value of {name}{did_you_mean(value, declaration.values)}"
    return None


def check_declarations(base: RuleBase, declared: Declarations, inventory: Inventory) -> Iterator[KbmtError]:
    for case in base.declared.cases.values():
        if case.relation and (name := case.relation.text.lower()) not in inventory.relations:
            yield mistake(f"unknown relation {name}{did_you_mean(name, inventory.relations)}", case.relation)
    bare = (value for name in _ALSO_BARE if name in declared.features for value in declared.features[name].values)
    features = {*declared.features, *bare, *inventory.attributes, *BUILT_IN_FIELDS}
    cases = {*declared.cases, *inventory.relations, ITSELF}
    built_in = {path: is_built_in(path) for path in {use.source.source.path for use in base.uses()}}
    for call in (use for use in base.uses() if isinstance(use, Call) and not use.source.source.path.endswith(RETIRED)):
        strict = built_in[call.source.source.path]
        for feature, place in features_of(call):
            if strict and (name := feature.partition("=")[0]) not in features and is_built_in(place.source.path):
                features.add(name)
                yield mistake(f'the feature {name} is not declared; write (feature {name} "meaning")', place)
            elif problem := value_problem(feature, declared, strict and built_in.get(place.source.path, False)):
                yield mistake(problem, place)
        for value in made_cases(call, renaming=True) if strict else ():
            if value.text not in cases and not is_relation(value.text) and is_built_in(value.atom.source.path):
                cases.add(name := value.text)
                yield mistake(f'the case {name} is not declared; write (case {name} "meaning" (syntactic))', value.atom)
