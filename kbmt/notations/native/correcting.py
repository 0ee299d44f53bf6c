"""Analysing a sentence again with a user's corrections, under the native rules.

A correction calls the rule functions themselves, between two phases. So it can be written down as a rule
for a phase at that place, which is how it is learnt.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis
from kbmt.engine.compiling.rules import CompiledPhase
from kbmt.engine.functions import nodes, readings, senses, steering
from kbmt.engine.language.sexpr import quoted
from kbmt.engine.language.stages import STAGES
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.view import describe_reading, form_of
from kbmt.engine.tracing.tracer import Tracer
from kbmt.lexicon.reading import Reading
from kbmt.notations.native.recording import Recorder, word_of, written_nodes
from kbmt.notations.shared.correcting import Corrector, Option
from kbmt.notations.shared.replay import HOLDS, Correction, Replay, State

LEARNED = "learned-before-"  # how the name of a phase of learned rules begins
MAX_UNJOINED = 10  # rules that one split may have to block


@dataclass
class Lesson:
    """A correction as a rule. `context` narrows it to sentences like this one; it is asked for after the run."""

    phase: CompiledPhase
    claim: str
    tests: list[str]
    actions: list[str]
    context: Callable[[], list[str]] = list
    auxiliary: bool = False  # it only makes sure of the reading whose sense is chosen


def _value(text: str) -> str:
    return text if re.fullmatch(r"\w[\w.&='-]*", text) else quoted(text)


def _lemma(reading: Reading) -> str:
    return next(tag for tag in reading.tags if tag.startswith("lemma="))


def _neighbour(node: Node) -> Callable[[], list[str]]:
    """The category that the word before turns out to have or, at the start, the word after."""
    address, other = (-1, node.prev) if node.prev.exists else (1, node.next)
    offered, word, listed, exists = other.cohort, other.word, node.chain is not None, other.exists
    tests = ["(#feature.-1, edge)"] if address > 0 else []

    def context() -> list[str]:
        category = next((r.pos for r in other.cohort.readings[:1] if r.pos in offered.tags), None)
        test = f"(#cat.{address}, {category})" if category else f"(#word.{address}, {_value(word)})"
        if not listed:
            return []
        return [*tests, test] if exists else tests

    return context


def _companion(node: Node) -> list[str]:
    """The content word that it goes with most closely: its head, its last depender, or another of its head's."""
    near = [("0.head", node.head)]
    for prefix, head in (("0", node), ("0.head", node.head)):
        cases = sorted(head.cases, key=lambda case: -case.depender.start)
        near += [(f"{prefix}.{case.label}", head.depender(case.label)) for case in cases if case.label != "head"]
    for address, other in near:
        if (
            other is not node
            and other.sense
            and other.sense.name
            and other.cohort.tags.isdisjoint(["closed", "proper"])
        ):
            return [f"(#lemma.{address}, {_value(_lemma(other.cohort.readings[0]).partition('=')[2])})"]
    return []


