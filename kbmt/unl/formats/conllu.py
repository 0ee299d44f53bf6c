"""The word layer as CoNLL-U, in Universal Dependencies v2. MISC has each word's sense, UW and attributes."""

from __future__ import annotations

import re
from itertools import pairwise

from kbmt.unl.formats import require_format
from kbmt.unl.formats.unl import doubts
from kbmt.unl.graph import Graph, Node, Word
from kbmt.unl.inventory import Inventory

CATEGORIES = frozenset("ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split())
RELATIONS = frozenset(
    """acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj dep det discourse dislocated expl fixed flat
    goeswith iobj list mark nmod nsubj nummod obj obl orphan parataxis punct reparandum root vocative xcomp""".split()
)
_FEATURE = re.compile(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?=[A-Z0-9][A-Za-z0-9]*(,[A-Z0-9][A-Za-z0-9]*)*")
_ESCAPES = str.maketrans({"|": r"\p", " ": r"\s", "\\": r"\\"})


def is_relation(label: str) -> bool:
    return bool(re.fullmatch("[a-z]+(:[a-z]+)?", label)) and label.partition(":")[0] in RELATIONS


def _plain(text: str) -> str:
    return " ".join(text.split()) or "_"


def tokens(words: list[Word]) -> list[list[Word]]:
    """The words in groups, one for each token as it is written."""
    found: list[list[Word]] = []
    for word in words:
        if word.fused and found:
            found[-1].append(word)
        else:
            found.append([word])
    return found


def relation_of(word: Word) -> str:
    """A case that no rule has made one of the treebank's relations is its vaguest."""
    return (
        "root" if not word.head else word.relation if is_relation(word.relation) and word.relation != "root" else "dep"
    )


def upos_of(word: Word) -> str:
    return word.upos if word.upos in CATEGORIES else "X"


def _row(word: Word, node: Node | None, spacing: list[str]) -> str:
    misc = {"Attributes": ",".join(word.attributes)}
    if relation_of(word) != word.relation:
        misc["Case"] = word.relation
    if node and not word.absorbed_by:
        misc |= {"Sense": node.sense or "", "UW": node.uw}
    notes = sorted(
        [*(f"{name}={_plain(value).translate(_ESCAPES)}" for name, value in misc.items() if value), *spacing]
    )
    features = sorted(
        filter(_FEATURE.fullmatch, map("=".join, word.features.items())), key=lambda f: f.partition("=")[0].lower()
    )
    category = (word.category or "_").replace(" ", "-")
    cells = (word.id, _plain(word.text), _plain(word.lemma), upos_of(word), category, "|".join(features) or "_")
    return "\t".join(map(str, (*cells, word.head, relation_of(word), "_", "|".join(notes) or "_")))


def write(graph: Graph, number: int, inventory: Inventory) -> list[str]:
    require_format("conllu", "a graph alone", graph.words is not None)
    if not graph.words:  # the format has no empty sentence
        return []
    lines = [f"# sent_id = {graph.label if graph.is_ranked else number}", f"# text = {_plain(graph.text)}"]
    lines += [f"# incomplete = {_plain(graph.incomplete)}"] if graph.incomplete else []
    lines += [f"# {key} = {_plain(text)}" for key, text in doubts(graph)]
    nodes = {node.id: node for node in graph.nodes}
    for token, following in pairwise([*tokens(graph.words), []]):
        start, end = token[0].span[0], token[-1].span[1]
        spacing = ["SpaceAfter=No"] if following and following[0].span[0] == end else []
        if len(token) > 1:
            cells = (
                f"{token[0].id}-{token[-1].id}",
                _plain(graph.text[start:end]),
                *"_______",
                "|".join(spacing) or "_",
            )
            lines.append("\t".join(cells))
        lines += [_row(word, nodes.get(word.node or 0), spacing if len(token) == 1 else []) for word in token]
    return [*lines, ""]
