"""Giving the words of a sentence their readings."""

from __future__ import annotations

from kbmt.analysis.cutting import cuts, is_unspaced
from kbmt.base.characters import fold
from kbmt.engine.compiling.grammar import Grammar
from kbmt.engine.compiling.rules import CompiledPhase
from kbmt.engine.functions.features import inherit
from kbmt.engine.running.stems import find_readings
from kbmt.engine.structure.cohort import Cohort
from kbmt.engine.structure.multiword import mark_beginnings
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.tracing.tracer import Tracer
from kbmt.lexicon.lexicon import REMEMBERED


class LookUp:
    """It remembers the words that it has seen. `untraced` is the grammar for those that it only tries."""

    def __init__(self, untraced: Grammar) -> None:
        self._untraced = untraced
        self._cohorts: dict[str, Cohort] = {}

    def __call__(self, grammar: Grammar, phases: list[CompiledPhase], sentence: Sentence) -> None:
        if sentence.lexicon.make_room() or len(self._cohorts) >= REMEMBERED:
            self._cohorts.clear()
        for node in sentence.chain.nodes():
            if not node.cohort.readings:
                cohort = None if sentence.tracer else self._cohorts.get(node.word)
                if cohort is None:
                    cohort = self._cohorts[node.word] = find_readings(grammar, phases, sentence, node)
                node.read_as(cohort)
        if not sentence.text.isascii():
            for node in [node for node in sentence.chain if not node.cohort.readings and is_unspaced(node.word)]:
                self._cut(grammar, phases, sentence, node)
        mark_beginnings(sentence.lexicon, sentence.chain.nodes())
        if sentence.joined is None:
            sentence.joined = {}

    def _cut(self, grammar: Grammar, phases: list[CompiledPhase], sentence: Sentence, node: Node) -> None:
        """Make a node of each word that the dictionary finds in a run of letters."""
        trial = Sentence(node.text, sentence.lexicon)

        def readings(text: str) -> Cohort:
            if (word := fold(text)) not in self._cohorts:
                self._cohorts[word] = find_readings(self._untraced, phases, trial, Node(0, text, 0, 0))
            return self._cohorts[word]

        found = cuts(node.text, readings)
        if found[0].words < 2:
            return
        if isinstance(sentence.tracer, Tracer):
            sentence.tracer.cut(node, [cut.describe(node.text) for cut in found if cut.unknown == found[0].unknown])
        start = node.start
        for text in found[0].pieces(node.text):
            word = sentence.new_node(text, start, start + len(text), start > node.start or "glued" in node.features)
            word.read_as(find_readings(grammar, phases, sentence, word) if sentence.tracer else readings(text))
            sentence.place(word, node)
            start = word.end
        sentence.take_in(node, word)
        inherit(sentence, word, node)