class NativeCorrector(Corrector):
    def __init__(self, analyzer: Analyzer, corrections: Sequence[Correction], auxiliary: bool = True) -> None:
        super().__init__(analyzer, corrections)
        self.auxiliary = auxiliary  # whether a sense's reading is chosen too
        self.lessons: list[Lesson] = []
        phases = self.analyzer._traced.phases
        self._phase_of = {rule.name: phases[rule.phase] for rule in self.analyzer._traced.compiled}
        look_up = next((phase for phase in phases if phase.direction == "stems"), phases[0])
        self._words = next((phase for phase in phases if phase.name == LEARNED + look_up.name), look_up)
        self._readings = next((phase for phase in phases[look_up.index :] if phase.direction != "stems"), None)
        self._senses = next((phase for phase in phases if phase.stage == STAGES[-1]), None)

    def _before(self, phase: CompiledPhase, sentence: Sentence) -> None:
        recorder = sentence.tracer if isinstance(sentence.tracer, Recorder) else None
        if recorder:
            recorder.begin(phase, sentence)
        made = [lesson for one in self.corrections for lesson in self._apply(one, phase, sentence)]
        self.lessons += made
        if recorder:
            if made:
                recorder.note("correction", sentence, (lesson.claim for lesson in made))
            recorder.anchor(sentence)

    def _apply(self, one: Correction, phase: CompiledPhase, sentence: Sentence) -> Iterator[Lesson]:
        words = [node for node in sentence.top_down() if node.start < node.end and not node.inner]
        within = sorted((n for n in words if one.start <= n.start and n.end <= one.end), key=lambda n: n.start)
        if one.kind in ("block", "prefer") and self._phase_of.get(one.value) == phase:
            yield from (self._steer(one, phase, sentence, node) for node in words if node.start == one.start)
        elif one.kind == "split" and phase == self._words:
            for node in (node for node in words if node.start < one.start < node.end and " " not in node.text):
                word, count = node.word, node.end - one.start
                if nodes.split(sentence, node, count):
                    claim = f"{word} is {node.word} and {word[-count:]}"
                    yield Lesson(phase, claim, [f"(#word.0, {_value(word)})"], [f"(#split.{count})"])
        elif one.kind in ("join", "temporary", "disregard") and phase == self._words and within:
            yield self._respell(one.kind, phase, sentence, within)
        elif one.kind in ("reading", "sense") and phase == self._readings and len(within) == 1:
            yield from self._read(one, phase, sentence, within[0]) if self.auxiliary or one.kind == "reading" else ()
        elif one.kind == "sense" and phase == self._senses and within:
            yield from self._mean(one, phase, sentence, within[0])

    def _steer(self, one: Correction, phase: CompiledPhase, sentence: Sentence, node: Node) -> Lesson:
        (steering.block if one.kind == "block" else steering.prefer)(sentence, node, (one.value.lower(),))
        claim = f"the rule {one.value} {'skips' if one.kind == 'block' else 'goes first at'} {node.word}"
        tests, actions = [f"(#word.0, {_value(node.word)})"], [f"(#{one.kind}.0, {one.value})"]
        return Lesson(phase, claim, tests, actions, _companion(node).copy if node.up else _neighbour(node))

    def _respell(self, kind: str, phase: CompiledPhase, sentence: Sentence, pieces: list[Node]) -> Lesson:
        node, tests = pieces[0], [f"(#word.{n}, {_value(piece.word)})" for n, piece in enumerate(pieces)]
        actions = [f"(#join.0, to {len(pieces) - 1})"] if nodes.join(sentence, node, pieces[-1]) else []
        if kind == "temporary":
            if node.text[:1].isupper():  # Apple, and not every apple
                tests.append("(#feature.0, capital)")
            readings.read_as(sentence, node, ("noun", "subcat=proper"))
            actions.append("(#read-as.0, noun subcat=proper)")
        elif kind == "disregard":
            nodes.remove(sentence, node)
            actions.append("(#remove.0)")
        claims = {"join": "is one word", "temporary": "is a name", "disregard": "is disregarded"}
        return Lesson(phase, f"{node.word} {claims[kind]}", tests, actions)

    def _read(self, one: Correction, phase: CompiledPhase, sentence: Sentence, node: Node) -> Iterator[Lesson]:
        def is_meant(reading: Reading) -> bool:
            values = (
                [describe_reading(reading)]
                if one.kind == "reading"
                else [sense_value(reading, s.uw) for s in reading.senses]
            )
            return one.value in values

        meant = tuple(filter(is_meant, node.cohort.readings))
        if not meant or meant == node.cohort.readings:
            return
        forms = [
            f"{n}={v}" if v else n
            for n, _, vs in (f.partition("=") for f in form_of(meant[0]))
            for v in vs.split() or [""]
        ]
        name = "proper" in meant[0].tags
        features = [meant[0].pos, "proper", _lemma(meant[0])] if name else [meant[0].pos, _lemma(meant[0])]
        if one.kind == "reading":
            features += forms
        tries = ["&".join(features[:count]) for count in range(1, len(features) + 1)]
        fewest = min(tries, key=lambda feature: len(node.cohort.having(frozenset([feature])).readings))
        tests, context = [f"(#word.0, {_value(node.word)})"], _neighbour(node)
        actions = [f"(#select.0, {_value(fewest)})"] if readings.select(sentence, node, frozenset([fewest])) else []
        if not name and readings.reject(sentence, node, frozenset(["proper"])):
            actions.append("(#reject.0, proper)")
        what = describe_reading(meant[0]) if one.kind == "reading" else f"{meant[0].lemma} {meant[0].pos}"
        if actions:
            yield Lesson(phase, f"{node.word} is {what}", tests, actions, context, one.kind == "sense")

    def _mean(self, one: Correction, phase: CompiledPhase, sentence: Sentence, node: Node) -> Iterator[Lesson]:
        uw = one.value.partition(" ")[2]
        for reading in node.cohort.readings[:1]:
            concept = next((sense.name or uw for sense in reading.senses if sense.uw == uw), uw)
            lemma, context = _lemma(reading).partition("=")[2], _companion(node)
            actions = [f"(#mean.0, {_value(concept)})"] if senses.mean(sentence, node, (concept.lower(),)) else []
            if node.concept != uw and senses.set_uw(sentence, node, (uw,)):
                actions.append(f"(#uw.0, {quoted(uw)})")
            tests = [f"(#lemma.0, {_value(lemma)})", f"(#cat.0, {reading.pos})"]
            if actions:
                yield Lesson(phase, f"{lemma} means {uw}", tests, actions, context.copy)

    def run(self, text: str, tracer: Tracer | None) -> Analysis:
        self.lessons, self.analyzer._before = [], self._before
        try:
            return super().run(text, tracer)
        finally:
            self.analyzer._before = None

    def replay(self, text: str) -> Replay:
        """Where rules have joined what is to be split, they are blocked, one after another."""
        for _ in range(MAX_UNJOINED):
            analysis = self.run(text, recorder := Recorder(self.analyzer._traced))
            blocks = [
                after.choices[0]
                for split in self.corrections
                if split.kind == "split"
                for before, after in pairwise(recorder.steps)
                if after.choices and _spans(after.state, split.start) and not _spans(before.state, split.start)
            ]
            if not (blocks := [block for block in blocks[:1] if block not in self.corrections]):
                break
            self.corrections = [*self.corrections, *blocks]
        words = [word_of(node) for node in written_nodes(analysis._sentence)]
        return Replay(analysis, recorder.steps, words, recorder.tree)

    def options(self, replay: Replay, start: int) -> list[Option]:
        node = next((node for node in written_nodes(replay.analysis._sentence) if node.start == start), None)
        if node is None:
            return []
        found, concepts = [], self.analyzer._lexicon.concepts
        for reading in self.analyzer._readings(node.word) or node.cohort.readings:
            meanings = [
                (Correction("sense", node.start, node.end, sense_value(reading, sense.uw)), sense.uw, gloss)
                for sense in reading.senses
                for gloss in [concepts.synset(sense.concept)[2] or next((e.gloss for e in sense.entries), "")]
            ]
            label = describe_reading(reading)
            found.append((Correction("reading", node.start, node.end, label), label, meanings))
        return found


def sense_value(reading: Reading, uw: str) -> str:
    return f"{reading.pos} {uw}"


def _spans(state: State | None, border: int) -> bool:
    """Whether a word, and not just a scope, runs across a place in the text."""
    scopes = {link.head for link in state.links if link.label == HOLDS} if state else set()
    return state is not None and any(w.start < border < w.end for w in state.words if w.id not in scopes)
