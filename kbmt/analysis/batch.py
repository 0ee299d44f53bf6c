"""Analysing a batch of sentences, in this process or in a worker."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.confidence import doubt
from kbmt.base.errors import KbmtError
from kbmt.documents.excerpts import Excerpt
from kbmt.engine.language.stages import STAGES
from kbmt.engine.tracing.events import Event
from kbmt.unl.formats import has_parts, write_part
from kbmt.unl.graph import Graph


@dataclass(frozen=True)
class Job:
    lang: str
    kb: tuple[str, ...]
    stop_after: str
    trace: str | None
    notation: str
    loader: Callable[..., Analyzer] = Analyzer
    arguments: tuple[object, ...] = ()  # for the loader, after the language and the project folders
    min_confidence: float = 0
    leave_out: bool = False  # the relations that are less sure than that
    alternatives: int = 0

    @property
    def is_written_apart(self) -> bool:
        return self.stop_after == STAGES[-1] and not self.alternatives and has_parts(self.notation)


class Result(NamedTuple):
    """An analysis without its sentence structure, so that it can travel between processes."""

    text: str
    incomplete: str | None
    trace: list[Event]
    error: KbmtError | None
    graph: Graph | None  # None once it is written
    written: str  # so is the structure, if the analysis stopped before there was a graph


def run_here(analyzer: Analyzer, job: Job, excerpts: Iterable[Excerpt]) -> Iterator[Result]:
    analyzer._rating = bool(job.notation == "json" or job.min_confidence)
    for excerpt in excerpts:
        analysis = analyzer._read(excerpt, job.stop_after, job.trace)
        structure = "" if job.stop_after == STAGES[-1] else analysis.format(job.notation)
        graph = analysis.graph_for(job.notation)
        if job.alternatives:
            graph.alternatives = [other.graph_for(job.notation) for other in analysis.alternatives(job.alternatives)]
        for one in (graph, *(graph.alternatives or ())) if job.min_confidence else ():
            doubt(one, job.min_confidence, job.leave_out)
        analysis._discard()
        yield Result(graph.text, graph.incomplete, analysis.trace, analysis.error, graph, structure)


@cache
def _analyzer(job: Job) -> Analyzer:
    """A worker loads it once."""
    return job.loader(job.lang, job.kb, *job.arguments)


def run_batch(job: Job, excerpts: list[Excerpt]) -> list[Result]:
    return list(run_here(_analyzer(job), job, excerpts))


def write_batch(job: Job, numbered: list[tuple[int, Excerpt]]) -> list[Result]:
    """Text is much quicker to send back than graphs, and leaves the first process little to do."""
    analyzer, done = _analyzer(job), []
    for (number, _), one in zip(numbered, run_here(analyzer, job, [pair[1] for pair in numbered]), strict=True):
        written = write_part(one.graph, number, job.notation, analyzer._inventory) if one.graph else ""
        done.append(Result(one.text, one.incomplete, one.trace, one.error, None, written))
    return done
