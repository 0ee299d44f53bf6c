"""Runs a language's phases over sentences."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, takewhile

from kbmt.analysis import text as texts
from kbmt.analysis.cutting import cuts, is_unspaced
from kbmt.analysis.meaning import graph_of
from kbmt.analysis.result import Analysis
from kbmt.base.characters import CONTROL, clean, fold
from kbmt.base.source import split_lines
from kbmt.engine.compiling.grammar import CompiledPhase, Grammar
from kbmt.engine.functions.features import inherit
from kbmt.engine.functions.steering import block
from kbmt.engine.language.stages import STAGES
from kbmt.engine.running.chaining import RuleLoop, run_phases
from kbmt.engine.running.knowledge import Folder, Knowledge, require_choices
from kbmt.engine.running.stems import find_readings
from kbmt.engine.structure.cohort import Cohort
from kbmt.engine.structure.marks import SENTENCE_END
from kbmt.engine.structure.multiword import mark_beginnings, multiwords
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.engine.structure.view import draw_sentence
from kbmt.engine.tracing.tracer import Tracer
from kbmt.lexicon.lexicon import REMEMBERED
from kbmt.lexicon.reading import Reading
from kbmt.unl.formats.unl import body
from kbmt.unl.graph import Graph

_ENDING = frozenset(["#end-sentence", SENTENCE_END])
_UNSPACED, _LETTERS_A_WORD = re.compile(f"[{texts.UNSPACED}]"), 2  # to count words before they are cut
_ATTEMPTS = 4  # at finding the ends of sentences, each without the rules that looped before


def _is_look_up(phase: CompiledPhase) -> bool:
    return phase.direction == "stems"


class Analyzer(Knowledge):
    """One language's dictionaries and rules of analysis, with any project folders laid over them."""

    _before: Callable[[CompiledPhase, Sentence], None] | None = None  # may step in as each phase begins

    def __init__(self, lang: str = "en", kb: Folder | Iterable[Folder] = ()) -> None:
        super().__init__(lang, kb, generation=False)
        self._cohorts: dict[str, Cohort] = {}
        self._ends_by_rule = any(not _ENDING.isdisjoint(phase.does) for phase in self._grammar.phases)
        # For each stage, its phases in runs: those that look words up, and those that work on the sentence.
        self._runs = {
            stage: [list(run) for _, run in groupby((p for p in self._grammar.phases if p.stage == stage), _is_look_up)]
            for stage in STAGES
        }

    def analyze(
        self, text: str, *, lines: bool = False, stop_after: str | None = None, trace: str | None = None
    ) -> list[Analysis]:
        """The analysis of each sentence of `text` or, with `lines`, of each line."""
        return list(self.stream(text, lines=lines, stop_after=stop_after, trace=trace))

    def stream(
        self, source: Iterable[str], *, lines: bool = False, stop_after: str | None = None, trace: str | None = None
    ) -> Iterator[Analysis]:
        """The same for the lines of a file, which are read only as they are needed."""
        require_choices(stop_after, STAGES, trace)
        for sentence in self._sentences(split_lines(source) if isinstance(source, str) else source, lines):
            yield self._analyze(sentence, stop_after or STAGES[-1], Tracer(trace) if trace else None)

    def _sentences(self, source: Iterable[str], lines: bool) -> Iterator[str]:
        cleaned = (clean(line).strip() for line in source)
        return cleaned if lines else texts.sentences(cleaned, self._find_ends)

    def _find_ends(self, text: str) -> list[int]:
        """Where sentences end, by the phases that come before the look-up."""
        if not self._ends_by_rule:
            return texts.plain_ends(text)
        early = list(takewhile(lambda p: p.stage == STAGES[0] and not _is_look_up(p), self._grammar.phases))
        looping: tuple[str, ...] = ()
        for _ in range(_ATTEMPTS):
            sentence = Sentence(text, self._lexicon)
            texts.fill(sentence)
            for node in sentence.nodes if looping else ():
                block(sentence, node, looping)
            try:
                run_phases(self._grammar, early, sentence, len(sentence.nodes))
                break
            except RuleLoop as loop:  # reported with the sentence in which it happens, which must not be the paragraph
                looping += tuple(map(str.lower, loop.rules))
        return [node.end for node in sentence.chain if SENTENCE_END in node.features]

    def _look_up(self, grammar: Grammar, phases: list[CompiledPhase], sentence: Sentence) -> None:
        if len(self._cohorts) >= REMEMBERED:
            self._cohorts.clear()
        for node in sentence.chain:
            if not node.cohort.readings:
                if sentence.tracer or node.word not in self._cohorts:
                    self._cohorts[node.word] = find_readings(grammar, phases, sentence, node)
                node.read_as(self._cohorts[node.word])
        if not sentence.text.isascii():
            for node in [node for node in sentence.chain if not node.cohort.readings and is_unspaced(node.word)]:
                self._cut(grammar, phases, sentence, node)
        mark_beginnings(self._lexicon, sentence.chain)

    def _cut(self, grammar: Grammar, phases: list[CompiledPhase], sentence: Sentence, node: Node) -> None:
        """Make a node of each word that the dictionary finds in a run of letters."""
        untraced = Sentence(node.text, self._lexicon)

        def look_up(text: str) -> Cohort:
            if (word := fold(text)) not in self._cohorts:
                self._cohorts[word] = find_readings(self._grammar, phases, untraced, Node(0, text, 0, 0))
            return self._cohorts[word]

        found = cuts(node.text, look_up)
        if found[0].words < 2:
            return
        if isinstance(sentence.tracer, Tracer):
            sentence.tracer.cut(node, [cut.describe(node.text) for cut in found if cut.unknown == found[0].unknown])
        start = node.start
        for text in found[0].pieces(node.text):
            word = sentence.new_node(text, start, start + len(text), start > node.start or "glued" in node.features)
            word.read_as(find_readings(grammar, phases, sentence, word) if sentence.tracer else look_up(text))
            sentence.place(word, node)
            start = word.end
        sentence.merge(node, word)
        inherit(sentence, word, node)

    def _drop_the_stop(self, sentence: Sentence) -> None:
        """Where no rule ends sentences, a full stop that no rule took says only that this one has ended."""
        last = sentence.chain.end.prev
        if last.prev.exists and last.text in texts.FULL_STOPS and not (last.inner or last.cases or last.heads):
            sentence.remove(last)

    def _readings(self, form: str) -> tuple[Reading, ...]:
        """The readings of one word, or of an entry of several, before any context."""
        sentence = Sentence(form, self._lexicon)
        for word in [form] if len(form.split()) < 2 else form.split():
            sentence.place(sentence.new_node(word, 0, 0), sentence.chain.end)
        self._look_up(self._grammar, list(filter(_is_look_up, self._grammar.phases)), sentence)
        first, last = sentence.chain.start.next, sentence.chain.end.prev
        whole = [first.cohort] if first is last else [c for end, c in multiwords(self._lexicon, first) if end is last]
        return whole[0].readings if whole else self._lexicon.readings(fold(form))

    def _run_stage(self, stage: str, grammar: Grammar, sentence: Sentence, size: int) -> None:
        if stage == STAGES[0] and not any(map(_is_look_up, grammar.phases)):
            self._look_up(grammar, [], sentence)
        for run in self._runs[stage]:
            if _is_look_up(run[0]):
                self._look_up(grammar, list(self._announced(run, sentence)), sentence)
            else:
                run_phases(grammar, self._announced(run, sentence) if self._before else run, sentence, size)

    def _announced(self, phases: list[CompiledPhase], sentence: Sentence) -> Iterator[CompiledPhase]:
        for phase in phases:
            if self._before:
                self._before(phase, sentence)
            yield phase

    def _analyze(self, text: str, last: str, tracer: Tracer | None) -> Analysis:
        grammar = self._grammar_for(tracer)
        sentence = Sentence(CONTROL.sub("\ufffd", text), self._lexicon, tracer)
        graph, error = Graph(sentence.text, self.lang), None
        texts.fill(sentence, texts.MAX_WORDS + 1)
        size = len(sentence.nodes) + (0 if text.isascii() else len(_UNSPACED.findall(text)) // _LETTERS_A_WORD)
        if size > texts.MAX_WORDS or sentence.text != text:
            too_long = f"the sentence has more than {texts.MAX_WORDS:,} words and marks, which is the limit"
            graph.incomplete = too_long if size > texts.MAX_WORDS else "the line holds binary data, not text"
            sentence = Sentence(graph.text, self._lexicon)
        try:
            for stage in STAGES[: STAGES.index(last) + 1] if graph.complete else ():
                if tracer:
                    tracer.stage = stage
                self._run_stage(stage, grammar, sentence, size)
                if stage == last != STAGES[0] and not self._ends_by_rule:
                    self._drop_the_stop(sentence)
                if stage == STAGES[-1]:
                    graph = graph_of(sentence, self.lang, self._inventory)
                elif stage == last != STAGES[0] and sentence.chain.start.next.next.exists:
                    graph.incomplete = "more than one head remains"
                if tracer:
                    tracer.end_stage(body(graph) if stage == STAGES[-1] else draw_sentence(sentence))
        except RuleLoop as loop:
            graph.incomplete, error = loop.message, loop
            sentence = Sentence(graph.text, self._lexicon)
        return Analysis(graph, last, tracer.events if tracer else [], error, sentence, self._inventory)
