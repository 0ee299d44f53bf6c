"""Compiled dictionaries: compressed records in an indexed SQLite file."""

from __future__ import annotations

import marshal
import os
import sqlite3
import zlib
from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO, Final

from kbmt.base.cache import cache_file, fingerprint
from kbmt.base.errors import KbmtError, Position, Report, fail, ignore
from kbmt.base.files import is_text, replacing
from kbmt.base.progress import track
from kbmt.lexicon.entry import Entry, Features
from kbmt.lexicon.records import FEATURES, FORMS, LANGUAGE, MARKED, MARKED_TERMS, PATHS, PATTERNED, SAYS, entry_records

Records = Iterable[tuple[str, Any]]

# Records are small, so compression needs to be told what they usually hold, and a code of their own
# would take longer to read than they do.
_PRIMER: Final = b"(icl>adj,equ>.a.01(icl>adv).v.01.n.02(iof>.n.01(icl>\xda\x00\xe9\x00\x00\x00\x00Nr\x01\x00\x00\x00[\x01\x00\x00\x00"
_FINGERPRINT: Final = "\tfingerprint"
_SEAL: Final = 60  # where SQLite's header has four bytes for the user
_BYTES_A_LINE: Final = 60  # roughly; only for the progress bar
_DAMAGE: Final = (sqlite3.Error, zlib.error, ValueError, TypeError, EOFError)
_unpacker: Final = zlib.decompressobj
_crc32: Final = zlib.crc32
_loads: Final = marshal.loads
_MARSHAL: Final = 4  # the version of its format, which every Python that kbmt runs on reads


def _packed(record: tuple[str, Any]) -> tuple[str, bytes]:
    key, value = record
    packer = zlib.compressobj(6, zlib.DEFLATED, 10, 1, zlib.Z_FIXED, zdict=_PRIMER)
    return key, packer.compress(marshal.dumps(value, _MARSHAL)) + packer.flush()


def _spot(key: str, size: int) -> int:
    """A key's bit in a sieve of so many bytes. Nearly half of the keys that are asked for are in no record, and most of those
    find their bit clear, which spares the query."""
    return _crc32(key.encode()) % (8 * size)


def _fill(database: sqlite3.Connection, records: Records) -> None:
    database.executescript(
        "PRAGMA journal_mode=OFF; CREATE TABLE records(key TEXT PRIMARY KEY, data BLOB) WITHOUT ROWID"
    )
    database.executemany("INSERT INTO records VALUES (?, ?)", map(_packed, records))
    sieve = bytearray(database.execute("SELECT count(*) FROM records").fetchone()[0] + 1)
    for (key,) in database.execute("SELECT key FROM records"):
        spot = _spot(key, len(sieve))
        sieve[spot >> 3] |= 1 << (spot & 7)
    database.execute("CREATE TABLE sieve AS SELECT ? AS bits, ? AS checksum", (sieve, zlib.crc32(sieve)))
    database.commit()


def _checksum(file: BinaryIO) -> tuple[bytes, bytes]:
    """The checksum that a store's header holds, and the one that its bytes have."""
    header = file.read(_SEAL + 4)
    total = zlib.crc32(header[:_SEAL])
    while block := file.read(1 << 20):
        total = zlib.crc32(block, total)
    return header[_SEAL:], total.to_bytes(4)


def _is_whole(path: Path) -> bool:
    """SQLite does not notice a changed key or pointer, which would make a word unknown."""
    with suppress(OSError), open(path, "rb") as file:
        stated, found = _checksum(file)
        return stated == found
    return False


def write_store(path: Path, records: Records) -> None:
    with replacing(path) as scratch:
        with closing(sqlite3.connect(scratch)) as database:
            _fill(database, records)
        with open(scratch, "r+b") as file:
            total = _checksum(file)[1]
            file.seek(_SEAL)
            file.write(total)


