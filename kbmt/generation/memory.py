"""The memory of post-edited sentences."""

from __future__ import annotations

from pathlib import Path

from kbmt.base import folders
from kbmt.base.errors import KbmtError, Position
from kbmt.base.files import read_source
from kbmt.unl.graph import Graph
from kbmt.unl.reader import read_document


def meaning_key(graph: Graph) -> object:
    """What two graphs share if they say the same, whatever their order and ids."""
    nodes = {node.id: (node.uw, tuple(sorted(node.attributes))) for node in graph.nodes}
    arcs = sorted((arc.label, nodes[arc.source], nodes[arc.target], arc.scope or "") for arc in graph.relations)
    return tuple(sorted(nodes.values())), tuple(arcs)


def load_memory(layers: list[Path], language: str) -> dict[object, tuple[str, Position]]:
    """The post-edited sentences, each with its place, by meaning. A later one replaces an earlier."""
    memory = {}
    for path in (path for layer in layers for path in folders.memory_files(layer, language)):
        for passage in read_document(read_source(path)):
            if passage.error or language not in passage.graph.translations:
                raise passage.error or KbmtError(f"this sentence has no {{{language}}} block", passage.position)
            memory[meaning_key(passage.graph)] = passage.graph.translations[language], passage.position
    return memory
