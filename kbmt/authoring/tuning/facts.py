"""The simple conditions that hold of each candidate of a choice, written in the rule language."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from kbmt.engine.functions.places import mark_before, touches
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.view import features_of
from kbmt.engine.structure.weighing import Weighing

_BARE = re.compile(r"[^\W_][\w-]*(=[^\W_][\w-]*)?")  # what needs no quotation marks
_OWN_FIELDS = ("prep", "link")  # of the shared grammar; any other field has too many values to tell anything


@lru_cache(maxsize=10_000)
def _bare(tags: frozenset[str]) -> list[str]:
    """The features that are no fields."""
    return list(tags - {part for tag in tags if "=" in tag for part in (tag, tag.partition("=")[0])})


def _about(address: str, node: Node) -> Iterator[str]:
    if not node.exists:
        return
    tags = _bare(node.cohort.tags) + [tag for tag in features_of(node) if "=" not in tag or tag.startswith(_OWN_FIELDS)]
    named = [("word", node.word), *(("feature", tag) for tag in tags), *(("case", c) for c in node.values("case"))]
    named += [("has", case.label) for case in node.cases]
    named += [("lemma", lemma) for lemma in node.values("lemma") if lemma != node.word]
    yield from (f"(#{function}.{address}, {value})" for function, value in named if _BARE.fullmatch(value))
    if node.word == ",":
        yield f'(#word.{address}, ",")'


def _of_a_head(sentence: Sentence, node: Node, name: str, head: Node) -> Iterator[str]:
    yield from _about(name, head)
    yield from _about(f"{name}.head", head.head)
    yield f"(#precedes.{name}, to 0)" if head.start < node.start else f"(#precedes.0, to {name})"
    if touches(sentence, head, node):
        yield f"(#touches.{name}, to 0)"
    if node.head is head:
        yield f"(#same.{name}, as 0.head)"


def facts_of(weighing: Weighing[Node]) -> list[frozenset[str]]:
    sentence, node, name = weighing.sentence, weighing.node, weighing.scale.name
    shared = list(_about("0", node))
    if node.chain:
        shared += [*_about("-1", node.prev), *_about("1", node.next)]
    elif mark_before(sentence, node, (",",)):
        shared.append('(#mark-before.0, ",")')
    return [
        frozenset()
        if one is None
        else frozenset([*shared, *(_about(name, one) if one.id == node.id else _of_a_head(sentence, node, name, one))])
        for one in weighing.candidates
    ]
