"""Working through many items in order, in batches, in several processes."""

from __future__ import annotations

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Protocol, TypeVar

from kbmt.base.errors import KbmtError

BATCH = 250  # items

Item = TypeVar("Item")
Result = TypeVar("Result")


class Pending(Protocol[Result]):
    def result(self) -> list[Result]: ...


def in_order(
    items: Iterable[Item], submit: Callable[[list[Item]], Pending[Result]], ahead: Callable[[], int]
) -> Iterator[Result]:
    """The results in the order of the input, which is read only `ahead()` batches in advance."""
    pending: deque[Pending[Result]] = deque()
    source, failure = iter(items), None
    while not failure:
        batch: list[Item] = []
        try:
            batch += islice(source, BATCH)
        except KbmtError as error:  # what was read before the input failed is still done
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


def run_in_processes(
    work: Callable[[list[Item]], list[Result]], items: Iterable[Item], processes: int
) -> Iterator[Result]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    pool = ProcessPoolExecutor(processes, initializer=_start_worker)
    try:
        yield from in_order(items, lambda batch: pool.submit(work, batch), lambda: 2 * processes)
    except BrokenProcessPool:
        raise KbmtError("a worker process was killed, so the output stops here") from None
    finally:
        pool.shutdown(cancel_futures=True)
