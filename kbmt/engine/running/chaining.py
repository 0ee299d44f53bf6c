"""Running a phase: at each node the first rule that changes something fires, and then the rules are
tried again from the first, until none fires there."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from operator import attrgetter

from kbmt.base.errors import KbmtError, Overwork, Position
from kbmt.engine.compiling.grammar import CompiledPhase, CompiledRule, Grammar
from kbmt.engine.structure.sentence import NOWHERE, Chain, Node, Rule, Sentence

FIRINGS_PER_NODE = 50  # in one phase; rules that need more are taken to loop
WATCHED = 200  # further firings, in which the rules of the cycle show themselves

WHOLE_TREE: dict[str, Callable[[list[Node]], Iterable[Node]]] = {  # the directions that visit attached nodes too
    "top-down": iter,
    "bottom-up": reversed,
    "text-order": partial(sorted, key=attrgetter("start")),
}


class RuleLoop(KbmtError):
    """Rules that keep firing, or one that goes past a limit."""

    rules: tuple[str, ...] = ()


def _blamed(message: str, rules: list[CompiledRule]) -> RuleLoop:
    error = RuleLoop(message, Position(rules[0].path, rules[0].line))
    error.rules = tuple(rule.name for rule in rules)
    return error


def overwork_error(grammar: Grammar, phase: CompiledPhase, rule: Rule, cause: Overwork) -> RuleLoop:
    culprit = grammar.by_function[rule]
    return _blamed(f"the rule {culprit} was stopped in the phase {phase.name}: {cause.message}", [culprit])


def loop_error(grammar: Grammar, phase: CompiledPhase, fired: Iterable[Rule]) -> RuleLoop:
    rules = [grammar.by_function[rule] for rule in dict.fromkeys(fired)]
    cycle = " → ".join(map(str, rules))
    return _blamed(f"rules loop in the phase {phase.name}: {cycle}", rules)


def _successor(node: Node, chain: Chain, forwards: bool) -> Node:
    """What now stands in the place of a node that has left the list."""
    seen = set()
    while node.chain is not chain:
        seen.add(node)
        node = node.prev if forwards else node.next
        if node in seen:  # the old neighbours lead nowhere
            node = chain.start if forwards else chain.end
    return node.next if forwards else node.prev


def run_phases(grammar: Grammar, phases: Iterable[CompiledPhase], sentence: Sentence, size: int) -> None:
    """`size` is the number of words that the sentence began with.

    This is the innermost loop of every analysis, and is written flat because calls cost more than
    the work in most phases.
    """
    limit = FIRINGS_PER_NODE * size + 2 * WATCHED
    plan = grammar.plan
    try:
        for phase in phases:
            index, direction = phase.index, phase.direction
            fired: list[Rule] = []
            before = -1
            while before < 0 or (phase.repeat and len(fired) > before):
                before = len(fired)
                if direction in WHOLE_TREE:
                    for node in WHOLE_TREE[direction](sentence.top_down()):
                        while node.exists and len(fired) <= limit:
                            for rule in (node.plan or plan(node))[index]:
                                if rule(sentence, node):
                                    fired.append(rule)
                                    break
                            else:
                                break
                else:
                    forwards = direction == "left-to-right"
                    for chain in sentence.chains[::-1]:
                        node = chain.start.next if forwards else chain.end.prev
                        while node.exists:
                            for rule in (node.plan or plan(node))[index]:
                                if rule(sentence, node):
                                    fired.append(rule)
                                    if len(fired) > limit:
                                        node = NOWHERE
                                    elif node.chain is not chain:
                                        node = _successor(node, chain, forwards)
                                    break
                            else:
                                node = node.next if forwards else node.prev
                if len(fired) > limit:
                    raise loop_error(grammar, phase, fired[-WATCHED:])
    except Overwork as cause:
        raise overwork_error(grammar, phase, rule, cause) from None
