"""What analysis and generation both load: a language's layers, dictionaries and compiled rules."""

from __future__ import annotations

import os
from collections.abc import Iterable
from functools import cached_property

from kbmt.base import folders
from kbmt.base.errors import KbmtError
from kbmt.engine.compiling.grammar import Grammar
from kbmt.engine.language.declarations import inventory_of
from kbmt.engine.language.stages import ANALYSIS_STAGES, GENERATION_STAGES
from kbmt.engine.running.choices import Choose
from kbmt.engine.tracing.events import LEVELS
from kbmt.engine.tracing.tracer import Tracer, traced_grammar
from kbmt.lexicon.lexicon import Lexicon

Folder = str | os.PathLike[str]


def require_choices(stage: str | None, stages: tuple[str, ...], trace: str | None) -> None:
    for kind, value, known in (("stage", stage, stages), ("trace level", trace, LEVELS)):
        if value is not None and value not in known:
            raise KbmtError(f"unknown {kind} {value!r}; choose from {', '.join(known)}")


class Knowledge:
    _choose: Choose | None = None  # who is asked, where a user may choose

    def __init__(self, lang: str, kb: Folder | Iterable[Folder], generation: bool) -> None:
        self.lang = lang
        self._layers = folders.layers([kb] if isinstance(kb, str | os.PathLike) else kb)
        folders.require_language(self._layers, lang, generation)
        self._stages = GENERATION_STAGES if generation else ANALYSIS_STAGES
        self._inventory = inventory_of(self._layers, None if generation else lang)
        self._lexicon = Lexicon(self._layers, lang, borrowing=not generation)
        self._rule_files = [folders.rule_files(layer, lang, generation) for layer in self._layers]
        self._grammar = Grammar(self._rule_files, stages=self._stages)

    @cached_property
    def _traced(self) -> Grammar:
        return traced_grammar(self._rule_files, self._stages)

    def _grammar_for(self, tracer: Tracer | None) -> Grammar:
        return self._traced if tracer and tracer.level != "minimal" else self._grammar
