"""The functions that rules can call. The reader, the compiler and the manual all work from this list.

A function receives the sentence, then what its address names, then its values and its second node
if it takes them. A test returns whether it holds, an action whether it changed anything, a
search the nodes to try, and a measure a number. Importing `kbmt.engine` fills it.
"""

from __future__ import annotations

import ast
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeVar

from kbmt.base.folders import PACKAGE

Role = Literal["test", "action", "search", "measure"]
# What follows the dot: a node, the case by which a node is reached, a count of letters, or a field.
Subject = Literal["node", "case", "count", "field"]
# "features" arrive as a set and the other kinds as a tuple. Only "text" and "pattern" keep their case.
Values = Literal["", "features", "settings", "words", "text", "pattern", "concepts", "cases", "rules", "number"]

Definition = TypeVar("Definition", bound=Callable[..., Any])


@cache
def docstrings(module: str) -> dict[str, str]:
    """Those of a module's functions, and its own under "". They are read from its source, as compiling drops them."""
    tree = ast.parse(PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py").read_bytes())
    found = {one.name: ast.get_docstring(one) or "" for one in tree.body if isinstance(one, ast.FunctionDef)}
    return found | {"": ast.get_docstring(tree) or ""}


@dataclass(frozen=True)
class Function:
    name: str
    role: Role
    run: Callable[..., Any]
    subject: Subject = "node"
    values: Values = ""
    count: int = 0  # of values; 0 for one or more
    other: str = ""  # the word that introduces a second node, which is node 0 when left out
    prefix: str | None = None  # a test that holds only if the node has a feature `prefix + value`
    exact: bool = False  # ...and whenever it has, so that the compiler can write the test in line
    needs: str = ""  # a feature without which it never holds

    @property
    def doc(self) -> str:
        return " ".join(docstrings(self.run.__module__)[self.run.__name__].split())

    @property
    def usage(self) -> str:
        address = {"node": "n", "case": "n", "count": "k", "field": "field"}[self.subject]
        kind = "feature" if self.values == "settings" else self.values.removesuffix("s").upper().lower()
        values = [kind.upper()] * self.count or [f"{kind.upper()}…"] if kind else []
        if self.role == "search":
            values = ["name", *values, "CONDITION"]
        arguments = " ".join(values + ([f"{self.other} m"] if self.other else []))
        return f"(#{self.name}.{address}{', ' if arguments else ''}{arguments})"


FUNCTIONS: dict[tuple[str, Role], Function] = {}


def function(name: str, role: Role, **signature: Any) -> Callable[[Definition], Definition]:
    def register(definition: Definition) -> Definition:
        FUNCTIONS[name, role] = Function(name, role, definition, **signature)
        return definition

    return register
