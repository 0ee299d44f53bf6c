"""The same batches on a Dask cluster. The workers have kbmt installed, and are sent the project folders."""

from __future__ import annotations

import hashlib
import os
import tempfile
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from kbmt.analysis.batch import Job, Result, run_batch
from kbmt.base import folders
from kbmt.base.errors import KbmtError, Position, extra, file_errors
from kbmt.base.processes import in_order
from kbmt.documents.excerpts import Excerpt

CONNECT_WITHIN = 10  # seconds

_one_at_a_time = threading.Lock()  # a worker's threads share one analyzer
_unpacked: dict[str, tempfile.TemporaryDirectory[str]] = {}


def _contents(layer: Path, language: str) -> dict[str, bytes]:
    paths = [*folders.rule_files(layer, language), *folders.dictionary_files(layer, language)]
    paths += folders.files(layer / "knowledge_base" / "unl", ".txt") + list(
        layer.glob(f"knowledge_base/{language}/*.txt")
    )
    with file_errors(layer, "read the folder"):
        return {path.relative_to(layer).as_posix(): path.read_bytes() for path in paths}


def _digest(contents: object) -> str:
    return hashlib.sha256(repr(contents).encode()).hexdigest()


@cache
def _built_in(language: str) -> str:
    return _digest(_contents(folders.BUILT_IN, language))


@dataclass
class Parcel:
    name: str
    built_in: str  # a digest of the sender's built-in knowledge
    projects: dict[str, dict[str, bytes]]  # by the folder's name at the sender


def _unpack(parcel: Parcel) -> dict[str, str]:
    """Each folder on this worker, with its name at the sender."""
    fresh = parcel.name not in _unpacked
    if fresh:
        _unpacked[parcel.name] = tempfile.TemporaryDirectory(prefix="kbmt-")
    names = {}
    for number, (name, files) in enumerate(parcel.projects.items()):
        folder = Path(_unpacked[parcel.name].name, str(number))
        names[str(folder)] = name
        for path, data in files.items() if fresh else ():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(data)
    return {folder: name for folder, name in names.items() if os.path.isdir(folder)}


def _restore_paths(result: Result, names: dict[str, str]) -> Result:
    def restored(text: str) -> str:
        for folder, name in names.items():
            text = text.replace(folder + os.sep, "" if name == "." else name + os.sep)
        return text

    for event in result.trace:
        event.path, event.via = event.path and restored(event.path), list(map(restored, event.via))
    if not (result.graph and result.error and (at := result.error.position)):
        return result
    error = KbmtError(restored(result.error.message), Position(restored(at.path), at.line))
    result.graph.incomplete = error.message
    return result._replace(error=error, incomplete=error.message)


def _work(parcel: Parcel, job: Job, sentences: list[Excerpt]) -> list[Result]:
    with _one_at_a_time:
        if parcel.built_in != _built_in(job.lang):
            raise KbmtError("a worker has other built-in knowledge than this machine; install the same kbmt on all")
        names = _unpack(parcel)
        results = run_batch(replace(job, kb=tuple(names)), sentences)
    return [_restore_paths(result, names) for result in results]


def _hold(parcel: Parcel) -> Parcel:
    return parcel


def run_on_cluster(job: Job, sentences: Iterable[Excerpt], address: str) -> Iterator[Result]:
    with extra("cluster", "--scheduler"):
        from distributed import Client, KilledWorker
    projects = {str(layer): _contents(layer, job.lang) for layer in folders.layers(job.kb)[1:]}
    try:
        client = Client(address, timeout=CONNECT_WITHIN, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise KbmtError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        # As the result of a task, and unlike scattered data, the parcel survives the loss of any worker.
        parcel = client.submit(_hold, Parcel(_digest(projects), _built_in(job.lang), projects))
        try:
            yield from in_order(
                sentences,
                lambda batch: client.submit(_work, parcel, job, batch, pure=False),
                lambda: 2 * len(client.nthreads()) + 2,  # type: ignore[no-untyped-call]
            )
        except (KilledWorker, CancelledError, OSError) as error:
            raise KbmtError(f"the cluster failed, so the output stops here: {error}") from None
