"""The words of a sentence that a node heads, by the dependencies of the word layer."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator

from kbmt.documents.excerpts import Span
from kbmt.reasoning.parts import JOINERS, Part
from kbmt.reasoning.statements import SUBJECT
from kbmt.reasoning.texts import Sentence
from kbmt.unl.graph import Word

_OUTSIDE = frozenset(["cc", "parataxis", "discourse", "orphan"])
_OF_A_CLAUSE = frozenset(["nsubj", "csubj", "expl", "cop", "aux", "mark", "advcl", "obl"])
_SIGNS = ("<", ">", "≤", "≥", "~", "±", "%")
_SIGN = re.compile(r"(?<![^\s(])(?:[-−–+]|[<>≤≥~±]=? ?)[\d$€£¥.]$")  # before a figure, whatever it hangs from
_BRACKETS = {")": "(", "]": "[", '"': '"', "”": "“"}


def _relation(word: Word) -> str:
    return word.relation.partition(":")[0]


def _top(part: Part, words: list[Word]) -> Word | None:
    """A treebank may hang the node's word from one that depends on it in the graph, as a month from its day."""
    own = {part.id, *(link.part.id for link in part.out if link.label in ("mod", "qua"))}
    top = next((word for word in words if word.node == part.id and word.absorbed_by is None), None)
    while top and top.head and (words[top.head - 1].node in own or top.relation == "cop"):
        top = words[top.head - 1]
    return top


def _below(word: Word, dependers: dict[int, list[Word]]) -> Iterator[Word]:
    found = [word]
    for one in found:
        found += dependers[one.id]
        yield one


def _trimmed(words: list[Word]) -> list[Word]:
    """Without the stops, brackets and dashes at its edges, unless they pair with one inside. A sign is none of these."""
    inner = [n for n, word in enumerate(words) if word.upos != "PUNCT" or word.text in _SIGNS] or [0]
    first, last = inner[0], inner[-1]
    within = [word.text for word in words[first : last + 1]]
    for closer, opener in _BRACKETS.items():
        odd = within.count(opener) % 2 if opener == closer else within.count(opener) - within.count(closer)
        if odd > 0 and [word.text for word in words[last + 1 : last + 2]] == [closer]:
            last += 1
        elif odd and first and words[first - 1].text == opener:
            first -= 1
    return words[first : last + 1]


def span_of(sentence: Sentence, part: Part, whole: bool = False, led: bool = False) -> Span | None:
    """If `led`, with its preposition. If `whole`, also with its conjunction and the rest of its list."""
    words = sentence.analysis.words if sentence.analysis else []
    if not (top := _top(part, words)):
        return next((node.span for node in sentence.graph.nodes if node.id == part.id), None)
    dependers = defaultdict(list)
    for word in words:
        dependers[word.head].append(word)
    beside = {
        other.part.id
        for link in part.into
        if link.part.order < part.order
        for other in link.part.out
        if link.label not in JOINERS
    }
    beside -= {
        part.id,
        *(link.part.id for link in (*part.out, *part.into)),
    }  # a clause with no verb hangs from one of them
    is_be = any(word.node == part.id and word.relation == "cop" for word in words)
    left_out = _OUTSIDE if whole else _OUTSIDE | {"conj", "mark"} | ({"case"} if not (led or is_be) else set())
    if not (whole or (part.scoped and part.below(SUBJECT))) and any(_relation(w) == "cop" for w in dependers[top.id]):
        copula = next(word for word in dependers[top.id] if _relation(word) == "cop")
        dependers[top.id] = [word for word in dependers[top.id] if word.id > copula.id or copula.id > top.id]
        left_out |= _OF_A_CLAUSE
    dependers[top.id] = [
        word for word in dependers[top.id] if _relation(word) not in left_out and word.node not in beside
    ]
    kept = _trimmed(sorted(_below(top, dependers), key=lambda word: word.id))
    ids = {word.node for word in kept if word.absorbed_by is None}
    spans = [word.span for word in kept] + [
        n.span for n in sentence.graph.nodes if n.id in ids and n.span and not n.is_scope
    ]
    start = min(start for start, _ in spans)
    sign = _SIGN.search(sentence.text, max(start - 4, 0), start + 1)
    return sign.start() if sign else start, max(end for _, end in spans)
