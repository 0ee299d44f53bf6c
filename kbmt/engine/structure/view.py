"""The sentence structure as people and programs see it between the stages."""

from __future__ import annotations

from typing import Any

from kbmt.engine.structure.marks import MAY_BEGIN_TERM, STEERED
from kbmt.engine.structure.multiword import MAY_BEGIN_ENTRY
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.weighing import Weighing
from kbmt.lexicon.reading import Reading
from kbmt.unl.layout import draw

_WORKING = ("root", "step", "pos")  # fields of a stem that only steer its stripping and look-up


def form_of(reading: Reading) -> list[str]:
    """The features of the word's form, as opposed to its lemma's."""
    fields = {name: values for name, values in reading.form.items() if name not in _WORKING}
    return [f"{name}={' '.join(values)}" if values else name for name, values in fields.items()]


def describe_reading(reading: Reading) -> str:
    marks = [mark for mark in ("proper", "unknown") if mark in reading.tags]
    return " ".join([reading.lemma, reading.pos, *marks, *form_of(reading)])


def features_of(node: Node) -> list[str]:
    """The features that rules gave the node."""
    return sorted(node.features - {"glued", MAY_BEGIN_ENTRY, MAY_BEGIN_TERM, STEERED}) + [
        f"{name}={' '.join(values)}" for name, values in node.fields.items()
    ]


def name_of(node: Node) -> str:
    return node.text or (f"({node.first.text} …)" if node.inner else "")


def _describe_candidate(node: Node, candidate: Node | None) -> str:
    """A candidate of a choice at a node: another word, or the node itself in one of its categories."""
    if candidate is None:
        return "none"
    return (
        "; ".join(map(describe_reading, candidate.cohort.readings)) if candidate.id == node.id else name_of(candidate)
    )


def candidate_names(weighing: Weighing[Node]) -> list[str]:
    """Two of one name are told apart by where they start in the text."""
    names = [_describe_candidate(weighing.node, one) for one in weighing.candidates]
    return [
        f"{name} at {one.start}" if one is not None and names.count(name) > 1 else name
        for name, one in zip(names, weighing.candidates, strict=True)
    ]


def _label(node: Node) -> str:
    readings = "; ".join(map(describe_reading, node.cohort.readings)) or "no reading"
    features = features_of(node)
    return f"{name_of(node)} [{readings}]" + (" {" + ", ".join(features) + "}" if features else "")


def draw_sentence(sentence: Sentence) -> list[str]:
    """Each node of the list with its readings, and the tree below it."""
    rows = []
    stack = [(0, "", node, True) for node in reversed(list(sentence.chain))]
    while stack:
        depth, case_name, node, attached = stack.pop()
        rows.append((depth, case_name + (_label(node) if attached else f"{name_of(node)} (same)")))
        if attached:
            for case in sorted(node.cases, key=lambda case: case.depender.start, reverse=True):
                stack.append((depth + 1, f"{case.label} ", case.depender, case.depender.up is case))
            stack += [(depth + 1, "", inner, True) for inner in reversed(list(node.inner or ()))]
    return draw(rows)


def sentence_data(sentence: Sentence) -> dict[str, Any]:
    nodes = sorted(sentence.top_down(), key=lambda node: (node.start, node.id))
    return {
        "words": [
            {
                "id": node.id,
                "text": node.text,
                "span": [node.start, node.end],
                "readings": [
                    {"lemma": r.lemma, "pos": r.pos, "form": form_of(r), "unknown": "unknown" in r.tags}
                    for r in node.cohort.readings
                ],
                "features": features_of(node),
            }
            for node in nodes
        ],
        "cases": [
            {"case": case.label, "feature": case.feature, "head": node.id, "depender": case.depender.id}
            for node in nodes
            for case in node.cases
        ],
    }
