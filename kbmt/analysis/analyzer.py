"""Runs a language's phases over sentences."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby, takewhile

from kbmt.analysis import text as texts
from kbmt.analysis.alternatives import Umpire, otherwise
from kbmt.analysis.confidence import rate_relations
from kbmt.analysis.lookup import LookUp
from kbmt.analysis.meaning import graph_of
from kbmt.analysis.result import Analysis
from kbmt.analysis.subjects import subjects_of, with_subjects
from kbmt.analysis.words.layer import bare_words, word_layer
from kbmt.analysis.words.syntax import Syntax
from kbmt.analysis.words.tree import word_tree
from kbmt.base.characters import CONTROL, fold
from kbmt.documents import excerpts
from kbmt.documents.document import Document, Text, document_of
from kbmt.documents.excerpts import Excerpt
from kbmt.engine.compiling.grammar import Grammar
from kbmt.engine.compiling.rules import CompiledPhase
from kbmt.engine.functions.steering import block
from kbmt.engine.language.stages import ANALYSIS_STAGES, STAGES, WORDS
from kbmt.engine.running.chaining import run_phases
from kbmt.engine.running.choices import asked
from kbmt.engine.running.knowledge import Folder, Knowledge, require_choices
from kbmt.engine.running.loops import RuleLoop
from kbmt.engine.structure.marks import SENTENCE_END
from kbmt.engine.structure.multiword import multiwords
from kbmt.engine.structure.sentence import Sentence
from kbmt.engine.structure.view import draw_sentence
from kbmt.engine.tracing.tracer import Tracer
from kbmt.lexicon.reading import Reading
from kbmt.unl.formats.unl import body
from kbmt.unl.graph import Graph, Word

_ENDING = frozenset(["#end-sentence", SENTENCE_END])
_ATTEMPTS = 4  # at finding the ends of sentences, each without the rules that looped before

Names = str | Iterable[str]


def _is_look_up(phase: CompiledPhase) -> bool:
    return phase.direction == "stems"


class Analyzer(Knowledge):
    """One language's dictionaries and rules of analysis, with any project folders laid over them."""

    _before: Callable[[CompiledPhase, Sentence], None] | None = None  # may step in as each phase begins
    _has_subjects = False  # whether any rule asks for the subject of the text
    _rating = True  # whether to work out confidences without a trace; an owner that shows none can spare the time

    def __init__(self, lang: str = "en", kb: Folder | Iterable[Folder] = ()) -> None:
        super().__init__(lang, kb, generation=False)
        self._look_up = LookUp(self._grammar)
        self._strips = any(map(_is_look_up, self._grammar.phases))
        self._ends_by_rule = any(not _ENDING.isdisjoint(phase.does) for phase in self._grammar.phases)
        self._has_subjects = any("#subject" in phase.does for phase in self._grammar.phases)
        # For each stage, its phases in runs: those that look words up, and those that work on the sentence.
        self._runs = {
            stage: [list(run) for _, run in groupby((p for p in self._grammar.phases if p.stage == stage), _is_look_up)]
            for stage in ANALYSIS_STAGES
        }

    def analyze(
        self,
        text: Text,
        *,
        lines: bool = False,
        stop_after: str | None = None,
        trace: str | None = None,
        markup: str | None = None,
        subject: Names | None = None,
    ) -> list[Analysis]:
        """The analysis of each sentence of a text or a file or, with `lines`, of each line."""
        return list(self.stream(text, lines=lines, stop_after=stop_after, trace=trace, markup=markup, subject=subject))

    def stream(
        self,
        source: Text | Iterable[str],
        *,
        lines: bool = False,
        stop_after: str | None = None,
        trace: str | None = None,
        markup: str | None = None,
        subject: Names | None = None,
    ) -> Iterator[Analysis]:
        """The same, also for some lines. They and a file are read only as they are needed."""
        require_choices(stop_after, STAGES, trace)
        yield from self._analyses(document_of(source, markup), subject, trace, lines, stop_after)

    def _analyses(
        self,
        document: Document,
        subject: Names | None,
        trace: str | None = None,
        lines: bool = False,
        stop_after: str | None = None,
    ) -> Iterator[Analysis]:
        return (self._read(excerpt, stop_after, trace) for excerpt in self._excerpts(document, lines, subject))

    def _cut(self, document: Document, lines: bool) -> Iterator[Excerpt]:
        return excerpts.lines(document) if lines else excerpts.sentences(document, self._find_ends)

    def _sentences(self, source: Iterable[str], lines: bool) -> Iterator[str]:
        return (excerpt.text for excerpt in self._cut(Document(source), lines))

    def _excerpts(self, document: Document, lines: bool = False, subject: Names | None = None) -> Iterator[Excerpt]:
        """Unless the caller or a project names the subject, running text shows its own. Lines have none in common."""
        found = self._cut(document, lines)
        if not self._has_subjects:
            return found
        subjects = self._lexicon.subjects
        if subject is not None:
            named = subjects.named([subject] if isinstance(subject, str) else subject)
            return (replace(excerpt, subjects=named) for excerpt in found)
        return found if lines or subjects.always else with_subjects(found, self._readings, subjects)

    def _alone(self, text: str) -> Excerpt:
        """A sentence that is all of its text."""
        subjects = self._lexicon.subjects
        shows = self._has_subjects and not subjects.always
        return Excerpt(text, subjects=subjects_of([text], self._readings, subjects) if shows else None)

    def _read(self, excerpt: Excerpt, stop_after: str | None = None, trace: str | None = None) -> Analysis:
        analysis = self._analyze(
            excerpt.text, stop_after or STAGES[-1], Tracer(trace) if trace else None, None, excerpt
        )
        analysis.graph.place, analysis._excerpt = excerpt.place, excerpt
        return analysis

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
        ends = [node.end for node in sentence.chain.nodes() if SENTENCE_END in node.features]
        sentence.discard()
        return ends

    def _readings(self, form: str) -> tuple[Reading, ...]:
        """The readings of one word, or of an entry of several, before any context."""
        sentence = Sentence(form, self._lexicon)
        for word in [form] if len(form.split()) < 2 else form.split():
            sentence.place(sentence.new_node(word, 0, 0), sentence.chain.end)
        self._look_up(self._grammar, list(filter(_is_look_up, self._grammar.phases)), sentence)
        first, last = sentence.chain.start.next, sentence.chain.end.prev
        whole = [first.cohort] if first is last else [c for end, c in multiwords(self._lexicon, first) if end is last]
        sentence.discard()
        return whole[0].readings if whole else self._lexicon.readings(fold(form))

    def _run_stage(self, stage: str, grammar: Grammar, sentence: Sentence, size: int) -> None:
        if stage == STAGES[0] and not self._strips:
            self._look_up(grammar, [], sentence)
        for run in self._runs[stage]:
            phases = self._announced(run, sentence) if self._before else run
            if _is_look_up(run[0]):
                self._look_up(grammar, list(phases), sentence)
            else:
                run_phases(grammar, phases, sentence, size)

    def _announced(self, phases: list[CompiledPhase], sentence: Sentence) -> Iterator[CompiledPhase]:
        for phase in phases:
            if self._before:
                self._before(phase, sentence)
            yield phase

    def _drop_the_stop(self, sentence: Sentence) -> None:
        """Where no rule ends sentences, a full stop that no rule took says only that this one has ended."""
        last = sentence.chain.end.prev
        if last.prev.exists and last.text in texts.FULL_STOPS and not (last.inner or last.cases or last.heads):
            sentence.remove(last)

    def _words(self, analysis: Analysis, syntax: Syntax, grammar: Grammar) -> list[Word]:
        tree, tracer = word_tree(analysis._sentence, syntax), analysis._sentence.tracer
        try:
            self._run_stage(WORDS, grammar, tree.sentence, len(tree.words))
        except RuleLoop as loop:
            analysis.graph.incomplete, analysis.error = loop.message, loop
            return bare_words(analysis.text)
        if isinstance(tracer, Tracer):
            tracer.stage = WORDS
            tracer.end_stage(draw_sentence(tree.sentence))
        analysis._tree = tree
        return word_layer(tree, analysis._sentence, analysis._ids, analysis.graph)

    def _others(self, sentence: Sentence, excerpt: Excerpt) -> Iterator[Analysis]:
        for difference, other in otherwise(
            sentence, partial(self._analyze, sentence.text, STAGES[-1], None, excerpt=excerpt)
        ):
            other.graph.differs, other.graph.place = difference, excerpt.place
            yield other

    def _analyze(
        self, text: str, last: str, tracer: Tracer | None, umpire: Umpire | None = None, excerpt: Excerpt | None = None
    ) -> Analysis:
        grammar, excerpt = self._grammar_for(tracer), excerpt or self._alone(text)
        sentence = Sentence(CONTROL.sub("\ufffd", text), self._lexicon, tracer)
        result = Analysis(
            Graph(sentence.text, self.lang), last, tracer.events if tracer else [], None, sentence, self._inventory
        )
        result._make_words = partial(bare_words, sentence.text) if last == STAGES[-1] else None
        sentence.choices.rating = self._rating or tracer is not None
        sentence.choices.umpire = umpire or (partial(asked, self._choose) if self._choose else None)
        sentence.subjects = self._lexicon.subjects.always if excerpt.subjects is None else excerpt.subjects
        result._excerpt = excerpt
        texts.fill(sentence, texts.MAX_WORDS + 1, excerpt.literals)
        size = texts.size_of(sentence)
        if size > texts.MAX_WORDS:
            result.graph.incomplete = (
                f"the sentence has more than {texts.MAX_WORDS:,} words and marks, which is the limit"
            )
        elif sentence.text != text:
            result.graph.incomplete = "the line holds binary data, not text"
        else:
            try:
                self._run_stages(result, grammar, tracer, size)
                return result
            except RuleLoop as loop:
                result.graph.incomplete, result.error = loop.message, loop
        result._sentence = Sentence(result.text, self._lexicon)
        return result

    def _run_stages(self, result: Analysis, grammar: Grammar, tracer: Tracer | None, size: int) -> None:
        sentence, written = result._sentence, 0
        for stage in STAGES[: STAGES.index(result.stage) + 1]:
            if tracer:
                tracer.stage = stage
            if stage == STAGES[-1]:
                syntax = Syntax(sentence, written)
            self._run_stage(stage, grammar, sentence, size)
            written = written or len(sentence.nodes)
            if stage == result.stage != STAGES[0] and not self._ends_by_rule:
                self._drop_the_stop(sentence)
            if stage == STAGES[-1]:
                result.graph = graph_of(sentence, self.lang, self._inventory, result._ids)
                rate_relations(result.graph, result._ids, syntax, sentence.choices.trust)
                result._make_words = partial(self._words, result, syntax, grammar)
                result._make_others = partial(self._others, sentence, result._excerpt)
            elif stage == result.stage != STAGES[0] and sentence.chain.start.next.next.exists:
                result.graph.incomplete = "more than one head remains"
            if tracer:
                tracer.end_stage(body(result.graph) if stage == STAGES[-1] else draw_sentence(sentence))
