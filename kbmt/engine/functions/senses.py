"""Senses

The senses of a reading are ranked, and the graph shows the leading one. A concept is named by a
class (`food`), a WordNet sense (`dog.n.01`), a UW, or a word, which means its first noun sense.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Final

from kbmt.base.characters import straighten
from kbmt.engine.language.registry import function
from kbmt.engine.structure.cohort import Cohort, satisfies
from kbmt.engine.structure.sentence import Case, Node, Sentence
from kbmt.lexicon.lexicon import Lexicon
from kbmt.lexicon.reading import Reading, Sense
from kbmt.unl.uw import quote

PLAUSIBLE: Final = 5  # a sense ranked lower than this is never chosen for its AKO alone


def _senses(node: Node) -> tuple[Sense, ...]:
    return node.cohort.readings[0].senses if node.cohort.readings else ()


def _narrow(node: Node, wanted: Callable[[Sense], bool], among: int | None = None) -> bool:
    senses = _senses(node)
    kept = tuple(filter(wanted, senses[:among])) if len(senses) > 1 else senses
    if not kept or len(kept) == len(senses) or not node.exists:
        return False
    before = node.cohort
    if kept not in before.memory:
        before.memory[kept] = Cohort((before.readings[0].narrowed(kept), *before.readings[1:]), before.profile)
    node.cohort = before.memory[kept]  # the features are the same, so the node keeps its bits
    return True


def _narrow_by_kind(node: Node, wanted: Callable[[Sense], bool], among: int | None = None) -> bool:
    """A project's sense gives way only to another of a project's, unless it has conditions of its own."""
    senses = _senses(node)
    if senses and senses[0].rank[0] > 0 and "wants" not in senses[0].own:
        return _narrow(node, lambda sense: sense.rank[0] > 0 and wanted(sense), among)
    return _narrow(node, wanted, among)


@function("ako", "test", values="concepts")
def is_a(sentence: Sentence, node: Node, concepts: tuple[str, ...]) -> bool:
    """The leading sense is a kind of one of these concepts."""
    readings = node.cohort.readings
    return bool(readings) and sentence.lexicon.concepts.is_a(readings[0].senses[0], concepts)


@function("may-be", "test", values="concepts")
def may_be(sentence: Sentence, node: Node, concepts: tuple[str, ...]) -> bool:
    """One of the five leading senses is."""
    return any(sentence.lexicon.concepts.is_a(sense, concepts) for sense in _senses(node)[:PLAUSIBLE])


@function("ako", "action", values="concepts")
def choose_kind(sentence: Sentence, node: Node, concepts: tuple[str, ...]) -> bool:
    """Of the five leading senses, keep those that are a kind of one of these concepts, if any is."""
    return _narrow_by_kind(node, lambda sense: sentence.lexicon.concepts.is_a(sense, concepts), PLAUSIBLE)


@function("sense", "test", values="features")
def sense_has(sentence: Sentence, node: Node, features: frozenset[str]) -> bool:
    """The leading sense itself has one of these features, whatever the word's other senses have."""
    return node.sense is not None and satisfies(node.sense.own_tags, features)


@function("sense", "action", values="features")
def prefer(sentence: Sentence, node: Node, features: frozenset[str]) -> bool:
    """Keep the senses that have one of these features, if any has. A sense that does not state the
    field of a `field=value` stays too."""
    before = node.cohort
    if not (after := before.recall(features)):
        fields = {feature.partition("=")[0] for feature in features if "=" in feature}
        _narrow(node, lambda sense: satisfies(sense.own_tags, features) or not fields <= sense.own_tags)
        after = before.note(features, node.cohort)
    if node.exists:
        node.cohort = after
    return node.cohort is not before


@lru_cache(maxsize=10_000)
def _wanted(pairs: tuple[str, ...], key: str) -> tuple[str, ...]:
    return tuple([pair[len(key) + 1 :] for pair in pairs if pair.startswith(key + ":")]) if pairs else ()


@function("fit", "action", subject="case", values="words", count=1)
def fit(sentence: Sentence, case: Case | None, keys: tuple[str, ...]) -> bool:
    """Choose senses at both ends of the case by the head's `wants` under this key. The head keeps
    the senses whose own wants the depender's leading sense meets; failing that, it loses those that
    want something else. The depender then keeps the senses that the head wants."""
    if case is None or not case.head.cohort.has("wants=" + keys[0]) or not case.depender.sense:
        return False
    head, node, concepts = case.head, case.depender, sentence.lexicon.concepts
    leading, *others = _senses(node)[:PLAUSIBLE]
    if keys[0] not in head.cohort.memory:
        head.cohort.memory[keys[0]] = {s: _wanted(s.own["wants"], keys[0]) for s in _senses(head) if "wants" in s.own}
    wants = head.cohort.memory[keys[0]]
    if not any(wants.values()):
        changed = False
    elif any(concepts.is_a(leading, kinds) for kinds in wants.values() if kinds):
        changed = _narrow_by_kind(head, lambda sense: concepts.is_a(leading, wants.get(sense, ())))
    else:
        changed = _narrow_by_kind(
            head, lambda sense: not wants.get(sense) or any(concepts.is_a(o, wants[sense]) for o in others)
        )
    kinds = _wanted(head.values("wants"), keys[0])
    return (bool(kinds) and not concepts.is_a(leading, kinds) and choose_kind(sentence, node, kinds)) or changed


def _of_subject(reading: Reading, lexicon: Lexicon, areas: tuple[str, ...]) -> Reading:
    kept = lexicon.subjects.among(reading.senses, areas) if reading.senses[0].rank[0] <= 0 else ()
    return reading.narrowed(kept) if kept and kept != reading.senses else reading


@function("subject", "action", values="words")
def fit_subject(sentence: Sentence, node: Node, categories: tuple[str, ...]) -> bool:
    """In the readings of these categories, keep the senses that belong to the subject of the text, if any does and no
    project's sense leads."""
    before, areas = node.cohort, sentence.subjects
    if not (areas and node.exists):
        return False
    if not (after := before.recall((areas, categories))):
        readings = tuple(_of_subject(r, sentence.lexicon, areas) if r.pos in categories else r for r in before.readings)
        after = before if readings == before.readings else Cohort(readings, before.profile)
        before.note((areas, categories), after)
    node.cohort = after
    return node.cohort is not before


@function("mean", "action", values="concepts", count=1)
def mean(sentence: Sentence, node: Node, concepts: tuple[str, ...]) -> bool:
    """Keep only the sense that is this very concept, if the word has it."""
    named = sentence.lexicon.concepts.named(concepts[0])
    return _narrow(node, lambda sense: sense.concept in named)


@function("uw", "action", values="text", count=1)
def set_uw(sentence: Sentence, node: Node, uws: tuple[str, ...]) -> bool:
    """Write this UW for the node, whatever its senses."""
    if not node.exists or node.uw == uws[0]:
        return False
    node.uw = uws[0]
    return True


@function("name", "action")
def name(sentence: Sentence, node: Node) -> bool:
    """Write the node as a name: its text in quotation marks, in the dictionary's capitals if the
    text is all in one case."""
    spelled = [r.lemma for r in node.cohort.readings if node.text in (r.lemma.lower(), r.lemma.upper())]
    return set_uw(sentence, node, (quote(spelled[0] if spelled else straighten(node.text)),))
