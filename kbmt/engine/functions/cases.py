"""Cases

A node is attached to one head, and may be linked to others. Where a function works on a case, the
address `0.dob` means node 0's case `dob`, and any other address the case that attaches that node.
"""

from __future__ import annotations

from kbmt.engine.functions.features import inherit
from kbmt.engine.language.registry import function
from kbmt.engine.structure.sentence import Case, Node, Sentence


@function("attach", "action", values="cases", count=1, other="to")
def attach(sentence: Sentence, node: Node, labels: tuple[str, ...], head: Node) -> bool:
    """Take the node off the list, or off its head, and make it a depender of node m."""
    return sentence.attach(head, labels[0], node)


@function("link", "action", values="cases", count=1, other="to")
def link(sentence: Sentence, node: Node, labels: tuple[str, ...], head: Node) -> bool:
    """Make the node a depender of node m as well, and leave it where it is."""
    return sentence.link(head, labels[0], node) is not None


@function("unlink", "action", subject="case")
def unlink(sentence: Sentence, case: Case | None) -> bool:
    """Drop the case from the graph. An attached node stays in the tree, by the case `none`."""
    return case is not None and sentence.unlink(case)


@function("has", "test", values="cases")
def has(sentence: Sentence, node: Node, labels: tuple[str, ...]) -> bool:
    """The node has a depender by one of these cases."""
    for case in node.cases:
        if case.label in labels:
            return True
    return False


@function("lacks", "test", values="cases")
def lacks(sentence: Sentence, node: Node, labels: tuple[str, ...]) -> bool:
    """The node has no depender by any of these cases."""
    for case in node.cases:
        if case.label in labels:
            return False
    return True


@function("copy", "action", values="cases", count=1, other="to")
def copy(sentence: Sentence, node: Node, labels: tuple[str, ...], head: Node) -> bool:
    """Attach a copy of the node, with all that is attached to it, to node m."""
    if not (node.exists and head.exists):
        return False
    originals = [node]
    for original in originals:
        originals += [*(original.inner or ()), *(case.depender for case in original.cases if case.depender.up is case)]
    twins = {original: sentence.twin(original) for original in originals}
    for original, twin in twins.items():
        for inner in original.inner or ():
            assert twin.inner
            twin.inner.insert(twins[inner], twin.inner.end)
        for case in original.cases:
            if new := sentence.link(twin, case.label, twins.get(case.depender, case.depender)):
                new.feature, new.inverse = case.feature, case.inverse
                if case.depender.up is case:
                    new.depender.hang(new)
    return sentence.attach(head, labels[0], twins[node])


@function("case", "test", values="features", prefix="case=", exact=True)
def has_case(sentence: Sentence, node: Node, labels: frozenset[str]) -> bool:
    """The node is attached by one of these cases."""
    return node.has(labels)


@function("case", "action", subject="case", values="cases", count=1)
def relabel(sentence: Sentence, case: Case | None, labels: tuple[str, ...]) -> bool:
    """Rename the case."""
    return case is not None and sentence.relabel(case, labels[0])


@function("case-feature", "action", subject="case", values="words", count=1)
def case_feature(sentence: Sentence, case: Case | None, features: tuple[str, ...]) -> bool:
    """Set the feature of the case, as in the interlingua's `[LOC{at}]`."""
    if case is None or case.feature == features[0]:
        return False
    case.feature = features[0]
    return True


@function("reverse", "action", subject="case")
def reverse(sentence: Sentence, case: Case | None) -> bool:
    """Turn the arrow, so that in the graph the relation runs from the depender to the head."""
    if case is None or case.inverse:
        return False
    case.inverse = True
    return True


def _mapped(case: Case | None, keys: tuple[str, ...]) -> str:
    pairs = case.head.values("map") if case else ()
    for key in keys:
        for pair in pairs:
            if pair.startswith(key + ":"):
                return pair[len(key) + 1 :]
    return ""


@function("map", "test", subject="case", values="words")
def has_mapping(sentence: Sentence, case: Case | None, keys: tuple[str, ...]) -> bool:
    """The `map` field of the case's head has one of these keys."""
    return bool(_mapped(case, keys))


@function("map", "action", subject="case", values="words")
def apply_mapping(sentence: Sentence, case: Case | None, keys: tuple[str, ...]) -> bool:
    """Rename the case to what that field gives for the first of these keys that it has."""
    label = _mapped(case, keys)
    return case is not None and bool(label) and sentence.relabel(case, label)


@function("merge", "action", other="into")
def merge(sentence: Sentence, node: Node, other: Node) -> bool:
    """Remove the node. Node m takes over its cases, its heads and the features that rules gave it,
    and also its place if it was attached below it."""
    if not sentence.merge(node, other):
        return False
    inherit(sentence, other, node)
    return True
