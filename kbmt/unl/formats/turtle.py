"""RDF in Turtle. Each relation is a triple between two nodes of a sentence."""

from __future__ import annotations

import json
from urllib.parse import quote

from kbmt.unl.formats.unl import doubts
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import Inventory

OPENING = ["@prefix kbmt: <urn:kbmt:schema:> .", "@prefix unl: <urn:kbmt:relation:> .", "@prefix : <#> ."]


def _describe(subject: str, kind: str, properties: list[tuple[str, str | None]]) -> str:
    stated = [f"a kbmt:{kind}", *(f"{name} {value}" for name, value in properties if value)]
    return f"{subject} " + " ;\n    ".join(stated) + " ."


def _string(text: str | None) -> str | None:
    return None if text is None else json.dumps(text, ensure_ascii=False)


def write(graph: Graph, number: int, inventory: Inventory) -> list[str]:
    name = f":s{graph.label if graph.is_ranked else number}"
    scopes = {node.uw[1:]: f"{name}-{node.id}" for node in graph.nodes if node.is_scope}
    facts = [("kbmt:text", _string(graph.text)), ("kbmt:incomplete", _string(graph.incomplete))]
    facts += [(f"kbmt:{key}", _string(text)) for key, text in doubts(graph)]
    lines = ["", _describe(name, "Sentence", facts + [("kbmt:unknown", _string(word)) for word in graph.unknown])]
    for node in graph.nodes:
        facts = [("kbmt:sentence", name), ("kbmt:uw", _string(node.uw)), ("kbmt:sense", _string(node.sense))]
        facts += [("kbmt:scope", scopes.get(node.scope or ""))]
        facts += [("kbmt:attribute", _string(attribute)) for attribute in node.attributes]
        facts += [
            (f"unl:{quote(arc.label)}", f"{name}-{arc.target}") for arc in graph.relations if arc.source == node.id
        ]
        lines.append(_describe(f"{name}-{node.id}", "Scope" if node.is_scope else "Node", facts))
    return lines
