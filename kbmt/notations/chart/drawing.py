"""Trees as text."""

from __future__ import annotations

from kbmt.notations.chart.forest import Tree
from kbmt.notations.chart.grammar import Label
from kbmt.unl.layout import draw

_ESCAPES = str.maketrans({"(": "\\(", ")": "\\)"})


def label_text(label: Label, features: bool) -> str:
    shown = (
        [f"{name}({','.join(sorted(values, key=lambda v: (len(v), v)))})" for name, values in label[1]]
        if features
        else []
    )
    return " ".join([label[0], *shown])


def _node_text(tree: Tree, features: bool, bracketed: bool = False) -> str:
    semanteme = getattr(tree.word.meaning, "semanteme", "") if tree.word else ""
    return (
        label_text(tree.phrase.label, features)
        + (f" {tree.word.text.translate(_ESCAPES if bracketed else {})}" if tree.word else "")
        + (f":{semanteme}" if semanteme else "")
    )


def brackets(tree: Tree, features: bool = False) -> str:
    text, unclosed = "", 0
    for depth, node in tree.walk():
        text += ")" * (unclosed - depth) + (" (" if text else "(") + _node_text(node, features, True)
        unclosed = depth + 1
    return text + ")" * unclosed


def drawn(tree: Tree, features: bool = False) -> list[str]:
    return draw([(depth, _node_text(node, features)) for depth, node in tree.walk()])
