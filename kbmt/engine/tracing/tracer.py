"""Records what traced rules do. A change is found by comparing nodes before and after an action."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from kbmt.engine.compiling.grammar import Grammar
from kbmt.engine.compiling.rules import CompiledPhase, CompiledRule
from kbmt.engine.structure.sentence import Case, Node, Sentence, StepFacts
from kbmt.engine.structure.view import candidate_names, describe_reading, features_of, name_of
from kbmt.engine.structure.weighing import RATE, Scale, Weighing
from kbmt.engine.tracing.events import Candidate, Change, Event, Step, Weight
from kbmt.lexicon.reading import Reading


@dataclass(slots=True)
class _State:
    name: str
    word: str
    exists: bool
    readings: list[str]
    concept: str
    features: list[str]
    heads: dict[Case, tuple[str, Node, bool, str | None]]

    @classmethod
    def of(cls, node: Node) -> _State:
        heads = {case: (case.label, case.head, case.inverse, case.feature) for case in node.heads}
        readings = list(map(describe_reading, node.cohort.readings))
        return cls(name_of(node), node.word, node.exists, readings, node.concept, features_of(node), heads)


def _changes(node: Node, old: _State | None) -> Iterator[Change]:
    new = _State.of(node)
    name = old.name if old else new.name
    if old is None:
        yield Change(node.id, name, "added")
        old = replace(new, heads={})
    if not new.exists:
        if old.exists:
            yield Change(node.id, name, "removed")
        return
    if (new.name, new.word) != (old.name, old.word):
        yield Change(node.id, old.word, "becomes", new.word)
    if new.readings != old.readings:
        yield Change(node.id, name, "readings", "; ".join(new.readings))
    elif new.concept != old.concept and new.readings:
        yield Change(node.id, name, "sense", new.concept)
    yield from (Change(node.id, name, "gains", feature) for feature in new.features if feature not in old.features)
    yield from (Change(node.id, name, "loses", feature) for feature in old.features if feature not in new.features)
    for case, (label, head, inverse, feature) in new.heads.items():
        if old.heads.get(case) != new.heads[case]:
            detail = f"{label}{f'{{{feature}}}' if feature else ''} of {name_of(head)}{', reversed' if inverse else ''}"
            yield Change(node.id, name, "case", detail, head.id)


def _touched(arguments: tuple[Any, ...]) -> list[Node]:
    """The nodes that an action with these arguments can change."""
    nodes = [item for item in arguments if isinstance(item, Node)]
    nodes += [end for item in arguments if isinstance(item, Case) for end in (item.head, item.depender)]
    around = [near for node in nodes for near in (node.prev, node.next, *(case.depender for case in node.cases))]
    return [node for node in dict.fromkeys(nodes + around) if node.exists]


def _candidate(weighing: Weighing[Node], number: int) -> Candidate:
    evidence = [(weighing.scale.evidence[index], times) for index, times in weighing.measures(number)]
    weights = [Weight(name, round(weight * times, 2), path, line) for (name, weight, path, line), times in evidence]
    name = candidate_names(weighing)[number]
    chance = round(weighing.chance(number), 3)
    return Candidate(name, round(weighing.scores[number], 2), chance, sorted(weights, key=lambda one: -abs(one.weight)))


class Tracer:
    """Collects the events of one sentence at one of `trace.LEVELS`."""

    def __init__(self, level: str) -> None:
        self.level = level
        self.events: list[Event] = []
        self.stage = ""
        self._event = Event("", "")

    def end_stage(self, state: list[str]) -> None:
        self.events.append(Event("stage", self.stage, state=state))

    def looked_up(self, node: Node, readings: list[Reading], via: Iterable[object]) -> None:
        if self.level != "minimal":
            found = list(map(describe_reading, readings))
            self.events.append(
                Event("look-up", self.stage, node=node.id, word=node.word, state=found, via=list(map(str, via)))
            )

    def cut(self, node: Node, ways: list[str]) -> None:
        """A run of letters is cut into words in the first of these ways."""
        if self.level != "minimal":
            self.events.append(Event("cut", self.stage, node=node.id, word=node.word, state=ways))

    def attempt(self, rule: CompiledRule, phase: CompiledPhase, sentence: Sentence, node: Node) -> bool:
        word = node.word if phase.direction == "stems" else name_of(node)
        self._event = event = Event("tried", phase.stage, phase.name, rule.name, rule.path, rule.line, node.id, word)
        fired = rule.run(sentence, node)
        if fired:
            event.kind = "fired"
        elif event.candidates:
            event.kind = "weighed"
        if event.kind != "tried" or self.level == "full":
            self.events.append(event)
        return fired

    def _step(self, facts: StepFacts, result: bool, action: bool) -> None:
        if self.level == "full":
            level, function, value, line = facts
            self._event.steps.append(Step(level, function, value, bool(result), action, line))

    def test(self, facts: StepFacts, result: bool) -> bool:
        self._step(facts, result, False)
        return result

    def choose(self, scale: Scale, candidates: list[Node], sentence: Sentence, node: Node) -> Node | None:
        chosen = sentence.choices.make(scale, candidates, sentence, node)
        if candidates and (weighing := sentence.choices.last) and len(weighing.scores) > 1:
            ranking = sorted(weighing.ranking(), key=lambda number: number != weighing.chosen)
            self._event.candidates = [_candidate(weighing, n) for n in ranking[: 1 if scale.kind == RATE else None]]
        return chosen

    def remember(self, node: Node, once: str) -> None:
        node.done += (once,)

    def act(self, facts: StepFacts, action: Callable[..., bool], sentence: Sentence, *arguments: Any) -> bool:
        before = {node: _State.of(node) for node in _touched(arguments)}
        places = {node: (node.chain, node.next) for node in arguments[:1] if isinstance(node, Node)}
        count, problems = len(sentence.nodes), len(sentence.problems)
        changed = action(sentence, *arguments)
        self._step(facts, changed, True)
        if changed:
            found = [c for node in [*before, *sentence.nodes[count:]] for c in _changes(node, before.get(node))]
            for node, place in places.items():
                if sentence.problems[problems:]:
                    found.append(Change(node.id, name_of(node), "incomplete", sentence.problems[-1]))
                elif not found and node.chain and place != (node.chain, node.next):
                    found.append(Change(node.id, name_of(node), "moved", f"before {name_of(node.next) or 'the end'}"))
            self._event.changes += found
        return changed


def traced_grammar(layers: list[list[Path]], stages: tuple[str, ...]) -> Grammar:
    """A second compilation of the rules, in which each reports to the sentence's tracer."""
    grammar = Grammar(layers, True, stages)

    def reporting(rule: CompiledRule) -> CompiledRule:
        def run(sentence: Sentence, node: Node) -> bool:
            assert isinstance(sentence.tracer, Tracer)
            return sentence.tracer.attempt(rule, grammar.phases[rule.phase], sentence, node)

        return rule.run_by(run)

    grammar.use([reporting(rule) for rule in grammar.rules])
    return grammar
