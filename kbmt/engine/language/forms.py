"""What the top-level forms of a rule file have in common: a name, and perhaps a reason."""

from __future__ import annotations

import re

from kbmt.engine.language.sexpr import Atom, Expression, Group, mistake


def name_of(form: Group) -> Atom:
    name = form.items[1] if len(form.items) > 1 else None
    if not (isinstance(name, Atom) and not name.quoted and re.fullmatch(r"\w[\w'-]*", name.text)):
        raise mistake(f"a {form.keyword} needs a name of letters, digits and hyphens", name or form)
    return name


def without_reason(items: list[Expression]) -> tuple[str, list[Expression]]:
    if items and isinstance(items[0], Atom) and items[0].quoted:
        return " ".join(items[0].text.split()), items[1:]
    return "", items
