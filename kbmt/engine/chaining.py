"""Running a phase: at each node the first rule that changes something fires, and then the rules are
tried again from the first, until none fires there."""

from __future__ import annotations

from collections.abc import Iterable

from kbmt.engine.grammar import CompiledPhase, Grammar
from kbmt.engine.sentence import Node, Rule, Sentence
from kbmt.source import KbmtError, Position

FIRINGS_PER_NODE = 50  # in one phase; rules that need more are taken to loop
_WATCHED = 200  # further firings, in which the rules of the cycle show themselves


class RuleLoop(KbmtError):
    """Rules that keep firing."""


def loop_error(grammar: Grammar, phase: CompiledPhase, fired: Iterable[Rule]) -> RuleLoop:
    rules = [grammar.by_function[rule] for rule in dict.fromkeys(fired)]
    cycle = " → ".join(map(str, rules))
    return RuleLoop(f"rules loop in the phase {phase.name}: {cycle}", Position(rules[0].path, rules[0].line))


def _sweep_list(grammar: Grammar, phase: CompiledPhase, sentence: Sentence, fired: list[Rule], limit: int) -> None:
    index, forwards, plan = phase.index, phase.direction == "left-to-right", grammar.plan
    for chain in sentence.chains[::-1]:
        node = chain.start.next if forwards else chain.end.prev
        while node.exists:
            for rule in (node.plan or plan(node))[index]:
                if rule(sentence, node):
                    fired.append(rule)
                    if len(fired) > limit:
                        return
                    if node.chain is not chain:  # it has left the list: go on with what stands in its place
                        node = _successor(node, chain.start if forwards else chain.end, forwards)
                    break
            else:
                node = node.next if forwards else node.prev


def _successor(node: Node, origin: Node, forwards: bool) -> Node:
    seen = set()
    while node.chain is not origin.chain:
        seen.add(node)
        node = node.prev if forwards else node.next
        if node in seen:  # the old neighbours lead nowhere
            node = origin
    return node.next if forwards else node.prev


def _sweep_tree(grammar: Grammar, phase: CompiledPhase, sentence: Sentence, fired: list[Rule], limit: int) -> None:
    index, plan, nodes = phase.index, grammar.plan, sentence.top_down()
    for node in nodes if phase.direction == "top-down" else reversed(nodes):
        while node.exists:
            for rule in (node.plan or plan(node))[index]:
                if rule(sentence, node):
                    fired.append(rule)
                    if len(fired) > limit:
                        return
                    break
            else:
                break


def run_phase(grammar: Grammar, phase: CompiledPhase, sentence: Sentence, size: int) -> None:
    """`size` is the number of words that the sentence began with."""
    sweep = _sweep_tree if phase.direction in ("top-down", "bottom-up") else _sweep_list
    limit = FIRINGS_PER_NODE * size + 2 * _WATCHED
    fired: list[Rule] = []
    while True:
        before = len(fired)
        sweep(grammar, phase, sentence, fired, limit)
        if len(fired) > limit:
            raise loop_error(grammar, phase, fired[-_WATCHED:])
        if not phase.repeat or len(fired) == before:
            return
