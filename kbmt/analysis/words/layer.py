"""From the finished tree of words to the word layer, with what each word became in the graph."""

from __future__ import annotations

import re

from kbmt.analysis.words.tree import FRAGMENT, ROOT, Tree
from kbmt.base.characters import fold
from kbmt.engine.functions.dependencies import LEMMA
from kbmt.engine.structure.sentence import Absorbed, Node, Sentence
from kbmt.unl.graph import Graph, Word

UPOS, FUSED = "upos", "fused"  # the field and the feature by which rules speak to the word layer


def kept(tree: Tree) -> list[Node]:
    """A word that rules inserted counts only as part of a written token, and only such a part can be removed."""
    united = {gone.node for gone in tree.sentence.absorbed if gone.joined}
    words, found = [word for word in tree.words if word not in united], list[Node]()
    for index, word in enumerate(words):
        inside = index + 1 < len(words) and FUSED in words[index + 1].features
        if (word.start < word.end or inside) and (word.exists or not (inside and found)):
            found.append(word)
    return found


def _heads(words: list[Node]) -> list[tuple[int, str]]:
    """Whatever the rules did, one word is the root and the others are below it."""
    ids = {word: number for number, word in enumerate(words, 1)}
    found = []
    for word in words:
        head = word.head
        while head.exists and head not in ids:
            head = head.head
        found.append((ids.get(head, 0), word.up.label if word.up else FRAGMENT))
    roots = [number for number, (head, _) in enumerate(found, 1) if not head]
    for number in roots:
        found[number - 1] = (0, ROOT) if number == roots[0] else (roots[0], FRAGMENT)
    return found


def _own_features(word: Node) -> dict[str, str]:
    """In a language with no rules for the word layer, the features of the word's form."""
    form = word.cohort.readings[0].form if word.cohort.readings else {}
    return {
        name: ",".join(values) or "yes" for name, values in form.items() if name not in ("root", "step", "pos", "base")
    }


def _word(number: int, node: Node, text: str, head: int, relation: str, fused: bool) -> Word:
    tags = {name: ",".join(values) for name, values in node.fields.items() if name[:1].isupper()}
    reading = node.cohort.readings[0] if node.cohort.readings else None
    written = text[node.start : node.end]
    lemma = tags.pop(LEMMA, "") or (reading.lemma if reading and " " not in reading.lemma else node.word)
    upos = "".join(node.fields.get(UPOS, ())[:1]).upper() or None
    features = tags if upos else _own_features(node)
    return Word(
        number,
        written,
        (node.start, node.end),
        lemma,
        reading.pos if reading else None,
        upos,
        features,
        head,
        relation,
        fused=fused,
    )


def _respell_parts(words: list[Word], nodes: list[Node]) -> None:
    """The words of a token keep their letters, as do and n't do. But where one has no letters of its own, both are spelled out."""
    for index in (index for index, word in enumerate(words) if word.fused):
        before, word = words[index - 1], words[index]
        if before.span[0] == before.span[1]:
            for one, node in zip((before, word), nodes[index - 1 : index + 1], strict=True):
                one.text = one.text if fold(one.text) == node.word else node.word


def _gave(gone: Absorbed) -> set[str]:
    return {feature.rpartition("=")[2] for feature in (*gone.gave, *gone.node.features)}


def _tie(words: dict[Node, Word], tree: Tree, source: Sentence, ids: dict[Node, int], graph: Graph) -> None:
    """Say what each word became. Of the words of a joined node, the one that heads the others stands for it."""
    hosts = {gone.node: gone.host for gone in source.absorbed}
    attributes = {node.id: node.attributes for node in graph.nodes}

    def heir(node: Node) -> Node:
        while node in hosts:
            node = hosts[node]
        return node

    leaders = {
        tree.wholes[node]: word for node, word in words.items() if tree.wholes.get(node.head) is not tree.wholes[node]
    }
    for node, word in words.items():
        word.node, leader = ids.get(host := heir(tree.wholes[node])), leaders.get(host)
        word.absorbed_by = leader.id if leader and leader is not word else None
    claimed: dict[int, set[str]] = {}
    for gone in source.absorbed:
        if (leader := leaders.get(gone.node)) and leader.node:
            new = _gave(gone) - claimed.setdefault(leader.node, {"entry"})
            claimed[leader.node] |= new
            leader.attributes = tuple([name for name in attributes[leader.node] if name in new])


def word_layer(tree: Tree, source: Sentence, ids: dict[Node, int], graph: Graph) -> list[Word]:
    """`ids` gives the nodes of the analysis their numbers in the graph."""
    nodes = kept(tree)
    words: list[Word] = []
    for number, (node, (head, label)) in enumerate(zip(nodes, _heads(nodes), strict=True), 1):
        touching = bool(words) and not re.search(r"\s", graph.text[words[-1].span[1] : node.start])
        words.append(_word(number, node, graph.text, head, label, FUSED in node.features and touching))
    _respell_parts(words, nodes)
    _tie(dict(zip(nodes, words, strict=True)), tree, source, ids, graph)
    return words


def bare_words(text: str) -> list[Word]:
    """For a sentence that could not be analysed: what stands between its spaces, below the first."""
    return [
        Word(
            number,
            found[0],
            found.span(),
            fold(found[0]),
            None,
            None,
            {},
            min(number - 1, 1),
            FRAGMENT if number > 1 else ROOT,
        )
        for number, found in enumerate(re.finditer(r"\S+", text), 1)
    ]
