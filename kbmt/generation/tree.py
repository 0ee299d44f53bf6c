"""From a graph, with words on its nodes, to the tree that the rules work on.

    agt(sing.@entry, man)        sing
    agt(leave, man)              └─ agt man
                                    └─ inverse leave {by=agt}
                                       └─ agt man {copy, gap}

A node with several heads is split: the nearest to the entry keeps its dependers, and each other head
gets a `copy`, which has a link `original` to it. An arc that can only be followed backwards becomes the
case `inverse`, with its relation in the field `by`, and a copy marked `gap` stands where the head was.
A scope is replaced by its entry, which gets the feature `scoped` and the scope's attributes and arcs.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from kbmt.engine.structure.cohort import Cohort
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.unl.graph import Graph
from kbmt.unl.layout import lay_out

# What rules of generation find in the tree, besides attributes and relations.
FEATURES = ("copy", "gap", "scoped", "untranslated")
FIELDS = ("by", "concept", "how", "role")
CASES = ("inverse", "original")


@dataclass
class Word:
    """What lexical transfer put on a node of the graph."""

    text: str
    cohort: Cohort
    features: tuple[str, ...]


def _without_scopes(graph: Graph) -> tuple[Graph, dict[int, tuple[str, ...]]]:
    """The graph with each scope's arcs moved to its entry, and the features that entries gain by it."""
    entries = graph.scope_entries()

    def inner(number: int) -> int:
        for _ in entries:
            number = entries.get(number, number)
        return number

    gained: dict[int, tuple[str, ...]] = {}
    for node in (node for node in graph.nodes if node.id in entries):
        gained[inner(node.id)] = (
            *gained.get(inner(node.id), ()),
            "scoped",
            *(a for a in node.attributes if a != "entry"),
        )
    roots = {inner(node.id) for node in graph.nodes if "entry" in node.attributes and not node.scope}
    nodes = [
        replace(n, attributes=("entry",) if n.id in roots else (), scope=None)
        for n in graph.nodes
        if n.id not in entries
    ]
    arcs = [replace(arc, source=inner(arc.source), target=inner(arc.target)) for arc in graph.relations]
    return Graph(nodes=nodes, relations=arcs), gained


def build_tree(graph: Graph, words: dict[int, Word], sentence: Sentence) -> dict[int, Node]:
    """Gives the node for each id. Its place in the text, for `#precedes`, is that of its arc among the relations."""
    flat, gained = _without_scopes(graph)
    order = {id(arc): place for place, arc in enumerate(flat.relations, 1)}
    originals: dict[int, Node] = {}
    copies: list[tuple[Node, int]] = []
    path: list[tuple[Node, int]] = []

    def make(number: int, place: int, *marks: str) -> Node:
        word = words[number]
        node = sentence.new_node(word.text, place, place)
        node.read_as(word.cohort)
        node.give((*word.features, *gained.get(number, ()), *marks))
        if "copy" in marks:
            copies.append((node, number))
        return node

    for step in lay_out(flat):
        del path[step.depth :]
        arc = step.relation
        node = make(step.node.id, order[id(arc)] if arc else 0, *(("copy",) if step.repeated else step.node.attributes))
        if not step.repeated:
            originals[step.node.id] = node
        if arc is None:
            sentence.place(node, sentence.chain.end)
        else:
            sentence.attach(path[-1][0], "inverse" if step.inverse else arc.label, node)
            if step.inverse:
                node.give((f"by={arc.label}",))
                sentence.attach(node, arc.label, make(path[-1][1], node.start, "copy", "gap"))
        path.append((node, step.node.id))
    for copy, number in copies:
        sentence.link(copy, "original", originals[number])
    return originals
