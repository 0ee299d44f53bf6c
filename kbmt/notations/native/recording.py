"""Recording the state of a sentence after each native rule."""

from __future__ import annotations

from collections.abc import Iterable

from kbmt.engine.compiling.grammar import Grammar
from kbmt.engine.compiling.rules import CompiledPhase, CompiledRule
from kbmt.engine.language.stages import STAGES
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.view import describe_reading, features_of, name_of
from kbmt.engine.tracing.events import Event
from kbmt.engine.tracing.tracer import Tracer
from kbmt.notations.native.why_not import would_act
from kbmt.notations.shared.replay import HOLDS, Correction, Link, State, Step, Word


def word_of(node: Node) -> Word:
    readings = tuple(map(describe_reading, node.cohort.readings))
    concept = node.concept if readings and not node.inner else ""
    features = tuple(features_of(node))
    listed, lemma = node.chain is not None, node.cohort.readings[0].lemma if readings else ""
    return Word(node.id, name_of(node), node.start, node.end, readings, concept, features, listed, lemma)


def written_nodes(sentence: Sentence) -> list[Node]:
    """The words of the text, with those that became features, and without the pieces of those that were joined."""
    nodes = [node for node in sentence.nodes if node.start < node.end and node.inner is None]
    found: list[Node] = []
    taken: set[int] = set()
    for node in sorted(nodes, key=lambda n: (not (n.exists or n.cohort.readings), n.start - n.end, not n.exists)):
        if taken.isdisjoint(letters := range(node.start, node.end)):
            taken.update(letters)
            found.append(node)
    return sorted(found, key=lambda node: node.start)


class Recorder(Tracer):
    """For the native rules. It must be told as each phase begins."""

    def __init__(self, grammar: Grammar) -> None:
        super().__init__("rules")
        self.steps: list[Step] = []
        self.tree: State | None = None
        self._grammar, self._rules = grammar, {rule.name: rule for rule in grammar.compiled}
        self._starts: dict[Node, int] = {}
        self._numbers: dict[object, int] = {}
        self._looking: int | None = None  # the number of events when the look-up began

    def state(self, sentence: Sentence) -> State:
        nodes = sorted(sentence.top_down(), key=lambda node: (node.start, node.inner is None, node.end))
        links = [
            Link(self._numbers.setdefault(case, len(self._numbers)), case.label, node.id, case.depender.id)
            for node in nodes
            for case in node.cases
        ]
        links += [Link(-node.id, HOLDS, node.id, node.first.id) for node in nodes if node.first.exists]
        return State(tuple(map(word_of, nodes)), tuple(links))

    def note(self, kind: str, sentence: Sentence, lines: Iterable[str] = ()) -> None:
        self.steps.append(Step(Event(kind, self.stage, state=list(lines)), self.state(sentence)))

    def begin(self, phase: CompiledPhase, sentence: Sentence) -> None:
        if not self.steps:
            self.note("text", sentence)
        if phase.direction == "stems":
            self._looking = len(self.events) if self._looking is None else self._looking
        elif self._looking is not None:
            found = [event for event in self.events[self._looking :] if event.kind == "look-up" and event.state]
            lines = (f"{e.word}: {'; '.join(e.state)}" + "".join(f", by {rule}" for rule in e.via) for e in found)
            self.note("look-up", sentence, lines)
            self._looking = None
        if phase.stage == STAGES[-1] and not self.tree:
            self.tree = self.state(sentence)

    def anchor(self, sentence: Sentence) -> None:
        """Notes where each word stands, as that is how a correction names it."""
        self._starts = {node: node.start for node in sentence.top_down() if node.start < node.end and not node.inner}

    def attempt(self, rule: CompiledRule, phase: CompiledPhase, sentence: Sentence, node: Node) -> bool:
        if phase.direction == "stems":
            return super().attempt(rule, phase, sentence, node)
        choices = []
        if (start := self._starts.get(node)) is not None and would_act(rule, sentence, node):
            names = [other.name for other in self._grammar.index.rules_at(phase, node)]
            later = [n for n in names[names.index(rule.name) + 1 :] if would_act(self._rules[n], sentence, node)]
            choices = [
                Correction("prefer" if n else "block", start, start, name) for n, name in enumerate([rule.name, *later])
            ]
        count = len(self.events)
        fired = super().attempt(rule, phase, sentence, node)
        for event in self.events[count:]:  # it fired, or weighed a choice and changed nothing
            is_rating = len(event.candidates) == 1 and not event.changes
            self.steps.append(Step(event, self.state(sentence), [] if is_rating else choices))
        return fired
