"""The KMITT interlingua, one line a sentence: `*EAT{past,prog}([AGT]>BOY{def},[LOC{at}]>HOME).`"""

from __future__ import annotations

from collections import Counter

from kbmt.unl.formats.unl import remarks
from kbmt.unl.graph import Graph, Node
from kbmt.unl.inventory import Inventory
from kbmt.unl.layout import Step, lay_out
from kbmt.unl.uw import headword


def _symbol(node: Node) -> str:
    return node.uw if node.uw.startswith('"') else headword(node.uw).upper().replace(" ", "_")


def _symbols(graph: Graph) -> dict[int, str]:
    """Two nodes with the same symbol differ by a number, so a symbol seen twice is one node."""
    shared = Counter(map(_symbol, graph.nodes))
    return {n.id: _symbol(n) + (f":{n.id:02}" if shared[_symbol(n)] > 1 else "") for n in graph.nodes}


def _braces(features: list[str]) -> str:
    return "{" + ",".join(features) + "}" if features else ""


def _spell(step: Step, symbol: str, inventory: Inventory) -> str:
    arc = step.relation
    feature = [arc.feature] if arc and arc.feature else []
    shown = [inventory.attributes.get(a, a) for a in step.node.attributes if a != "entry" and a not in feature]
    concept = symbol + ("" if step.repeated else _braces(shown))
    if arc is None:
        return f"*{concept}"
    case = (arc.case or inventory.relations.get(arc.label, arc.label)).upper()
    return f"[{case}{_braces(feature)}]{'<' if step.inverse else '>'}{concept}"


def write(graph: Graph, number: int, inventory: Inventory) -> list[str]:
    symbols = _symbols(graph)
    text, depth = "", 0
    for step in lay_out(graph):
        if text:
            text += "(" if step.depth > depth else ")" * (depth - step.depth) + ("," if step.depth else ". ")
        text += _spell(step, symbols[step.node.id], inventory)
        depth = step.depth
    trees = [text + ")" * depth + "."] if text else []
    return [" ".join(trees + remarks(graph))]
