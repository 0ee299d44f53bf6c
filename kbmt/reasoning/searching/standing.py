"""Whether a sentence asserts what a query matched in it: its negation, modality and conditions.

    Unless it leaks, you are not allowed to replace the seal.      replace: denied, allow, "Unless it leaks"

The words and attributes that count are sets of knowledge_base/reasoning/.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from kbmt.reasoning.logic import Logic
from kbmt.reasoning.parts import JOINERS, Link, Part
from kbmt.reasoning.statements import SUBJECT

_ARGUMENTS = (SUBJECT, "obj", "gol", "src", "cnt")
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
    arguments += [link.part for link in part.out if link.part.word in logic.table("occasions")]
    return (
        any(not one.attributes.isdisjoint(logic.table("excluding")) for one in (part, *matched))
        or any(link.part.word in logic.table("denials") for link in part.out)
        or any(_is_none(one, logic) for one in (part, *arguments))
    )


def _conditions(part: Part, matched: list[Part], logic: Logic) -> list[Part]:
    """One that opens a list of clauses holds for the later ones too."""
    earlier = [one for one in part.members()[0] if one.order < part.order]
    links = [*(link for one in earlier for link in one.out if link.part.order < one.order), *part.out]
    exceptions = [link.part for one in (part, *matched) for link in one.out if link.part not in matched]
    return [one for one in exceptions if not one.attributes.isdisjoint(logic.table("limiting"))] + [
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
