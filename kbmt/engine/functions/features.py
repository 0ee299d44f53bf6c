"""Features

A feature is a bare name (`plural`) or a field with a value (`prep=with`). A node has the features
of all its readings, and those that rules gave it.
"""

from __future__ import annotations

from typing import Final

from kbmt.engine.language.registry import function
from kbmt.engine.structure.multiword import MAY_BEGIN_ENTRY
from kbmt.engine.structure.sentence import Node, Sentence

_OF_ITS_PLACE: Final = frozenset(["glued", MAY_BEGIN_ENTRY])


@function("feature", "test", values="features", prefix="", exact=True)
def has_feature(sentence: Sentence, node: Node, features: frozenset[str]) -> bool:
    """The node has one of these features. `a&b` asks for one reading with both."""
    return node.has(features) or bool(node.cohort.having(features).readings)


@function("feature", "action", values="settings")
def add_features(sentence: Sentence, node: Node, features: tuple[str, ...]) -> bool:
    """Give the node these features. `name=value` replaces the field's value. A feature that is a
    UNL attribute (`def`, `past`) appears in the graph."""
    return node.give(features)


@function("clear", "action", values="settings")
def clear(sentence: Sentence, node: Node, names: tuple[str, ...]) -> bool:
    """Take away features, values or whole fields that rules gave the node."""
    kept = {
        name: tuple([v for v in values if f"{name}={v}" not in names])
        for name, values in node.fields.items()
        if name not in names
    }
    fields = {name: values for name, values in kept.items() if values}
    if not node.exists or (fields == node.fields and node.features.isdisjoint(names)):
        return False
    node.features, node.fields = node.features.difference(names), fields
    node.retag()
    return True


@function("inherit", "action", other="from")
def inherit(sentence: Sentence, node: Node, giver: Node) -> bool:
    """Give the node the features that rules gave to node m. Its own fields keep their values."""
    fields = [f"{name}={value}" for name, values in giver.fields.items() if name not in node.fields for value in values]
    return node.give((*(giver.features - _OF_ITS_PLACE), *fields))


@function("field", "test", subject="field", values="words")
def has_value(sentence: Sentence, node: Node, name: str, values: tuple[str, ...]) -> bool:
    """This field of node 0 has one of these values."""
    return any(value in values for value in node.values(name))


@function("field", "action", subject="field", values="words")
def set_value(sentence: Sentence, node: Node, name: str, values: tuple[str, ...]) -> bool:
    """Set this field of node 0."""
    return node.give(tuple([f"{name}={value}" for value in values]))


@function("agree", "test", values="words", other="with")
def agree(sentence: Sentence, node: Node, names: tuple[str, ...], other: Node) -> bool:
    """In each of these fields the two nodes share a value, or one of them has none."""
    for name in names:
        mine, theirs = node.values(name), other.values(name)
        if mine and theirs and set(mine).isdisjoint(theirs):
            return False
    return True


@function("given", "test", values="words")
def given(sentence: Sentence, node: Node, features: tuple[str, ...]) -> bool:
    """A rule or the graph gave the node one of these bare features, whatever its readings have."""
    return not node.features.isdisjoint(features)


@function("note", "action", subject="field", values="words")
def note(sentence: Sentence, node: Node, name: str, features: tuple[str, ...]) -> bool:
    """Set this field of node 0 to the first of these bare features that it was given."""
    return node.give(tuple([f"{name}={feature}" for feature in features if feature in node.features][:1]))
