"""Reading the KMITT interlingua: `*EAT{past}([AGT]>BOY{def},[LOC{at}]>INN).`

A symbol that is seen twice is one node. `<` marks an arc that was followed backwards, and a scope is a
symbol such as `:01` with its entry as a starred branch.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from kbmt.base.errors import KbmtError
from kbmt.base.folders import BUILT_IN
from kbmt.base.source import Source, source_of
from kbmt.unl.formats.interlingua import write
from kbmt.unl.graph import Graph, Node, Relation
from kbmt.unl.inventory import Inventory, load_inventory
from kbmt.unl.statements import unescape

_OPENING = re.compile(r"(?:\s|(?:;|//).*)*+(?=\*)")
_NAME = r'"(?:[^"\\\n]|\\.)*"'
_SYMBOL = re.compile(rf'\s*({_NAME}(?::\d+)?|[^\s,;(){{}}\[\]<>*"]+)')
_FEATURES = re.compile(r"\s*\{([^{}()\[\]]*)\}")
_ARC = re.compile(r"\s*\[\s*([\w-]+)\s*(?:\{([^{}]*)\})?\s*\]\s*([<>])")
_MARK = re.compile(r"\s*([*(),.])")
_REMARK = re.compile(r";\s*(incomplete|unknown): ((?:(?! ; (?:incomplete|unknown|alternative|doubtful): ).)*)")
_NOT_BRACKETS = re.compile(rf"{_NAME}|;.*|[^()]")
_EMPTY = "; incomplete: "  # how a sentence with no tree starts
_AS_WRITTEN = ("I",)  # the one headword of UNL that is a capital
_UNMARKED = ("in", "at")  # features of a case that leave no attribute


@cache
def built_in() -> Inventory:
    return load_inventory([BUILT_IN])


def is_interlingua(text: str, start: int = 0, end: int | None = None) -> bool:
    return bool(_OPENING.match(text, start, len(text) if end is None else end))


def sentences(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    """The stretch of each sentence. One starts on each line that opens with a star, outside any brackets."""
    first, depth = None, 0
    for line in re.compile(r".+").finditer(text, start, end):
        if line[0].startswith(("*", _EMPTY)) or (depth <= 0 and line[0].lstrip().startswith("*")):
            if first is not None:
                yield first, line.start()
            first, depth = line.start(), 0
        brackets = _NOT_BRACKETS.sub("", line[0])
        depth += brackets.count("(") - brackets.count(")")
    if first is not None:
        yield first, end


def adopt(graph: Graph, inventory: Inventory) -> Graph:
    """Give the cases and features that were read from the interlingua the meanings that projects declare."""
    spelt = {short: name for short, name in _spelt(inventory.attributes).items() if short not in inventory.attributes}
    return replace(
        graph,
        nodes=[replace(node, attributes=tuple(spelt.get(a, a) for a in node.attributes)) for node in graph.nodes],
        relations=[replace(arc, label=inventory.cases.get(arc.case or "", arc.label)) for arc in graph.relations],
    )


def _spelt(names: dict[str, str]) -> dict[str, str]:
    return {short: name for name, short in names.items() if short != name}


class _Reader:
    def __init__(self, source: Source, start: int, end: int, graph: Graph) -> None:
        self.source, self.at, self.end, self.graph = source, start, end, graph
        self.nodes: dict[str, Node] = {}
        self.placed: set[int] = set()  # the nodes that have been spelled out, which settles their scopes
        self.attributes, self.relations = _spelt(built_in().attributes), _spelt(built_in().relations)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.source.text, self.at, self.end):
            self.at = found.end()
        return found

    def mark(self, marks: str) -> str:
        found = _MARK.match(self.source.text, self.at, self.end)
        if not (found and found[1] in marks):
            return ""
        self.at = found.end()
        return found[1]

    def expected(self, what: str) -> KbmtError:
        rest = self.source.text[self.at : self.end]
        return KbmtError(
            f"expected {what}", self.source.position(self.at + (rest.strip() and rest.find(rest.strip()[0]) or 0))
        )

    def give(self, node: Node, names: list[str]) -> None:
        node.attributes = tuple(dict.fromkeys([*node.attributes, *(self.attributes.get(n, n) for n in names if n)]))

    def concept(self, scope: str | None, outermost: bool) -> Node:
        if not (found := self.take(_SYMBOL)):
            raise self.expected("a concept, such as EAT")
        symbol, features = found[1], self.take(_FEATURES)
        spelled = bool(features) or self.source.text[self.at : self.end].lstrip().startswith("(")
        if outermost and not spelled and symbol.endswith(".") and len(symbol) > 1:  # the point that ends the tree
            symbol, self.at = symbol[:-1], self.at - 1
        if symbol not in self.nodes:
            word = re.sub(r"(?<=.):\d+$", "", symbol)
            uw = word if word.startswith('"') or word in _AS_WRITTEN else word.lower().replace("_", " ")
            self.nodes[symbol] = Node(len(self.nodes) + 1, uw, scope=scope)
            self.graph.nodes.append(self.nodes[symbol])
        node = self.nodes[symbol]
        if spelled and node.id not in self.placed:
            self.placed.add(node.id)
            node.scope = scope
        self.give(node, re.split(r"[\s,]+", features[1].lower()) if features else [])
        return node

    def branch(self, head: Node, scope: str | None) -> tuple[Node, str | None]:
        """The node that a branch leads to, and the scope in which its own branches stand."""
        if head.is_scope and self.mark("*"):
            entry = self.concept(head.uw[1:], False)
            entry.scope, entry.attributes = head.uw[1:], ("entry", *entry.attributes)
            return entry, entry.scope
        if not (arc := self.take(_ARC)):
            raise self.expected("a case and its arrow, such as [AGT]>")
        name, feature, node = arc[1].lower(), (arc[2] or "").strip().lower(), self.concept(scope, False)
        if feature in built_in().attributes and feature not in _UNMARKED and arc[3] == ">":
            self.give(node, [feature])
        source, target = (head, node) if arc[3] == ">" else (node, head)
        case = None if name in built_in().relations else name
        self.graph.relations.append(
            Relation(self.relations.get(name, name), source.id, target.id, scope, feature or None, case)
        )
        return node, scope

    def tree(self) -> None:
        node, scope = self.concept(None, True), None
        if not any("entry" in other.attributes and not other.scope for other in self.graph.nodes):
            node.attributes = ("entry", *node.attributes)
        heads: list[tuple[Node, str | None]] = []
        while True:
            if self.mark("("):
                heads.append((node, scope))
            else:
                while heads and self.mark(")"):
                    heads.pop()
                if not heads:
                    return
                if not self.mark(","):
                    raise self.expected("a comma or a closing bracket")
            node, scope = self.branch(*heads[-1])

    def read(self) -> None:
        if not self.source.text.startswith(_EMPTY, self.at):
            self.take(_OPENING)
        while self.mark("*"):
            self.tree()
            self.mark(".")
        rest = self.source.text[self.at : self.end]
        if re.sub(r"(?:;|//).*", "", rest).strip():
            raise self.expected("the point that ends the tree")
        for kind, text in _REMARK.findall(rest.partition("\n")[0]):
            if kind == "unknown":
                self.graph.unknown.append(unescape(text))
            else:
                self.graph.incomplete = unescape(text)


def read_trees(source: Source, start: int, end: int, graph: Graph) -> None:
    """Add the trees of one sentence to a graph."""
    _Reader(source, start, end, graph).read()


def as_read(graph: Graph, inventory: Inventory) -> Graph:
    """What is left of a graph once it has been written as interlingua, for comparing it with one that was."""
    source, found = source_of(write(graph, 1, inventory)[0]), Graph(graph.text, graph.language)
    if graph.nodes:
        read_trees(source, 0, len(source.text), found)
    return found
