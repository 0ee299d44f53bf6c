"""Analysing many sentences in order: in this process, in several, or on a Dask cluster."""

from __future__ import annotations

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import Protocol

from kbmt.analysis.analyzer import Analyzer
from kbmt.engine.grammar import STAGES
from kbmt.engine.trace import Event
from kbmt.source import KbmtError
from kbmt.unl.graph import Graph

BATCH = 250  # sentences


@dataclass(frozen=True)
class Job:
    lang: str
    kb: tuple[str, ...]
    stop_after: str
    trace: str | None
    notation: str
    loader: Callable[..., Analyzer] = Analyzer
    arguments: tuple[object, ...] = ()  # for the loader, after the language and the project folders


@dataclass
class Result:
    """An analysis without its sentence structure, so that it can travel between processes."""

    graph: Graph
    trace: list[Event]
    error: KbmtError | None
    structure: str  # as written, if the analysis stopped before there was a graph


class Pending(Protocol):
    def result(self) -> list[Result]: ...


def run_here(analyzer: Analyzer, job: Job, sentences: Iterable[str]) -> Iterator[Result]:
    for analysis in analyzer.stream(sentences, lines=True, stop_after=job.stop_after, trace=job.trace):
        structure = "" if job.stop_after == STAGES[-1] else analysis.format(job.notation)
        yield Result(analysis.graph, analysis.trace, analysis.error, structure)


@cache
def _analyzer(job: Job) -> Analyzer:
    """A worker loads it once."""
    return job.loader(job.lang, job.kb, *job.arguments)


def run_batch(job: Job, sentences: list[str]) -> list[Result]:
    return list(run_here(_analyzer(job), job, sentences))


def in_order(
    sentences: Iterable[str], submit: Callable[[list[str]], Pending], ahead: Callable[[], int]
) -> Iterator[Result]:
    """The results in the order of the input, which is read only `ahead()` batches in advance."""
    pending: deque[Pending] = deque()
    source, failure = iter(sentences), None
    while not failure:
        batch: list[str] = []
        try:
            batch += islice(source, BATCH)
        except KbmtError as error:  # what was read before the input failed is still analysed
            failure = error
        if not batch:
            break
        pending.append(submit(batch))
        while len(pending) > ahead():
            yield from pending.popleft().result()
    while pending:
        yield from pending.popleft().result()
    if failure:
        raise failure


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""
    from multiprocessing import parent_process

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def run_in_processes(job: Job, sentences: Iterable[str], processes: int) -> Iterator[Result]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    pool = ProcessPoolExecutor(processes, initializer=_start_worker)
    try:
        yield from in_order(sentences, lambda batch: pool.submit(run_batch, job, batch), lambda: 2 * processes)
    except BrokenProcessPool:
        raise KbmtError("a worker process was killed, so the output stops here") from None
    finally:
        pool.shutdown(cancel_futures=True)
