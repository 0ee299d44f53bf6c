"""Telling the subject of a document from the words of its first sentences.

A noun speaks for a subject area if its usual sense belongs there, as that of "valve" does to engineering, and half as
much if the dictionary gives it a sense for that area, as it does "bolt".
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from kbmt.base.errors import KbmtError
from kbmt.documents.excerpts import Excerpt
from kbmt.lexicon.reading import Reading
from kbmt.lexicon.subjects import Subjects

SAMPLE = 100  # sentences
MAX_WORDS = 3000  # in those
LEAST = 3  # different nouns that must speak for an area
SHARE, LARGE_SHARE = 0.07, 0.25  # of all the nouns, which its votes must reach; the second if all are half votes
REPEATS = 3  # times that one noun counts
_WORD = re.compile(r"[^\W\d_]{3,40}")

Readings = Callable[[str], tuple[Reading, ...]]


def _vote(noun: Reading, area: str, subjects: Subjects) -> float:
    if subjects.among(noun.senses[:1], (area,)):
        return 1
    return 0.5 if any(subjects.states(sense, (area,)) for sense in noun.senses) else 0


def subjects_of(texts: Iterable[str], readings_of: Readings, subjects: Subjects) -> tuple[str, ...]:
    """The area with the most votes, and then any that has at least two thirds as many."""
    words = Counter(islice((word.lower() for text in texts for word in _WORD.findall(text)), MAX_WORDS))
    nouns: dict[str, tuple[Reading, int]] = {}
    for word, count in words.items() if subjects.covers and len(words) >= LEAST else ():
        for noun in [reading for reading in readings_of(word)[:2] if reading.pos == "noun"][:1]:
            nouns[noun.lemma] = noun, min(count + nouns.get(noun.lemma, (noun, 0))[1], REPEATS)
    totals, size = Counter[str](), sum(count for _, count in nouns.values())
    for area in subjects.covers if len(nouns) >= LEAST else ():
        votes = [(vote, count) for noun, count in nouns.values() if (vote := _vote(noun, area, subjects))]
        total = sum(vote * count for vote, count in votes)
        if len(votes) >= LEAST and total >= size * (SHARE if any(vote == 1 for vote, _ in votes) else LARGE_SHARE):
            totals[area] = round(2 * total)
    return tuple(area for area, total in totals.most_common() if 3 * total >= 2 * max(totals.values()))


def with_subjects(excerpts: Iterator[Excerpt], readings_of: Readings, subjects: Subjects) -> Iterator[Excerpt]:
    sample: list[Excerpt] = []
    failure = None
    try:
        sample += islice(excerpts, SAMPLE)
    except KbmtError as error:  # what was read before the input failed is still done
        failure = error
    areas = subjects_of((excerpt.text for excerpt in sample), readings_of, subjects)
    for excerpt in chain(sample, excerpts):
        excerpt.subjects = areas
        yield excerpt
    if failure:
        raise failure
