"""Numbers

These work on nodes whose UWs are numbers, and do nothing to others. They are exact: a result with no
finite decimal is written as a fraction, such as `7/3`.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from decimal import Context, Inexact
from fractions import Fraction
from typing import Final

from kbmt.engine.language.registry import function
from kbmt.engine.structure.sentence import Node, Sentence

_NUMBER: Final = re.compile(r"-?(?:[0-9]{1,40}(?:\.[0-9]{1,40})?(?:e[-+]?[0-9]{1,2})?|[0-9]{1,40}/[1-9][0-9]{0,39})")
_EXACT: Final = Context(prec=200, traps=[Inexact])


def _parsed(text: str) -> Fraction | None:
    return Fraction(text) if _NUMBER.fullmatch(text) else None


def _amount(node: Node) -> Fraction | None:
    return _parsed(node.concept) if node.exists else None


def _written(value: Fraction) -> str:
    try:
        return f"{_EXACT.divide(value.numerator, value.denominator):f}"
    except Inexact:
        return str(value)


def _combine(node: Node, two: Fraction | None, operation: Callable[[Fraction, Fraction], Fraction]) -> bool:
    one = _amount(node)
    if one is None or two is None or (result := operation(one, two)) == one:
        return False
    node.uw = _written(result)
    return True


@function("greater", "test", other="than")
def greater(sentence: Sentence, node: Node, other: Node) -> bool:
    """Node n's number is greater than node m's."""
    one, two = _amount(node), _amount(other)
    return one is not None and two is not None and one > two


@function("add", "action", other="to")
def add(sentence: Sentence, node: Node, total: Node) -> bool:
    """Add node n's number to node m's."""
    return _combine(total, _amount(node), operator.add)


@function("multiply", "action", other="by")
def multiply(sentence: Sentence, node: Node, factor: Node) -> bool:
    """Multiply node n's number by node m's."""
    return _combine(node, _amount(factor), operator.mul)


@function("scale", "action", values="words", count=2)
def scale(sentence: Sentence, node: Node, numbers: tuple[str, ...]) -> bool:
    """Multiply node n's number by the first value, and divide it by the second."""
    times, over = _parsed(numbers[0]), _parsed(numbers[-1])
    return times is not None and bool(over) and _combine(node, times / (over or 1), operator.mul)


@function("negate", "action")
def negate(sentence: Sentence, node: Node) -> bool:
    """Change the sign of node n's number. Its digits stay as they are."""
    if not _amount(node):
        return False
    node.uw = node.concept[1:] if node.concept.startswith("-") else "-" + node.concept
    return True


@function("evaluate", "action")
def evaluate(sentence: Sentence, node: Node) -> bool:
    """Make the UW the number that the word spells, in its plainest form: `3/4` gives 0.75, and `1.5e-3` 0.0015."""
    value = _parsed(node.word)
    if value is None or not node.exists or node.uw == _written(value):
        return False
    node.uw = _written(value)
    return True
