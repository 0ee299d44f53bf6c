"""From a board to a UNL graph, and back."""

from __future__ import annotations

from kbmt.base.source import Source
from kbmt.notations.ian.engine.board import Arc, Board, Token, View
from kbmt.notations.ian.engine.content import TEMP, Content, attributed
from kbmt.unl import uw as uws
from kbmt.unl.graph import Graph, Node, Relation
from kbmt.unl.inventory import Inventory
from kbmt.unl.reader import infer_entries
from kbmt.unl.statements import read_statements
from kbmt.unl.validation import pieces


def load_graph(board: Board, graph: Graph, into: Token) -> dict[Token, Node]:
    """Put a graph into a scope. Returns the nodes that stand for UWs, which have no words yet."""
    tokens = {
        node.id: board.token(
            Content(features=(("SCOPE", ""),) if node.is_scope else ()).plus(*attributed(node.attributes)),
            into.start,
            into.end,
        )
        for node in graph.nodes
    }
    scopes = {node.uw[1:]: tokens[node.id] for node in graph.nodes if node.is_scope}
    for arc in graph.relations:
        scopes.get(arc.scope or "", into).arcs += (Arc(arc.label, (tokens[arc.source], tokens[arc.target])),)
    related = {end for arc in graph.relations for end in (arc.source, arc.target)}
    for node in (node for node in graph.nodes if node.id not in related):
        board.put([tokens[node.id]], board.tail(scopes.get(node.scope or "", into)))
    return {tokens[node.id]: node for node in graph.nodes if not node.is_scope}


def open_complex_uw(board: Board, token: Token) -> None:
    """An entry whose UW is a graph, such as aoj(new,book), is a hyper-node."""
    graph, uw = Graph(), token.content.uw
    read_statements(Source("", uw), 0, len(uw), graph)
    token.content = token.content.but(uw="")
    for inner, node in load_graph(board, graph, token).items():
        inner.content = inner.content.but(uw=node.uw)


def _uw(content: Content) -> str:
    if content.uw and not uws.problem(content.uw):
        return content.uw
    return uws.quote(content.uw or content.text.strip())


def _says_something(token: Token) -> bool:
    """Blanks and marks that are left over are no part of the meaning."""
    return bool(token.is_scope or token.content.uw or any(map(str.isalnum, token.content.text)))


def graph_of(board: Board, view: View, language: str, inventory: Inventory) -> Graph:
    graph, problems = Graph(board.text, language), list(board.problems)
    related = {token for scope in view.lists for arc in scope.arcs for token in arc.arguments}
    members = {s: [t for t in tokens if t in related or _says_something(t)] for s, tokens in view.members.items()}
    top = board.root
    while not top.arcs and len(only := members[top]) == 1 and only[0].is_scope and not only[0].content.uw:
        if set(only[0].content.attributes) - {"entry"}:
            break
        top = only[0]
    names: dict[Token, str | None] = {top: None}
    nodes: dict[Token, Node] = {}
    for scope in (scope for scope in view.lists if scope in names):
        for token in members[scope]:
            content, span = token.content, (token.start, token.end) if token.start < token.end else None
            if token.is_scope and not content.uw:
                names[token] = f"{len(names):02}"
            attributes = sorted(content.attributes, key=lambda name: name != "entry")
            uw = f":{names[token]}" if token in names else _uw(content)
            nodes[token] = Node(len(nodes) + 1, uw, tuple(attributes), None, span, names[scope])
            if TEMP in content.keys and not content.uw:
                graph.unknown.append(f"{content.text.strip()} (no entry)")
    graph.nodes = list(nodes.values())
    for scope, name in names.items():
        for label, (head, *others) in scope.arcs:
            if label not in inventory.relations or len(others) != 1:
                problems.append(f"no rule makes a UNL relation of {label}")
            ends = [nodes[token].id for token in (head, *others) if token in nodes]
            graph.relations += [Relation(label, ends[0], end, name) for end in ends[1:]]
    for name in names.values():  # of several entries, the first stays
        for node in [node for node in graph.nodes if node.scope == name and "entry" in node.attributes][1:]:
            node.attributes = node.attributes[1:]
    list(infer_entries(graph))
    if len(parts := pieces(graph)) != 1:
        heads = " | ".join(uws.headword(part[0].uw) for part in parts[:6])
        problems.append(f"no rule joins these {len(parts)} parts: {heads}" if parts else "no words")
    graph.incomplete = "; ".join(dict.fromkeys(problems)) or None
    return graph
