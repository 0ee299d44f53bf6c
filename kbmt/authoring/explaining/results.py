"""The reasons for an analysis or a generation, in any notation."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis
from kbmt.engine.tracing.tracer import Tracer
from kbmt.generation.generator import STAGES, Generator
from kbmt.notations.protocol import Setup
from kbmt.notations.shared.explaining import Result


def _again(engine: Analyzer | Generator, result: Result) -> Callable[[Tracer], object]:
    if isinstance(engine, Generator):
        return partial(engine._generate, result.graph, STAGES[-1])
    assert isinstance(result, Analysis)
    return partial(engine._analyze, result.text, result.stage, excerpt=result._excerpt)


def explain(
    setup: Setup, engine: Analyzer | Generator, results: Sequence[Result], word: str | None, rule: str | None
) -> str:
    """Why a word came out so, and why a rule did not fire; or, with neither, the story of each traced result."""
    for error in filter(None, (result.error for result in results)):
        raise error
    parts = [] if word is None else [setup.why(results, word)]
    if rule is not None:
        parts += [setup.why_not(engine, _again(engine, result), result.text, rule) for result in results]
    return "\n\n".join(map("\n".join, parts or map(setup.story, results)))
