"""The compiled rules of one language and task."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from kbmt.engine.compiling.cache import program_of
from kbmt.engine.compiling.index import Index
from kbmt.engine.compiling.rules import CompiledPhase, CompiledRule
from kbmt.engine.language.registry import FUNCTIONS, Function, Role
from kbmt.engine.language.stages import ANALYSIS_STAGES
from kbmt.engine.steps.loading import load


class Grammar:
    """The rule files of each layer, compiled. A traced grammar reports to the sentence's tracer."""

    def __init__(
        self,
        layers: list[list[Path]],
        traced: bool = False,
        stages: tuple[str, ...] = ANALYSIS_STAGES,
        functions: Mapping[tuple[str, Role], Function] = FUNCTIONS,
    ) -> None:
        self.taken: set[tuple[str, int]] = set()  # if it is traced: the file and offset of each branch that has run
        rows, phases, rules = program_of(layers, traced, stages)
        made = load(rows, functions, self.taken)
        self.phases = [CompiledPhase(index, *row) for index, row in enumerate(phases)]
        self.compiled = [CompiledRule(made[row[0]], *row[1:]) for row in rules]
        self.use(self.compiled)

    def use(self, rules: list[CompiledRule]) -> None:
        """Index these rules, in place of those that it had."""
        self.rules = rules
        self.index = Index(self.phases, rules)
