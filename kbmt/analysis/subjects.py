"""Telling the subject of a document from the words of its first sentences.

A word speaks for a subject area if its usual sense belongs there, as that of "valve" does to engineering, and half as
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
MAX_WORDS = 1000  # different ones, in those
LEAST, SHARE = 2.5, 0.07  # the votes that an area needs, and their share of the different words
_WORD = re.compile(r"[^\W\d_]{3,40}")

Readings = Callable[[str], tuple[Reading, ...]]


def subjects_of(texts: Iterable[str], readings_of: Readings, subjects: Subjects) -> tuple[str, ...]:
    """The area with the most votes, and any that has at least two thirds as many."""
    words = list(islice(dict.fromkeys(word.lower() for text in texts for word in _WORD.findall(text)), MAX_WORDS))
    lemmas = {found[0].lemma: found for word in words if (found := readings_of(word))} if subjects.covers else {}
    votes, sure = Counter[str](), set[str]()
    for readings in lemmas.values():
        for area in subjects.covers:
            if subjects.among(readings[0].senses[:1], (area,)):
                votes[area] += 2
                sure.add(area)
            elif any(subjects.states(sense, (area,)) for reading in readings for sense in reading.senses):
                votes[area] += 1
    needed = max(2 * LEAST, 2 * SHARE * len(words), max(votes.values(), default=0) * 2 / 3)
    return tuple(area for area, count in votes.most_common() if count >= needed and area in sure)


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
