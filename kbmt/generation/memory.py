"""The memory of post-edited sentences."""

from __future__ import annotations

from pathlib import Path

from kbmt.base import folders
from kbmt.base.errors import KbmtError, Position
from kbmt.base.files import read_source
from kbmt.unl.reader import read_document
from kbmt.unl.shape import meaning_key


def load_memory(layers: list[Path], language: str) -> dict[object, tuple[str, Position]]:
    """The post-edited sentences, each with its place, by meaning. A later one replaces an earlier."""
    memory = {}
    for path in (path for layer in layers for path in folders.memory_files(layer, language)):
        for passage in read_document(read_source(path)):
            if passage.error or language not in passage.graph.translations:
                raise passage.error or KbmtError(f"this sentence has no {{{language}}} block", passage.position)
            memory[meaning_key(passage.graph)] = passage.graph.translations[language], passage.position
    return memory
