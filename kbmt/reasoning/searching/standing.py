"""Whether a sentence asserts what a query matched in it: its negation, modality and conditions.

    Unless it leaks, you are not allowed to replace the seal.      replace: denied, allow, "Unless it leaks"

The words and attributes that count are sets of knowledge_base/reasoning/.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from kbmt.reasoning.logic import Logic
from kbmt.reasoning.parts import JOINERS, Link, Part, parts_of
from kbmt.reasoning.statements import SUBJECT
from kbmt.reasoning.texts import Sentence

_ARGUMENTS = (SUBJECT, "obj", "gol", "src", "cnt")
_SHORT = 7  # words and marks, up to which a line that begins with a conjunction is all a condition
_TIMES = ("tim", "dur", "tmf", "tmt")


@dataclass
class Standing:
    denied: bool = False
    modality: list[str] = field(default_factory=list)
    conditions: list[Part] = field(default_factory=list)


def _is_clause(part: Part) -> bool:
    return part.concept.category == "verb" or bool(part.below(SUBJECT))


def _is_none(part: Part, logic: Logic) -> bool:
    """No seal, nobody."""
    counts = (logic.table("quantifiers").get(one.word, ("",))[0] for one in part.below("qua", "mod"))
    return "no" in (logic.table("stand-ins").get(part.word, ("",))[0], *counts)


def _denies(part: Part, matched: list[Part], logic: Logic) -> bool:
    """Two negations in one clause are taken to agree, as they do in Portuguese."""
    arguments = [one for one in (*matched, *part.below(*_ARGUMENTS)) if not _is_clause(one)]
    members, joiner = part.members()
    alternatives = [
        one
        for one in members
        if joiner != JOINERS[0] and one.order < part.order and one.below(SUBJECT) == part.below(SUBJECT)
    ]
    arguments += [link.part for link in part.out if link.part.word in logic.table("occasions")]
    return (
        any(not one.attributes.isdisjoint(logic.table("excluding")) for one in (part, *matched))
        or any(link.part.word in logic.table("denials") for one in (part, *alternatives) for link in one.out)
        or any(_is_none(one, logic) for one in (part, *arguments))
    )


def _conditions(part: Part, matched: list[Part], logic: Logic) -> list[Part]:
    """One that opens a list of clauses holds for the later ones too."""
    earlier = [one for one in part.members()[0] if one.order < part.order]
    if others := [one for one in part.below("man", "con", "mod") if one.word in logic.table("otherwise")]:
        return others
    links = [*(link for one in earlier for link in one.out if link.part.order < one.order), *part.out]
    unmatched = [link.part for one in (part, *matched) for link in one.out if link.part not in matched]
    return [one for one in unmatched if not one.attributes.isdisjoint(logic.table("limiting"))] + [
        link.part
        for link in links
        if (link.label == "con" and "although" not in link.part.attributes)
        or (link.label in _TIMES and _is_clause(link.part))
    ]


def _governor(part: Part) -> Link | None:
    links = (link for one in (part, *part.members()[0]) for link in one.into if link.label not in JOINERS)
    return next(links, None) if _is_clause(part) else None


def standing_of(anchor: Part, matched: list[Part], logic: Logic) -> Standing:
    """`anchor` is what the main word of the query matched. What governs it as a complement counts too."""
    found, seen = Standing(), set[Part]()
    part, transparent = anchor, True
    while part not in seen:
        seen.add(part)
        found.denied ^= transparent and _denies(part, matched if part is anchor else [], logic)
        found.modality += [
            name for table in ("moods", "modalities") for name in logic.table(table) if name in part.attributes
        ]
        found.modality += [one.word for one in part.below("man", "mod", "tim") if one.word in logic.table("hedges")]
        found.conditions += _conditions(part, matched, logic)
        if not (link := _governor(part)) or link.label not in _ARGUMENTS:
            found.modality += logic.table("unasserted").get(link.label, ())[:1] if link else ()
            break
        transparent = transparent and not (part.scoped and part.below(SUBJECT))  # not to say it is not to deny it
        found.denied ^= link.part.word in logic.table("negating")
        found.modality.append(link.part.word)
        part = link.part
    found.modality = list(dict.fromkeys(found.modality))
    found.conditions = sorted(dict.fromkeys(found.conditions), key=lambda one: one.order)
    return found


def denies_its_list(sentence: Sentence, logic: Logic) -> bool:
    """Of the line before a list: "Do not:" and "These are forbidden:", but not "If it does not start:"."""
    words = sentence.analysis.words if sentence.analysis else []
    last = [word for word in words if word.upos != "PUNCT"][-1:]
    if any(word.lemma in logic.table("denials") or word.features.get("Polarity") == "Neg" for word in last):
        return not (words[0].upos == "SCONJ" and len(words) < _SHORT)
    entry = parts_of(sentence.graph, logic)[0]
    if not entry or any(word.relation == "mark" and words[word.head - 1].relation == "root" for word in words):
        return False
    return _denies(entry, [], logic) != (entry.word in logic.table("negating"))
