"""Compiled dictionaries: compressed records in an indexed SQLite file."""

from __future__ import annotations

import json
import os
import re
import sqlite3
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, BinaryIO

from kbmt.base.cache import cache_file, fingerprint
from kbmt.base.characters import fold
from kbmt.base.errors import KbmtError, Position, Report, fail, ignore
from kbmt.base.files import is_text, replacing
from kbmt.base.progress import track
from kbmt.lexicon.entry import COUNTS, OWN_TERM, Entry, Features
from kbmt.lexicon.lines import read_entries
from kbmt.lexicon.names import SENSE_NAME
from kbmt.unl.uw import headword, without_attributes

Records = Iterable[tuple[str, Any]]

# Records are small, so compression needs to be told what they usually hold.
_PRIMER = b'(icl>adj,equ>.a.01","(icl>adv).v.01",.n.02",(iof>",null,null,"",0,0,"10"]],[]],[[[".n.01","","(icl>'
_PIECE = re.compile(r"'?\w+|\S")
_FINGERPRINT = "\tfingerprint"
_SEAL = 60  # where SQLite's header has four bytes for the user
_BYTES_A_LINE = 60  # roughly; only for the progress bar
_FORMS, _SAYS = "\tforms ", "\tsays "
_FEATURES, _LANGUAGE, _PATTERNED = "\tfeatures", "\tlanguage", "\tpatterned"
_MARKED, _MARKED_TERMS = "\tmarked", "\tmarked terms"
_CUT_APART = re.compile(r"[^\w ]|\b\d+[^\W\d]")  # in text, such a headword arrives in pieces
_DAMAGE = (sqlite3.Error, zlib.error, ValueError, TypeError)
_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
_decode = json.JSONDecoder().raw_decode


def _pack(value: Any) -> bytes:
    packer = zlib.compressobj(6, zlib.DEFLATED, 10, 1, zdict=_PRIMER)
    return packer.compress(_encode(value).encode()) + packer.flush()


def _fill(database: sqlite3.Connection, records: Records) -> None:
    database.executescript(
        "PRAGMA journal_mode=OFF; CREATE TABLE records(key TEXT PRIMARY KEY, data BLOB) WITHOUT ROWID"
    )
    database.executemany("INSERT INTO records VALUES (?, ?)", ((key, _pack(value)) for key, value in records))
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


def _english(entry: Entry) -> str:
    """The headword of the entry's UW."""
    named = SENSE_NAME.fullmatch(entry.id)
    return fold(headword(without_attributes(entry.uw)[0]) if entry.uw else named[1].replace("_", " ") if named else "")


def entry_records(entries: Iterable[Entry]) -> Iterator[tuple[str, Any]]:
    """For each key, its entries, and the words that can follow it in a longer headword."""
    rows: dict[str, list[Any]] = defaultdict(list)
    follows: dict[str, set[str]] = defaultdict(set)
    bundles: dict[Features, int] = {}  # many entries have the same features, which are stored once
    paths: dict[str, int] = {}
    cross: dict[str, dict[str, None]] = defaultdict(dict)
    languages: Counter[str] = Counter()
    for e in entries:
        key, file = e.key, paths.setdefault(e.path, len(paths))
        rows[key].append(
            (
                e.headword,
                e.id,
                e.lemma,
                e.uw,
                bundles.setdefault(e.features, len(bundles)),
                e.language,
                e.frequency,
                e.priority,
                e.gloss,
                file,
                e.line,
                e.concept,
                *([e.parts] if e.parts else []),
            )
        )
        languages[e.language] += 1
        if "/" in e.headword or e.uw.startswith("/"):
            cross[_PATTERNED][key] = None
        if e.lemma and not e.uw and not SENSE_NAME.fullmatch(e.id):
            cross[_FORMS + fold(e.lemma)][key] = None
        elif not e.concept and (english := _english(e)) not in ("", key):
            cross[_SAYS + english][key] = None
        if e.headword and not (e.concept or key.isalpha()) and _CUT_APART.search(key):
            for name in (_MARKED, _MARKED_TERMS)[: 1 + ((OWN_TERM, "") in e.features)]:
                cross[name][" ".join(e.headword.split())] = None
        if e.headword and not key.isalnum():
            for piece in list(_PIECE.finditer(key))[1:]:
                follows[key[: piece.start()].rstrip()].add(piece[0])
    yield from ((name, list(keys)) for name, keys in cross.items())
    yield "\tpaths", list(paths)
    yield _LANGUAGE, next((name.lower() for name, _ in languages.most_common() if name), "")
    features = {feature for bundle in bundles for feature in bundle}
    counted = {pair.rpartition(":")[0] for name, value in features if name == COUNTS for pair in value.lower().split()}
    parts = {(COUNTS, part) for key in counted for part in key.split("/") if part}
    yield _FEATURES, sorted(parts.union(feature for feature in features if feature[0] != COUNTS))
    yield from ((f"\t{number}", bundle) for bundle, number in bundles.items())
    for key in sorted(rows.keys() | follows.keys()):
        yield key, (rows.get(key, ()), sorted(follows.get(key, ())))


