"""UNL 2005 in table form."""

from __future__ import annotations

import re
from collections import Counter

from kbmt.unl.graph import Graph
from kbmt.unl.inventory import Inventory

HEADER = "[D]\n"
FOOTER = "[/D]\n"
_LOOKS_LIKE_TAG = re.compile(r"[\\{}]")


def escape(text: str) -> str:
    """Keep a user's text on one line, and from being taken for a tag."""
    return _LOOKS_LIKE_TAG.sub(r"\\\g<0>", text).replace("\n", " ")


def labels(graph: Graph) -> dict[int, str]:
    """Each node as it is written: its UW, an id if another node shares that, and its attributes."""
    shared = Counter(node.uw for node in graph.nodes)
    ids = 0
    written = {}
    for node in graph.nodes:
        label = node.uw
        if shared[label] > 1:
            ids += 1
            label += f":{ids:02}"
        written[node.id] = ".@".join((label, *node.attributes))
    return written


def remarks(graph: Graph) -> list[str]:
    lines = [f"; incomplete: {escape(graph.incomplete)}"] if graph.incomplete is not None else []
    return lines + [f"; unknown: {escape(word)}" for word in graph.unknown]


def body(graph: Graph) -> list[str]:
    """The lines between {unl} and {/unl}."""
    written = labels(graph)
    lines = remarks(graph)
    linked = set()
    for arc in graph.relations:
        linked |= {arc.source, arc.target}
        lines.append(f"{arc.label}{':' + arc.scope if arc.scope else ''}({written[arc.source]}, {written[arc.target]})")
    for node in graph.nodes:
        if node.id not in linked:
            lines += [f"[W:{node.scope}]" if node.scope else "[W]", written[node.id], "[/W]"]
    return lines


def write(graph: Graph, number: int, inventory: Inventory) -> list[str]:
    original = [f"{{org:{graph.language}}}" if graph.language else "{org}", escape(graph.text), "{/org}"]
    return [f"[S:{number}]", *original, "{unl}", *body(graph), "{/unl}", "[/S]"]
