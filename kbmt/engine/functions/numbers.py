"""Numbers

These work on nodes whose UWs are numbers, and do nothing to others.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from decimal import Decimal

from kbmt.engine.language.registry import function
from kbmt.engine.structure.sentence import Node, Sentence

_NUMBER = re.compile(r"[0-9]{1,14}(\.[0-9]{1,10})?")


def _amount(node: Node) -> Decimal | None:
    return Decimal(node.concept) if node.exists and _NUMBER.fullmatch(node.concept) else None


def _combine(node: Node, other: Node, operation: Callable[[Decimal, Decimal], Decimal]) -> bool:
    one, two = _amount(node), _amount(other)
    if one is None or two is None or (result := operation(one, two)) == one:
        return False
    node.uw = f"{result.normalize():f}"
    return True


@function("greater", "test", other="than")
def greater(sentence: Sentence, node: Node, other: Node) -> bool:
    """Node n's number is greater than node m's."""
    one, two = _amount(node), _amount(other)
    return one is not None and two is not None and one > two


@function("add", "action", other="to")
def add(sentence: Sentence, node: Node, total: Node) -> bool:
    """Add node n's number to node m's."""
    return _combine(total, node, operator.add)


@function("multiply", "action", other="by")
def multiply(sentence: Sentence, node: Node, factor: Node) -> bool:
    """Multiply node n's number by node m's."""
    return _combine(node, factor, operator.mul)
