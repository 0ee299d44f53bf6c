"""Count which prepositions follow each word in WordNet's glosses and examples, as kbmt analyses them.

python benchmarks/gloss_counts.py WORDNET-3.0-FOLDER

The text has no gold trees. But a word that governs a preposition stands before it more often than others of its category do.
"""

from __future__ import annotations

import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from math import log
from pathlib import Path

import word_counts

from kbmt import Analyzer
from kbmt.base import folders
from kbmt.base.files import write_text
from kbmt.base.processes import run_in_processes
from kbmt.engine.structure.places import places_of

HEADER = """\
; The prepositions that words are apt to govern, counted in the glosses and examples of WordNet 3.0 (Princeton University; see
; WORDNET-LICENSE) by benchmarks/gloss_counts.py. gloss/CATEGORY/PREPOSITION is how often the preposition follows the lemma, or
; a verb's object, and the key with /not is how often it would by chance. Only clear differences are kept.
"""
CLEAR = 0.7  # the least difference, as a logarithm
SEEN = 3  # the larger of the two counts is at least this
Word = tuple[str, str]  # lemma and category
analyzer = cache(Analyzer)


def texts(folder: Path) -> Iterator[str]:
    for path in sorted(folder.glob("data.*")):
        for line in path.read_text(encoding="utf-8").splitlines():
            parts = (part.strip(' "') for part in line.partition("|")[2].split(";"))
            yield from (part for part in parts if part.count(" ") > 2)


def observe(batch: list[str]) -> list[list[tuple[Word, str]]]:
    """Each word with no preposition, and again with each that follows it."""
    found = []
    for analysis in analyzer().stream(batch, lines=True, stop_after="syntax"):
        places = places_of(analysis._sentence)
        pairs = [(node, "") for node in places.words]
        for phrase in (node for node in places.words if "prep" in node.fields):
            before = places.before(phrase)
            hosts = [before, before.head] if before.values("case") == ("dob",) else [before]
            pairs += [(host, phrase.fields["prep"][0]) for host in hosts]
        found.append([((*n.values("lemma"), *n.values("cat")), prep) for n, prep in pairs if n.cohort.readings])
    return found  # type: ignore[return-value]


def associations(seen: Counter[tuple[Word, str]]) -> word_counts.Counts:
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for ((_, category), preposition), times in seen.items():
        totals[category][preposition] += times
    counts: word_counts.Counts = defaultdict(Counter)
    for (lemma, category), uses in ((word, n) for (word, prep), n in seen.items() if not prep):
        for preposition in filter(str.isalpha, totals[category] if category in ("noun", "verb", "adj") else ()):
            times = seen[(lemma, category), preposition]
            chance = round(uses * totals[category][preposition] / totals[category][""])
            if max(times, chance) >= SEEN and abs(log((1 + times) / (1 + chance))) >= CLEAR:
                key = f"gloss/{category}/{preposition}"
                counts[lemma] += Counter({key: times, f"{key}/not": chance})
    return counts


if __name__ == "__main__":
    pairs = Counter(pair for found in run_in_processes(observe, texts(Path(sys.argv[1])), 2) for pair in found)
    target = folders.BUILT_IN / "dictionaries/en/gloss-counts.dic"
    write_text(target, word_counts.written(HEADER, associations(pairs)))
