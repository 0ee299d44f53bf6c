"""From the finished sentence structure to its graph."""

from __future__ import annotations

from typing import Final

from kbmt.engine.structure.sentence import SILENT, Case, Node, Sentence
from kbmt.unl import graph as unl
from kbmt.unl.inventory import Inventory

_QUOTED: Final = 6  # fragments that the reason for a partial analysis names
_NONE: Final = frozenset[str]()


def _start(case: Case) -> int:
    return case.depender.start


def _place(node: Node) -> tuple[bool, int, int]:
    return node.inner is not None, node.start, node.end


def _walk(sentence: Sentence) -> tuple[dict[Node, str | None], dict[Node, str], list[Case]]:
    """The scope that each node is in, the name of each scope, and the cases, in the order of the text."""
    within: dict[Node, str | None] = {}
    names: dict[Node, str] = {}
    cases = []
    stack: list[tuple[Case | None, Node, str | None]] = [(None, node, None) for node in sentence.chain.nodes()]
    stack.reverse()
    while stack:
        case, node, scope = stack.pop()
        if case and case.label != SILENT:
            cases.append(case)
        if case is node.up:
            within[node] = scope
            if node.inner:
                names[node] = f"{len(names) + 1:02}"
                stack += [(None, inner, names[node]) for inner in node.inner][::-1]
            if node.cases:
                for below in reversed(sorted(node.cases, key=_start) if len(node.cases) > 1 else node.cases):
                    stack.append((below, below.depender, scope))
    return within, names, cases


def _find(leader: dict[Node, Node], node: Node) -> Node:
    """The node that stands for all those that are connected with this one."""
    while (above := leader[node]) is not node:
        leader[node] = leader[above]
        node = leader[above]
    return node


def _pieces(within: dict[Node, str | None], cases: list[Case]) -> list[Node]:
    """The topmost node of each connected piece of the graph, the largest piece first."""
    if len(within) == len(cases) + 1 and all(case.depender.up is case for case in cases):  # one tree, as is usual
        return [next(iter(within))]
    leader = {node: node for node in within}
    for case in cases:
        leader[_find(leader, case.depender)] = _find(leader, case.head)
    for node in within:
        if node.inner and node.first.exists:
            leader[_find(leader, node.first)] = _find(leader, node)
    pieces: dict[Node, list[Node]] = {}
    for node in within:
        pieces.setdefault(_find(leader, node), []).append(node)
    return [piece[0] for piece in sorted(pieces.values(), key=len, reverse=True)]


def _problems(sentence: Sentence, pieces: list[Node], cases: list[Case], inventory: Inventory) -> list[str]:
    problems = list(sentence.problems)
    if len(pieces) > 1:
        heads = [node.text or node.first.text for node in sorted(pieces, key=lambda node: node.start)]
        problems.append(
            f"no rule joins these {len(heads)} parts: {' | '.join(heads[:_QUOTED])}{' …' if len(heads) > _QUOTED else ''}"
        )
    for case in [case for case in cases if case.label not in inventory.labels][:_QUOTED]:
        problems.append(f"no rule maps the case {case.label} of {case.depender.text}")
    return problems or ([] if pieces else ["no words"])


def _of_its_stem(node: Node) -> frozenset[str]:
    """The features that a `stems` phase gave the node's leading reading."""
    return node.cohort.readings[0].given if node.cohort.readings and not node.inner else _NONE


def _span(sentence: Sentence, node: Node) -> tuple[int, int] | None:
    other = sentence.covered.get(node, node)
    return (min(node.start, other.start), max(node.end, other.end)) if node.start < node.end else None


def graph_of(sentence: Sentence, language: str, inventory: Inventory, ids: dict[Node, int]) -> unl.Graph:
    """`ids` is filled with the number of each node in the graph."""
    within, names, cases = _walk(sentence)
    pieces = _pieces(within, cases)
    entries: dict[str | None, Node] = {None: pieces[0]} if pieces else {}
    entries.update({name: node.first for node, name in names.items()})
    entries.update({scope: node for node, scope in reversed(within.items()) if "entry" in node.features})

    graph = unl.Graph(
        sentence.text, language, incomplete="; ".join(_problems(sentence, pieces, cases, inventory)) or None
    )
    attributes_among = inventory.attributes_among
    for node in sorted(within, key=_place):
        number = ids[node] = len(ids) + 1
        scope, sense = within[node], None if node.inner or node.uw else node.sense
        attributes = attributes_among(node.features | given if (given := _of_its_stem(node)) else node.features)
        graph.nodes.append(
            unl.Node(
                number,
                f":{names[node]}" if node.inner else node.concept,
                ("entry", *attributes) if entries.get(scope) is node else attributes,
                sense.name if sense else None,
                _span(sentence, node),
                scope,
            )
        )
        if not node.inner and (node.cohort.has("unknown") or not node.cohort.readings):
            guess = node.cohort.readings[0] if node.cohort.readings else None
            kind = (
                "no reading" if guess is None else "guessed name" if "proper" in guess.tags else f"guessed {guess.pos}"
            )
            graph.unknown.append(f"{node.text} ({kind})")
    seen = set()
    for case in cases:
        source, target = (case.depender, case.head) if case.inverse else (case.head, case.depender)
        if (arc := (case.label, source, target)) not in seen:
            seen.add(arc)
            # A case that no rule mapped is written as the vaguest relation, and the graph says so.
            label, own = (
                inventory.labels.get(case.label, unl.VAGUEST),
                case.label if case.label in inventory.cases else None,
            )
            graph.relations.append(unl.Relation(label, ids[source], ids[target], within[case.head], case.feature, own))
    return graph
