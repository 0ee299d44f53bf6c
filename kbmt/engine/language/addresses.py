"""Reading the address of a node, such as 0, -1, verb+1 or 0.dob."""

from __future__ import annotations

import re

from kbmt.base.errors import did_you_mean
from kbmt.engine.language.rules import Address
from kbmt.engine.language.sexpr import Expression, mistake

MAX_STEPS = 30  # from one node to the next, in one address
NAME = r"[^\W\d]\w*(?:-[^\W\d]\w*)*"
ANY_NAME = "*"  # stands for the names that a condition with a mistake may have given
_STEP = re.compile(rf"({NAME})?([+-]?[0-9]{{1,4}})?")

Bound = frozenset[str]  # the names of the nodes that searches have found so far


def read_address(text: str, names: Bound, where: Expression) -> Address:
    name = ""
    steps: list[int | str] = []
    for index, part in enumerate(text.split(".")):
        step = _STEP.fullmatch(part)
        if not step or not part or (index and not step[1]):
            raise mistake(f"{text!r} is not an address; one looks like 0, -1, v, v+1 or 0.dob", where)
        if step[1] and index:
            steps.append(step[1].lower())
        elif step[1]:
            if (name := step[1]) not in names and ANY_NAME not in names:
                raise mistake(f"no search has named a node {name} at this point{did_you_mean(name, names)}", where)
        if step[2] and int(step[2]):
            steps.append(int(step[2]))
    if sum(abs(step) if isinstance(step, int) else 1 for step in steps) > MAX_STEPS:
        raise mistake(f"an address may take at most {MAX_STEPS} steps; a scan goes further", where)
    return Address(name, tuple(steps))
