"""One JSON object a sentence, on one line."""

from __future__ import annotations

import json

from kbmt.unl.graph import Graph
from kbmt.unl.inventory import Inventory


def write(graph: Graph, number: int, inventory: Inventory) -> list[str]:
    data: dict[str, object] = {
        "text": graph.text,
        "complete": graph.complete,
        "nodes": [
            {"id": n.id, "uw": n.uw, "attributes": n.attributes, "sense": n.sense, "span": n.span, "scope": n.scope}
            for n in graph.nodes
        ],
        "relations": [
            {"label": r.label, "source": r.source, "target": r.target, "scope": r.scope}
            | ({"case": r.case.upper()} if r.case else {})
            for r in graph.relations
        ],
    }
    if not graph.complete:
        data["incomplete"] = graph.incomplete
    if graph.unknown:
        data["unknown"] = graph.unknown
    return [json.dumps(data, ensure_ascii=False)]