class Store:
    """One compiled dictionary. With `compile`, it is rebuilt whenever it proves stale or damaged."""

    def __init__(self, path: Path, version: str = "", compile: Callable[[], Records] | None = None) -> None:
        self._path, self._version, self._compile = path, version, compile
        self._bundle = lru_cache(maxsize=10_000)(self._read_bundle)
        try:
            self._open()
            usable = compile is None or (_is_whole(path) and self._read(_FINGERPRINT) == version)
        except _DAMAGE:
            usable = False
        if not usable:
            self._rebuild()
        self._paths = self.get("\tpaths") or []

    def _open(self) -> None:
        # A store is replaced whole and never changed, so SQLite need not lock it.
        self._database = sqlite3.connect(
            self._path.absolute().as_uri() + "?immutable=1&mode=ro", uri=True, check_same_thread=False
        )
        if self._compile is None:  # an installed file, unlike one in a cache, is not cut short while in use
            self._database.execute("PRAGMA mmap_size = 100000000")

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

    def _read(self, key: str) -> Any:
        row = self._database.execute("SELECT data FROM records WHERE key = ?", (key,)).fetchone()
        return row and _decode(zlib.decompressobj(10, zdict=_PRIMER).decompress(row[0]).decode())[0]

    def get(self, key: str) -> Any:
        try:
            return self._read(key)
        except _DAMAGE:
            self._rebuild()
            return self._read(key)

    def _read_bundle(self, number: int) -> Features:
        return tuple((name, value) for name, value in self.get(f"\t{number}"))

    def word(self, key: str) -> tuple[list[Entry], list[str]]:
        """The entries under a key, and the words that can follow it in a longer headword."""
        rows, follows = self.get(key) or ((), [])
        entries = []
        for row in rows:
            row[4] = self._bundle(row[4])
            row[9] = self._paths[row[9]]
            entries.append(Entry(*row))
        return entries, follows

    def forms_of(self, lemma: str) -> list[str]:
        """The keys of the forms that are listed for a lemma."""
        return self.get(_FORMS + lemma) or []

    def words_for(self, english: str) -> list[str]:
        """The keys, other than itself, of the entries whose UWs have this headword."""
        return self.get(_SAYS + english) or []

    @property
    def language(self) -> str:
        """The code that most entries have."""
        return self.get(_LANGUAGE) or ""

    def patterned(self) -> list[str]:
        """The keys of the entries that may have a regular expression for their headword or UW."""
        return self.get(_PATTERNED) or []

    def marked(self, only_terms: bool) -> list[str]:
        """The headwords that hold a mark, or letters after digits."""
        return self.get(_MARKED_TERMS if only_terms else _MARKED) or []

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
        return [(name, value) for name, value in self.get(_FEATURES)]

    def __del__(self) -> None:
        if hasattr(self, "_database"):
            self._database.close()


def compiled(paths: list[Path], report: Report = fail) -> Store:
    """The store for some dictionary files, from the user's cache. Lines that `report` lets pass are left out."""

    def records() -> Records:
        size = sum(path.stat().st_size for path in paths if path.exists())
        entries = (entry for path in paths for entry in read_entries(path, report))
        return entry_records(track(entries, "Reading the dictionary", size // _BYTES_A_LINE))

    return Store(cache_file(".db", str(paths[0].absolute()), report is fail), fingerprint(paths, "lexicon"), records)


def forgiving(paths: list[Path]) -> Store:
    """The store of whatever can be read. The mistakes are reported when the files are checked."""
    with suppress(KbmtError):
        return compiled(paths)
    return compiled([path for path in paths if is_text(path, ignore)] or [Path(os.devnull)], ignore)
