"""Comparing a graph with gold UNL. Nodes match by their headwords, and a scope counts as its entry."""

from __future__ import annotations

from collections import defaultdict

from kbmt.analysis.result import Analysis
from kbmt.authoring.evaluating.decisions import HEAD, LABEL, Decisions
from kbmt.authoring.evaluating.verdicts import Fault, Verdict
from kbmt.unl.graph import Graph, Node, Relation
from kbmt.unl.uw import headword

Arc = tuple[tuple[str, str], Relation]  # with the headwords of its ends


def _name(node: Node) -> str:
    return headword(node.uw).casefold()


def _arcs(graph: Graph) -> list[Arc]:
    nodes, entries = {node.id: node for node in graph.nodes}, graph.scope_entries()

    def name(number: int) -> str:
        for _ in entries:
            number = entries.get(number, number)
        return _name(nodes[number])

    return [((name(arc.source), name(arc.target)), arc) for arc in graph.relations]


def _rules(analysis: Analysis, decisions: Decisions) -> dict[tuple[int, int], tuple[str | None, str | None]]:
    """For the ends of each arc, the rule that tied them and the rule that named the relation."""
    ids, last, found = analysis._ids, decisions.last, {}
    for case in (case for node in ids for case in node.cases if case.depender in ids):
        ends = (ids[case.depender], ids[case.head]) if case.inverse else (ids[case.head], ids[case.depender])
        found[ends] = last.get((HEAD, case)), last.get((LABEL, case))
    return found


def _compare_arcs(verdict: Verdict, analysis: Analysis, gold: Graph, decisions: Decisions) -> None:
    wanted, rules = defaultdict(list), _rules(analysis, decisions)
    for ends, arc in _arcs(gold):
        wanted[ends].append(arc.label)
    for ends, arc in sorted(_arcs(analysis.graph), key=lambda pair: pair[1].label not in wanted[pair[0]]):
        (tied, named), pair = rules.get((arc.source, arc.target), (None, None)), ", ".join(ends)
        if not wanted[ends]:
            verdict.judge(tied, Fault(f"extra {arc.label}", f"extra {pair}", f"{arc.label}({pair})"))
            continue
        right = next((label for label in wanted[ends] if label in (arc.label, arc.case)), None)
        wanted[ends].remove(label := right or wanted[ends][0])
        verdict.counts.update(Links=1, Relations=bool(right))
        verdict.judge(tied, None)
        verdict.judge(named, None if right else Fault(f"{label} labelled {arc.label}", pair, f"{label}({pair})"))
    for pair, label in ((", ".join(ends), label) for ends, labels in wanted.items() for label in labels):
        verdict.judge(None, Fault(f"missing {label}", pair, f"{label}({pair})"))


def _compare_nodes(verdict: Verdict, actual: Graph, gold: Graph) -> None:
    offered = defaultdict(list)
    for node in (node for node in actual.nodes if not node.is_scope):
        offered[_name(node)].append(node)
    verdict.counts.update({"given nodes": sum(map(len, offered.values()))})
    for wanted in (node for node in gold.nodes if not node.is_scope):
        name, given = _name(wanted), offered[_name(wanted)]
        verdict.counts.update({"gold nodes": 1, "Concepts": bool(given)})
        if not given:
            verdict.judge(None, Fault("missing concept", f"concept {name}", wanted.uw))
            continue
        given.remove(node := min(given, key=lambda node: len({*node.attributes} ^ {*wanted.attributes})))
        if "(" in wanted.uw:
            verdict.counts.update({"restricted": 1, "Senses": node.uw == wanted.uw})
            if node.uw != wanted.uw:
                verdict.judge(None, Fault("other sense", f"sense {name}", f"{node.uw}, and not {wanted.uw}"))
        own, needed = {*node.attributes}, {*wanted.attributes}
        verdict.counts.update(
            {"given attributes": len(own), "gold attributes": len(needed), "Attributes": len(own & needed)}
        )
        for attribute in sorted(own ^ needed):
            kind = f"{'extra' if attribute in own else 'missing'} @{attribute}"
            verdict.judge(None, Fault(kind, f"@{attribute} {name}", wanted.uw))


def compare_graph(analysis: Analysis, gold: Graph, line: int, decisions: Decisions) -> Verdict:
    verdict = Verdict(gold.text, line)
    verdict.counts.update({"gold arcs": len(gold.relations), "given arcs": len(analysis.graph.relations)})
    _compare_arcs(verdict, analysis, gold, decisions)
    _compare_nodes(verdict, analysis.graph, gold)
    return verdict


def graph_scores(counts: dict[str, int]) -> dict[str, float]:
    """F1 as percentages. `Senses` is the share of the matched UWs with restrictions that are spelled alike."""
    over = {"Concepts": "nodes", "Attributes": "attributes", "Links": "arcs", "Relations": "arcs"}
    scores = {
        name: 200 * counts.get(name, 0) / max(1, counts.get(f"gold {items}", 0) + counts.get(f"given {items}", 0))
        for name, items in over.items()
    }
    return scores | (
        {"Senses": 100 * counts.get("Senses", 0) / counts["restricted"]} if counts.get("restricted") else {}
    )
