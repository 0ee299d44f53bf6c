"""One JSON object a sentence, on one line."""

from __future__ import annotations

import json
from dataclasses import asdict, fields
from operator import attrgetter

from kbmt.unl.graph import Graph, Word
from kbmt.unl.inventory import Inventory

_WORD = [field.name for field in fields(Word)]
_fields = attrgetter(*_WORD)


def _data(graph: Graph) -> dict[str, object]:
    data: dict[str, object] = {
        "text": graph.text,
        "complete": graph.complete,
        "nodes": [
            {"id": n.id, "uw": n.uw, "attributes": n.attributes, "sense": n.sense, "span": n.span, "scope": n.scope}
            for n in graph.nodes
        ],
        "relations": [
            {"label": r.label, "source": r.source, "target": r.target, "scope": r.scope, "confidence": r.confidence}
            | ({"doubtful": True} if r.doubtful else {})
            | ({"case": r.case.upper()} if r.case else {})
            for r in graph.relations
        ],
    }
    if graph.place:
        data |= asdict(graph.place)
    if graph.words is not None:
        data["words"] = [dict(zip(_WORD, _fields(word), strict=True)) for word in graph.words]
    if not graph.complete:
        data["incomplete"] = graph.incomplete
    if graph.unknown:
        data["unknown"] = graph.unknown
    if graph.differs:
        data["differs"] = asdict(graph.differs)
    if graph.alternatives is not None:
        data["alternatives"] = list(map(_data, graph.alternatives))
    return data


def write(graph: Graph, number: int, inventory: Inventory) -> list[str]:
    return [json.dumps(_data(graph), ensure_ascii=False)]
