"""kbmt turns sentences into meaning graphs and back, by rules that a person can read, change and trace.

The names in `__all__` are the public interface. The modules below this package are not.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from kbmt.base.compiled import choose_core as _choose_core

_choose_core()

if TYPE_CHECKING:
    from kbmt.analysis.analyzer import Analyzer
    from kbmt.analysis.result import Analysis
    from kbmt.api import analyze, ask, draft, generate, load, search, translate, translate_document
    from kbmt.base.errors import KbmtError
    from kbmt.base.source import Place
    from kbmt.engine.running.choices import Choice
    from kbmt.generation.generator import Generation
    from kbmt.notations.shared.files import GrammarFiles
    from kbmt.reasoning.proofs import Reason
    from kbmt.reasoning.searching.matching import Match, Slot
    from kbmt.reasoning.story import Answer, Story
    from kbmt.unl.graph import Graph, Word

__all__ = [
    "Analysis",
    "Analyzer",
    "Answer",
    "Choice",
    "Generation",
    "GrammarFiles",
    "Graph",
    "KbmtError",
    "Match",
    "Place",
    "Reason",
    "Slot",
    "Story",
    "Word",
    "analyze",
    "ask",
    "draft",
    "generate",
    "load",
    "search",
    "translate",
    "translate_document",
]

# Imported on first use, so that the command line and the build pay only for what they need.
_HOMES = {
    "Analysis": "analysis.result",
    "Analyzer": "analysis.analyzer",
    "Choice": "engine.running.choices",
    "GrammarFiles": "notations.shared.files",
    "Graph": "unl.graph",
    "Word": "unl.graph",
    "KbmtError": "base.errors",
    "analyze": "api",
    "Generation": "generation.generator",
    "generate": "api",
    "translate": "api",
    "load": "api",
    "ask": "api",
    "search": "api",
    "Answer": "reasoning.story",
    "Story": "reasoning.story",
    "Reason": "reasoning.proofs",
    "Match": "reasoning.searching.matching",
    "Slot": "reasoning.searching.matching",
    "Place": "base.source",
    "draft": "api",
    "translate_document": "api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'kbmt' has no attribute {name!r}")
    return getattr(import_module(f"kbmt.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
