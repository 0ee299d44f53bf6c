"""Features

A feature is a bare name (`plural`) or a field with a value (`prep=with`). A node has the features
of all its readings, and those that rules gave it.
"""

from __future__ import annotations

from kbmt.engine.registry import function
from kbmt.engine.sentence import Node, Sentence


@function("feature", "test", values="features", prefix="", exact=True)
def has_feature(sentence: Sentence, node: Node, features: frozenset[str]) -> bool:
    """The node has one of these features. `a&b` asks for one reading with both."""
    return not node.tags.isdisjoint(features) or bool(node.cohort.having(features).readings)


@function("feature", "action", values="settings")
def add_features(sentence: Sentence, node: Node, features: tuple[str, ...]) -> bool:
    """Give the node these features. `name=value` replaces the field's value. A feature that is a
    UNL attribute (`def`, `past`) appears in the graph."""
    if not node.exists:
        return False
    changed = False
    fields: dict[str, tuple[str, ...]] = {}
    for feature in features:
        if "=" in feature:
            name, _, value = feature.partition("=")
            fields[name] = (*fields.get(name, ()), value)
        elif feature not in node.features:
            node.features.add(feature)
            node.tags.add(feature)
            changed = True
            if feature in sentence.indexed:
                node.plan = None
    if fields and any(node.fields.get(name) != values for name, values in fields.items()):
        node.fields.update(fields)
        node.retag()
        return True
    return changed


@function("clear", "action", values="settings")
def clear(sentence: Sentence, node: Node, names: tuple[str, ...]) -> bool:
    """Take away features, or whole fields, that rules gave the node."""
    held = [name for name in names if name in node.features or name in node.fields]
    if not (held and node.exists):
        return False
    for name in held:
        node.features.discard(name)
        node.fields.pop(name, None)
    node.retag()
    return True


@function("inherit", "action", other="from")
def inherit(sentence: Sentence, node: Node, giver: Node) -> bool:
    """Give the node the features that rules gave to node m. Its own fields keep their values."""
    fields = [f"{name}={value}" for name, values in giver.fields.items() if name not in node.fields for value in values]
    return add_features(sentence, node, (*(giver.features - {"glued"}), *fields))


@function("field", "test", subject="field", values="words")
def has_value(sentence: Sentence, node: Node, name: str, values: tuple[str, ...]) -> bool:
    """This field of node 0 has one of these values."""
    return any(value in values for value in node.values(name))


@function("field", "action", subject="field", values="words")
def set_value(sentence: Sentence, node: Node, name: str, values: tuple[str, ...]) -> bool:
    """Set this field of node 0."""
    return add_features(sentence, node, tuple([f"{name}={value}" for value in values]))


@function("agree", "test", values="words", other="with")
def agree(sentence: Sentence, node: Node, names: tuple[str, ...], other: Node) -> bool:
    """In each of these fields the two nodes share a value, or one of them has none."""
    for name in names:
        mine, theirs = node.values(name), other.values(name)
        if mine and theirs and set(mine).isdisjoint(theirs):
            return False
    return True
