"""PENMAN notation, as AMR uses it. A UW is a string, because it holds brackets."""

from __future__ import annotations

import json

from kbmt.unl.formats.unl import doubts
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import Inventory
from kbmt.unl.layout import lay_out


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _metadata(key: str, text: str) -> str:
    return f"# ::{key} {' '.join(text.replace('::', ': :').split())}"


def write(graph: Graph, number: int, inventory: Inventory) -> list[str]:
    head = [f"# ::id {graph.label if graph.is_ranked else number}", _metadata("snt", graph.text)]
    head += [_metadata("incomplete", graph.incomplete)] if graph.incomplete is not None else []
    head += [_metadata("unknown", ", ".join(graph.unknown))] if graph.unknown else []
    head += [_metadata(key, text) for key, text in doubts(graph)]
    steps = lay_out(graph)
    # PENMAN has one root, so a graph in several pieces, or in none, is given one.
    shift = int(sum(not step.depth for step in steps) != 1)
    lines, unclosed = ["(n0 / fragments"] if shift else [], shift
    for step in steps:
        depth = step.depth + shift
        if lines:
            lines[-1] += ")" * (unclosed - depth)
        if arc := step.relation:
            role = f":{arc.label}{'-of' if step.inverse else ''} "
        elif step.depth:
            role = ":entry "
        else:
            role = ":fragment " if shift else ""
        text = f"n{step.node.id}"
        if not step.repeated:
            text = f"({text} / {'scope' if step.node.is_scope else _string(step.node.uw)}"
            text += "".join(f" :attribute {_string(name)}" for name in step.node.attributes)
        lines.append("    " * depth + role + text)
        unclosed = depth + (not step.repeated)
    lines[-1] += ")" * unclosed
    return [*head, *lines, ""]
