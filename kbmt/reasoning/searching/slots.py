"""A query's text, with each slot made a name that the grammar can place.

?who replaces ?part:fastener ?when      agt(replace, "?who")  obj(replace, "?part"), and perhaps a time
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

from kbmt.base.errors import KbmtError
from kbmt.documents.excerpts import Excerpt
from kbmt.reasoning.logic import Logic
from kbmt.reasoning.statements import Concept

SLOT = re.compile(r"(?<![\w?])\?([^\W\d](?:[\w-]*\w)?)(?::(\w(?:[\w.-]*\w)?))?")


@dataclass
class Wanted:
    """A slot. One with `labels` is no part of the query's graph, and may stay empty."""

    name: str
    kind: Concept | None = None
    labels: tuple[str, ...] = ()


def read_slots(query: str, logic: Logic, is_preposition: Callable[[str], bool]) -> tuple[Excerpt, list[Wanted]]:
    text, literals, slots, at = "", [], dict[str, Wanted](), 0
    for found in SLOT.finditer(query):
        name, kind = found.groups()
        text, at = text + query[at : found.start()], found.end()
        if name.lower() in slots:
            raise KbmtError(f"the query has the slot ?{name} twice")
        if kind and not logic.meanings.kind(kind).senses:
            raise KbmtError(f"?{name} is limited to {kind}, which is no noun, class or sense")
        labels = tuple(filter(None, logic.table("adverbial-slots").get(name.lower(), ())))
        stands_alone = labels and not any(map(is_preposition, text.split()[-1:]))
        slots[name.lower()] = Wanted(name, logic.meanings.kind(kind) if kind else None, labels if stands_alone else ())
        if not stands_alone:
            literals.append((len(text), len(text) + len(name) + 1))
            text += f"?{name}"
    return Excerpt((text + query[at:]).rstrip(), literals=tuple(literals), subjects=()), list(slots.values())
