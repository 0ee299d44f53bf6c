"""The examples of rules in the stage `words`: `nsubj(sleeps, Ann)` is a link, and `Ann/PROPN/Number=Sing` a word."""

from __future__ import annotations

import re

from kbmt.base.errors import KbmtError
from kbmt.engine.language.examples import Example
from kbmt.engine.language.sexpr import position
from kbmt.unl.graph import Word

_CLAIM = re.compile(r"[\w:-]+\(.+, .+\)|.[^/]*(/[\w=,'.-]+)+")


def claims_of(example: Example) -> list[str]:
    for claim in (claim for claim in example.expected if not _CLAIM.fullmatch(claim)):
        how = "a link such as nsubj(sleeps, Ann), or a word such as Ann/PROPN"
        raise KbmtError(f"in the stage words, an example expects {how}; not {claim}", position(example.source))
    return example.expected


def _link(word: Word, words: list[Word]) -> str:
    return f"{word.relation}({words[word.head - 1].text if word.head else 'top'}, {word.text})"


def _tags(word: Word) -> list[str]:
    tags = [word.upos or "", f"Lemma={word.lemma}", *map("=".join, word.features.items())]
    return [*tags, "fused"] if word.fused else tags


def compare(claims: list[str], words: list[Word]) -> tuple[list[str], list[str]]:
    """The claims that do not hold, and what holds of their words instead."""
    lost, gained = [], []
    for claim in claims:
        if claim.endswith(")"):
            found = [_link(word, words) for word in words if claim.endswith(f", {word.text})")]
            holds = claim in found
        else:
            named = [word for word in words if claim.startswith(f"{word.text}/")]
            found = ["/".join([word.text, *_tags(word)]) for word in named]
            holds = any(set(claim[len(word.text) + 1 :].split("/")) <= set(_tags(word)) for word in named)
        if not holds:
            lost.append(claim)
            gained += found
    return lost, gained
