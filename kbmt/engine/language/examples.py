"""The examples that stand in rules."""

from __future__ import annotations

import re
from dataclasses import dataclass

from kbmt.engine.language.sexpr import Atom, Group, mistake


@dataclass
class Example:
    text: str
    expected: list[str]
    source: Group
    language: str = ""  # in a rule that languages share, the one that the example is for


def read_example(form: Group) -> Example:
    texts = [part.text for part in form.items[1:] if isinstance(part, Atom) and part.quoted]
    language = "".join(part.text for part in form.items[1:2] if isinstance(part, Atom) and not part.quoted)
    if not texts or len(texts) < len(form.items) - 1 - bool(re.fullmatch("[a-z]{2,3}", language)):
        raise mistake('an example reads (example "sentence" "expected UNL")', form)
    return Example(texts[0], texts[1:], form, language)
