"""Steering

These let one rule overrule others at a node, in the phases still to come. They have no effect on a `stems` phase.
"""

from __future__ import annotations

from kbmt.engine.language.registry import function
from kbmt.engine.structure.marks import BLOCKS, PREFERS, STEERED
from kbmt.engine.structure.sentence import Node, Sentence


@function("block", "action", values="rules")
def block(sentence: Sentence, node: Node, names: tuple[str, ...]) -> bool:
    """These rules are not tried at the node."""
    return node.give((STEERED, *(BLOCKS + name for name in names)))


@function("prefer", "action", values="rules")
def prefer(sentence: Sentence, node: Node, names: tuple[str, ...]) -> bool:
    """These rules are tried at the node before the others of their phase."""
    return node.give((STEERED, *(PREFERS + name for name in names)))