class Store:
    """One compiled dictionary. With `compile`, it is rebuilt whenever it proves stale or damaged."""

    def __init__(self, path: Path, version: str = "", compile: Callable[[], Records] | None = None) -> None:
        self._path, self._version, self._compile = path, version, compile
        self._bundles: dict[int, Features] = {}
        try:
            self._open()
            usable = compile is None or (_is_whole(path) and self._read(_FINGERPRINT) == version)
        except _DAMAGE:
            usable = False
        if not usable:
            self._rebuild()
        self._paths: list[str] = self.get(PATHS) or []

    def _open(self) -> None:
        # A store is replaced whole and never changed, so SQLite need not lock it.
        self._database = sqlite3.connect(
            self._path.absolute().as_uri() + "?immutable=1&mode=ro", uri=True, check_same_thread=False
        )
        if self._compile is None:  # an installed file, unlike one in a cache, is not cut short while in use
            self._database.execute("PRAGMA mmap_size = 100000000")
        self._database.execute("BEGIN")  # so that each query need not begin and end a transaction of its own
        self._read_sieve()

    def _read_sieve(self) -> None:
        sieve, checksum = self._database.execute("SELECT bits, checksum FROM sieve").fetchone()
        if zlib.crc32(sieve) != checksum:
            raise ValueError("the sieve is damaged")
        self._sieve: bytes = sieve

    def _rebuild(self) -> None:
        if self._compile is None:
            raise KbmtError(
                "the compiled dictionary is missing or damaged; install kbmt again", Position(str(self._path))
            )
        records = [(_FINGERPRINT, self._version), *self._compile()]
        try:
            write_store(self._path, track(records, "Compiling the dictionary", len(records)))
            self._open()
        except (OSError, sqlite3.Error):  # no cache to write to
            self._database = sqlite3.connect(":memory:", check_same_thread=False)
            _fill(self._database, records)
            self._read_sieve()

    def _read(self, key: str) -> Any:
        spot = _spot(key, len(self._sieve))
        if not self._sieve[spot >> 3] >> (spot & 7) & 1:
            return None
        row = self._database.execute("SELECT data FROM records WHERE key = ?", (key,)).fetchone()
        return row and _loads(_unpacker(10, _PRIMER).decompress(row[0]))

    def get(self, key: str) -> Any:
        try:
            return self._read(key)
        except _DAMAGE:
            self._rebuild()
            return self._read(key)

    def _features(self, stored: Any) -> Features:
        """They stand in the row, or else under a number."""
        features: Features | None = self._bundles.get(stored) if isinstance(stored, int) else stored
        if features is None:
            features = self._bundles[stored] = self.get(f"\t{stored}")
        return features

    def record(self, key: str) -> tuple[list[Entry], list[str], dict[str, int] | None]:
        """The entries under a key, the words that can follow it in a longer headword, and its counts."""
        record: tuple[Any, ...] | None = self.get(key)
        if not record:
            return [], [], None
        rows: list[list[Any]] = record[0]
        for row in rows:
            row[4], row[9] = self._features(row[4]), self._paths[row[9]]
        return [Entry(*row) for row in rows], record[1], record[2]

    def entries(self, key: str) -> list[Entry]:
        return self.record(key)[0]

    def forms_of(self, lemma: str) -> list[str]:
        """The keys of the forms that are listed for a lemma."""
        return self.get(FORMS + lemma) or []

    def words_for(self, english: str) -> list[str]:
        """The keys, other than itself, of the entries whose UWs have this headword."""
        return self.get(SAYS + english) or []

    @property
    def language(self) -> str:
        """The code that most entries have."""
        return self.get(LANGUAGE) or ""

    def patterned(self) -> list[str]:
        """The keys of the entries that may have a regular expression for their headword or UW."""
        return self.get(PATTERNED) or []

    def marked(self, only_terms: bool) -> list[str]:
        """The headwords that hold a mark, or letters after digits."""
        return self.get(MARKED_TERMS if only_terms else MARKED) or []

    def begins(self, prefix: str) -> bool:
        query = "SELECT 1 FROM records WHERE key BETWEEN ? AND ? LIMIT 1"
        return self._database.execute(query, (prefix, prefix + "\U0010ffff")).fetchone() is not None

    def keys(self, prefix: str) -> list[str]:
        rows = self._database.execute(
            "SELECT key FROM records WHERE key BETWEEN ? AND ?", (prefix, prefix + "\U0010ffff")
        )
        return [key for (key,) in rows]

    def features(self) -> list[tuple[str, str]]:
        """Every feature that some entry has. Of the counts, only the parts of their keys."""
        return [(name, value) for name, value in self.get(FEATURES)]

    def __del__(self) -> None:
        if hasattr(self, "_database"):
            self._database.close()


def _records_of(paths: list[Path], report: Report) -> Records:
    from kbmt.lexicon.lines import read_entries

    size = sum(path.stat().st_size for path in paths if path.exists())
    entries = chain.from_iterable([read_entries(path, report) for path in paths])
    return entry_records(track(entries, "Reading the dictionary", size // _BYTES_A_LINE))


def compiled(paths: list[Path], report: Report = fail) -> Store:
    """The store for some dictionary files, from the user's cache. Lines that `report` lets pass are left out."""

    records = partial(_records_of, paths, report)
    return Store(cache_file(".db", str(paths[0].absolute()), report is fail), fingerprint(paths, "lexicon"), records)


def forgiving(paths: list[Path]) -> Store:
    """The store of whatever can be read. The mistakes are reported when the files are checked."""
    with suppress(KbmtError):
        return compiled(paths)
    return compiled([path for path in paths if is_text(path, ignore)] or [Path(os.devnull)], ignore)
