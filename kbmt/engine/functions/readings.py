"""Readings

A word keeps every reading until rules remove some. No function removes the last one.
"""

from __future__ import annotations

from typing import Final

from kbmt.engine.language.registry import function
from kbmt.engine.structure.bits import keep, memory
from kbmt.engine.structure.cohort import Cohort
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.lexicon.reading import Fields, Reading, invented, tags_of
from kbmt.unl import uw as uws

_INVENTED: Final = memory()


@function("cat", "test", values="features", prefix="pos=", exact=True)
def category(sentence: Sentence, node: Node, categories: frozenset[str]) -> bool:
    """Some reading has one of these categories (the dictionary's `pos`)."""
    return node.has(categories)


@function("subcat", "test", values="features", prefix="subcat=", exact=True)
def subcategory(sentence: Sentence, node: Node, subcategories: frozenset[str]) -> bool:
    """Some reading has one of these subcategories."""
    return node.has(subcategories)


@function("lemma", "test", values="features", prefix="lemma=", exact=True)
def lemma(sentence: Sentence, node: Node, lemmas: frozenset[str]) -> bool:
    """Some reading is a form of one of these words."""
    return node.has(lemmas)


@function("pattern", "test", values="features", prefix="pattern=", exact=True)
def pattern(sentence: Sentence, node: Node, patterns: frozenset[str]) -> bool:
    """Some reading has one of these verb patterns."""
    return node.has(patterns)


@function("only", "test", values="features", prefix="")
def only(sentence: Sentence, node: Node, features: frozenset[str]) -> bool:
    """The node has readings, and each has one of these features."""
    cohort = node.cohort
    return cohort.having(features) is cohort and bool(cohort.readings)


@function("likeliest", "test", values="features", prefix="")
def likeliest(sentence: Sentence, node: Node, features: frozenset[str]) -> bool:
    """The most frequent reading has one of these features."""
    matching = node.cohort.having(features).readings
    return bool(matching) and matching[0] is node.cohort.readings[0]


@function("share", "test", values="number")
def share(sentence: Sentence, node: Node, values: tuple[str, ...]) -> bool:
    """The readings with one of the features make up at least this share of the word's uses: a level of frequency,
    as in `(#share.0, mostly noun adj)`, or a percentage. Each reading counts once more than its frequency."""
    part = sum([reading.frequency + 1 for reading in node.cohort.having(frozenset(values[1:])).readings])
    return part > 0 and 100 * part >= int(values[0]) * sum([r.frequency + 1 for r in node.cohort.readings])


@function("known", "test")
def known(sentence: Sentence, node: Node) -> bool:
    """The node has a reading."""
    return bool(node.cohort.readings)


@function("select", "action", values="features")
def select(sentence: Sentence, node: Node, features: frozenset[str]) -> bool:
    """Keep only the readings that have one of these features."""
    return node.read_as(node.cohort.having(features))


@function("reject", "action", values="features")
def reject(sentence: Sentence, node: Node, features: frozenset[str]) -> bool:
    """Remove the readings that have one of these features."""
    return node.read_as(node.cohort.lacking(features))


@function("decide", "action")
def decide(sentence: Sentence, node: Node) -> bool:
    """Keep only the readings of the likeliest one's lemma and category."""
    readings = node.cohort.readings
    if len(readings) < 2:
        return False
    kept = tuple([r for r in readings if r.pos == readings[0].pos and r.lemma == readings[0].lemma])
    return len(kept) < len(readings) and node.read_as(node.cohort.only(kept))


@function("first", "action")
def first(sentence: Sentence, node: Node) -> bool:
    """Keep only the leading reading."""
    return len(node.cohort.readings) > 1 and node.read_as(node.cohort.only(node.cohort.readings[:1]))


def _invent(text: str, word: str, features: tuple[str, ...]) -> Cohort:
    known: Cohort | None = _INVENTED.get((text, word, features))
    if known is not None:
        return known
    fields: Fields = {"pos": features[:1]}
    for name, _, value in (feature.partition("=") for feature in features[1:]):
        fields[name] = (*fields.get(name, ()), value) if value else ()
    lemma, uw = (text, uws.quote(text)) if "proper" in tags_of(fields) else (word, uws.for_text(word))
    return keep(_INVENTED, (text, word, features), Cohort((invented(lemma, uw, fields),)), 2000)


@function("read-as", "action", values="settings")
def read_as(sentence: Sentence, node: Node, features: tuple[str, ...]) -> bool:
    """Replace the readings with one of this category and these features, as in `(#read-as.0, num)`.
    Its UW is the word or, with `subcat=proper`, the text in quotation marks."""
    cohort = _invent(node.text, node.word, features)
    return cohort is not node.cohort and cohort.tags != node.cohort.tags and node.read_as(cohort)


@function("guess", "action", values="settings")
def guess(sentence: Sentence, node: Node, features: tuple[str, ...]) -> bool:
    """Add a reading, made as for `#read-as`, with the feature `unknown`. The result names the word."""
    (reading,), readings = _invent(node.text, node.word, (*features, "unknown")).readings, node.cohort.readings
    return all(r.tags != reading.tags for r in readings) and node.read_as(Cohort((*readings, reading)))


@function("look-up", "action", values="words", count=1)
def look_up(sentence: Sentence, node: Node, words: tuple[str, ...]) -> bool:
    """Replace the readings with those that the dictionary has for this word."""
    readings = sentence.lexicon.readings(words[0])
    return readings != node.cohort.readings and node.read_as(Cohort(readings))


def _compounds(sentence: Sentence, node: Node, words: tuple[str, ...]) -> tuple[Reading, ...]:
    return tuple(
        whole.inflected(reading.form)
        for reading in node.cohort.readings
        for whole in sentence.lexicon.lemmas(" ".join((reading.lemma.lower(), *words)))
        if whole.pos == reading.pos
    )


@function("compound", "test", values="words")
def has_compound(sentence: Sentence, node: Node, words: tuple[str, ...]) -> bool:
    """The lemma, followed by these words, is an entry of the same category: `give` and `up`."""
    return bool(_compounds(sentence, node, words))


@function("compound", "action", values="words")
def compound(sentence: Sentence, node: Node, words: tuple[str, ...]) -> bool:
    """Become that entry, in the same form."""
    return node.read_as(Cohort(_compounds(sentence, node, words)))
