"""An analysis as a series of steps, each with the state in which it left the sentence."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from kbmt.analysis.result import Analysis
from kbmt.authoring.why_not import would_act
from kbmt.engine.grammar import STAGES, CompiledPhase, CompiledRule, Grammar
from kbmt.engine.sentence import Node, Sentence
from kbmt.engine.trace import Event
from kbmt.engine.tracer import Tracer
from kbmt.engine.view import describe_reading, features_of, name_of
from kbmt.trules.board import View
from kbmt.trules.events import written_features
from kbmt.unl.graph import Graph, Relation

HOLDS = "holds"  # the label of the link from a scope to what is in it


@dataclass(frozen=True)
class Word:
    """A node at one moment. It is `listed` until it is attached."""

    id: int
    text: str
    start: int
    end: int
    readings: tuple[str, ...] = ()
    concept: str = ""
    features: tuple[str, ...] = ()
    listed: bool = True
    lemma: str = ""


@dataclass(frozen=True)
class Link:
    """`id` stays the same while rules rename and move it."""

    id: int
    label: str
    head: int
    depender: int


@dataclass(frozen=True)
class State:
    words: tuple[Word, ...] = ()
    links: tuple[Link, ...] = ()


@dataclass(frozen=True)
class Correction:
    """A user's choice about the characters from `start` to `end`. docs/workbench.md lists the kinds."""

    kind: str
    start: int
    end: int
    value: str = ""


@dataclass
class Step:
    """`choices` are the corrections that can be made here: to block its rule, or to prefer another."""

    event: Event
    state: State | None
    choices: list[Correction] = field(default_factory=list)


@dataclass
class Replay:
    """`words` are those of the text, as they were last read. `tree` is the state when the syntax was done."""

    analysis: Analysis
    steps: list[Step]
    words: list[Word] = field(default_factory=list)
    tree: State | None = None

    def steps_behind(self, graph: Graph, relation: Relation) -> list[int]:
        """Those that made the link that became this relation, and those that renamed or moved it."""
        final = next((step.state for step in reversed(self.steps) if step.state), None)
        if final is None:
            ends = (relation.target, relation.source)
            return [n for n, s in enumerate(self.steps) if any((c.node, c.other) == ends for c in s.event.changes)]
        spans = {word.id: (word.start, word.end) if word.start < word.end else None for word in final.words}
        wanted = {node.span for node in graph.nodes if node.id in (relation.source, relation.target)}
        links = [link for link in final.links if {spans.get(link.head), spans.get(link.depender)} == wanted]
        links = [link for link in links if link.label == relation.label] or links
        found, last = [], None
        for number, step in enumerate(self.steps if links else ()):
            now = next((link for link in step.state.links if link.id == links[0].id), None) if step.state else last
            found += [number] * (now is not None and now != last)
            last = now
        return found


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


def state_of_view(view: View, numbers: dict[object, int]) -> State:
    root, *tokens = view.state
    words = [
        Word(t.id, t.name, t.start, t.end, (), t.content.uw, tuple(written_features(t.content)), bool(t.chain))
        for t in sorted(tokens, key=lambda token: token.start)
        if not (t.marker or t.content.text.isspace())
    ]
    links = [
        Link(numbers.setdefault(arc.arguments, len(numbers)), arc.label, arc.arguments[0].id, other.id)
        for scope in view.lists
        for arc in scope.arcs
        for other in arc.arguments[1:]
    ]
    for scope, members in view.members.items():
        first = next((member for member in members if not member.marker), None)
        links += [Link(-scope.id, HOLDS, scope.id, first.id)] if first and scope is not root else []
    return State(tuple(words), tuple(links))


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
            names = [self._grammar.by_function[other].name for other in self._grammar.plan(node)[phase.index]]
            later = [n for n in names[names.index(rule.name) + 1 :] if would_act(self._rules[n], sentence, node)]
            choices = [
                Correction("prefer" if n else "block", start, start, name) for n, name in enumerate([rule.name, *later])
            ]
        fired = super().attempt(rule, phase, sentence, node)
        if fired:
            self.steps.append(Step(self.events[-1], self.state(sentence), choices))
        return fired
