"""Queries that are kept in the files of knowledge_base/reasoning/.

(query replacements
  "Who replaces which part."
  (match "?who replaces ?part")
  (example "Ann replaced the seal." "who=Ann; part=the seal"))
"""

from __future__ import annotations

from dataclasses import dataclass, field

from kbmt.engine.language.examples import Example
from kbmt.engine.language.forms import without_reason
from kbmt.engine.language.sexpr import Atom, Group, mistake

_FORM = 'a query holds (match "?who replaces ?part") and (example "text" "row" …), with a row for each match'


@dataclass
class StoredQuery:
    wordings: list[Atom] = field(default_factory=list)
    examples: list[Example] = field(default_factory=list)


def read_query(form: Group) -> StoredQuery:
    query = StoredQuery()
    for item in without_reason(form.items[2:])[1]:
        if not (isinstance(item, Group) and item.keyword in ("match", "example") and item.items[1:]):
            raise mistake(_FORM, item)
        strings = [one for one in item.items[1:] if isinstance(one, Atom) and one.quoted]
        if len(strings) < len(item.items) - 1:
            raise mistake(_FORM, item)
        if item.keyword == "match":
            query.wordings += strings
        else:
            text, *rows = (" ".join(one.text.split()) for one in strings)
            query.examples.append(Example(text, rows, item))
    if not query.wordings:
        raise mistake(_FORM, form)
    return query
