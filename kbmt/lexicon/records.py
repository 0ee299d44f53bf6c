"""What a compiled dictionary holds: a record for each word, and some lists whose keys no word can have."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from kbmt.base.characters import fold
from kbmt.lexicon.entry import COUNTS, OWN_TERM, Entry, Features, counts_of
from kbmt.lexicon.names import SENSE_NAME
from kbmt.unl.uw import headword, without_attributes

FORMS, SAYS = "\tforms ", "\tsays "
FEATURES, LANGUAGE, PATHS, PATTERNED = "\tfeatures", "\tlanguage", "\tpaths", "\tpatterned"
MARKED, MARKED_TERMS = "\tmarked", "\tmarked terms"

_SHARED = 8  # entries; features that fewer have stand in their rows, which spares a look-up
_PIECE = re.compile(r"'?\w+|\S")
_CUT_APART = re.compile(r"[^\w ]|\b\d+[^\W\d]")  # in text, such a headword arrives in pieces


def _english(entry: Entry) -> str:
    """The headword of the entry's UW."""
    named = SENSE_NAME.fullmatch(entry.id)
    return fold(headword(without_attributes(entry.uw)[0]) if entry.uw else named[1].replace("_", " ") if named else "")


def _cross(e: Entry, key: str, cross: dict[str, dict[str, None]], follows: dict[str, set[str]]) -> None:
    """Put an entry in the lists that it belongs in."""
    if "/" in e.headword or e.uw.startswith("/"):
        cross[PATTERNED][key] = None
    if e.lemma and not e.uw and not SENSE_NAME.fullmatch(e.id):
        cross[FORMS + fold(e.lemma)][key] = None
    elif not e.concept and (english := _english(e)) not in ("", key):
        cross[SAYS + english][key] = None
    if e.headword and not (e.concept or key.isalpha()) and _CUT_APART.search(key):
        for name in (MARKED, MARKED_TERMS)[: 1 + ((OWN_TERM, "") in e.features)]:
            cross[name][" ".join(e.headword.split())] = None
    if e.headword and not key.isalnum():
        for piece in list(_PIECE.finditer(key))[1:]:
            follows[key[: piece.start()].rstrip()].add(piece[0])


def entry_records(entries: Iterable[Entry]) -> Iterator[tuple[str, Any]]:
    """For each key, its entries, the words that can follow it in a longer headword, and what has been counted of it."""
    rows: dict[str, list[list[Any]]] = defaultdict(list)
    follows: dict[str, set[str]] = defaultdict(set)
    bundles: dict[Features, int] = {}  # many entries have the same features, which are stored once
    paths: dict[str, int] = {}
    cross: dict[str, dict[str, None]] = defaultdict(dict)
    languages: Counter[str] = Counter()
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for e in entries:
        key, file = e.key, paths.setdefault(e.path, len(paths))
        languages[e.language] += 1
        _cross(e, key, cross, follows)
        if e.features and e.features[0][0] == COUNTS:
            counts[key].update(counts_of(e))
            continue
        rows[key].append(
            [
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
            ]
        )
    yield from ((name, list(keys)) for name, keys in cross.items())
    yield PATHS, list(paths)
    yield LANGUAGE, next((name.lower() for name, _ in languages.most_common() if name), "")
    features = {feature for bundle in bundles for feature in bundle}
    counted = {key for found in counts.values() for key in found}
    parts = {(COUNTS, part) for key in counted for part in key.split("/") if part}
    yield FEATURES, sorted(parts.union(feature for feature in features if feature[0] != COUNTS))
    numbered, uses = list(bundles), Counter(row[4] for found in rows.values() for row in found)
    yield from ((f"\t{number}", bundle) for number, bundle in enumerate(numbered) if uses[number] >= _SHARED)
    for row in (row for found in rows.values() for row in found if uses[row[4]] < _SHARED):
        row[4] = numbered[row[4]]
    for key in sorted(rows.keys() | follows.keys() | counts.keys()):
        yield key, (rows.get(key, []), sorted(follows.get(key, ())), dict(counts[key]) if key in counts else None)
