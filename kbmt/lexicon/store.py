"""Compiled dictionaries: compressed records in an indexed SQLite file."""

from __future__ import annotations

import json
import re
import sqlite3
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from kbmt.folders import cache_file, fingerprint
from kbmt.lexicon.entry import Entry
from kbmt.lexicon.lines import read_entries
from kbmt.source import KbmtError, Position, replacing

Records = Iterable[tuple[str, Any]]

# Records are small, so compression needs to be told what they usually hold.
_PRIMER = b'["pattern","sub-v-dob"],["map",["subcat","proper"],["domain","(icl>adj)"],[["pos","verb"],[["pos","noun"],"",null,'
_PIECE = re.compile(r"'?[^\s'-]+|['-]")
_FINGERPRINT = "\tfingerprint"
_FEATURES = "\tfeatures"
_DAMAGE = (sqlite3.Error, zlib.error, ValueError, TypeError)


def _pack(value: Any) -> bytes:
    packer = zlib.compressobj(6, zlib.DEFLATED, 10, 1, zdict=_PRIMER)
    return packer.compress(json.dumps(value, separators=(",", ":")).encode()) + packer.flush()


def _fill(database: sqlite3.Connection, records: Records) -> None:
    database.executescript(
        "PRAGMA journal_mode=OFF; CREATE TABLE records(key TEXT PRIMARY KEY, data BLOB) WITHOUT ROWID"
    )
    database.executemany("INSERT INTO records VALUES (?, ?)", ((key, _pack(value)) for key, value in records))
    database.commit()


def write_store(path: Path, records: Records) -> None:
    with replacing(path) as scratch, closing(sqlite3.connect(scratch)) as database:
        _fill(database, records)


def entry_records(entries: Iterable[Entry]) -> Iterator[tuple[str, Any]]:
    """For each key, its entries, and the words that can follow it in a longer headword."""
    rows: dict[str, list[Any]] = defaultdict(list)
    follows: dict[str, set[str]] = defaultdict(set)
    features: set[tuple[str, str]] = set()
    paths: dict[str, int] = {}
    for e in entries:
        key, file = e.key, paths.setdefault(e.path, len(paths))
        rows[key].append(
            (e.headword, e.id, e.lemma, e.uw, e.features, e.language, e.frequency, e.priority, e.gloss, file, e.line, e.concept)
        )
        features.update(e.features)
        if e.headword and (" " in key or "-" in key):
            for piece in list(_PIECE.finditer(key))[1:]:
                follows[key[: piece.start()].rstrip()].add(piece[0])
    yield "\tpaths", list(paths)
    yield _FEATURES, sorted(features)
    for key in sorted(rows.keys() | follows.keys()):
        yield key, (rows.get(key, ()), sorted(follows.get(key, ())))


class Store:
    """One compiled dictionary. With `compile`, it is rebuilt whenever it proves stale or damaged."""

    def __init__(self, path: Path, version: str = "", compile: Callable[[], Records] | None = None) -> None:
        self._path, self._version, self._compile = path, version, compile
        self._paths: list[str] = []
        try:
            self._open()
            usable = compile is None or self._read(_FINGERPRINT) == version
        except _DAMAGE:
            usable = False
        if not usable:
            self._rebuild()
        self._paths = self.get("\tpaths") or []

    def _open(self) -> None:
        # A store is replaced whole and never changed, so SQLite need not lock it.
        self._database = sqlite3.connect(self._path.absolute().as_uri() + "?immutable=1&mode=ro", uri=True, check_same_thread=False)

    def _rebuild(self) -> None:
        if self._compile is None:
            raise KbmtError("the compiled dictionary is missing or damaged; install kbmt again", Position(str(self._path)))
        records = [(_FINGERPRINT, self._version), *self._compile()]
        try:
            write_store(self._path, records)
            self._open()
        except (OSError, sqlite3.Error):  # no cache to write to
            self._database = sqlite3.connect(":memory:", check_same_thread=False)
            _fill(self._database, records)

    def _read(self, key: str) -> Any:
        row = self._database.execute("SELECT data FROM records WHERE key = ?", (key,)).fetchone()
        return row and json.loads(zlib.decompressobj(10, zdict=_PRIMER).decompress(row[0]).decode())

    def get(self, key: str) -> Any:
        try:
            return self._read(key)
        except _DAMAGE:
            self._rebuild()
            return self._read(key)

    def word(self, key: str) -> tuple[list[Entry], list[str]]:
        """The entries under a key, and the words that can follow it in a longer headword."""
        rows, follows = self.get(key) or ((), [])
        entries = []
        for row in rows:
            row[4] = tuple(map(tuple, row[4]))
            row[9] = self._paths[row[9]]
            entries.append(Entry(*row))
        return entries, follows

    def features(self) -> list[tuple[str, str]]:
        """Every feature that some entry has."""
        return [(name, value) for name, value in self.get(_FEATURES)]

    def __del__(self) -> None:
        if hasattr(self, "_database"):
            self._database.close()


def compiled(paths: list[Path]) -> Store:
    """The store for some dictionary files, from the user's cache."""
    return Store(
        cache_file(".db", str(paths[0].parent.absolute())),
        fingerprint(paths, "lexicon"),
        lambda: entry_records(entry for path in paths for entry in read_entries(path)),
    )
