"""The functions of the public interface."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis
from kbmt.base.errors import KbmtError
from kbmt.base.source import source_of
from kbmt.engine.running.choices import Choose
from kbmt.generation.generator import Generation, Generator
from kbmt.notations.loading import load_analyzer, load_generator
from kbmt.notations.shared.files import NO_FILES, GrammarFiles, Paths, paths_of
from kbmt.unl.graph import Graph
from kbmt.unl.reader import read_document

if TYPE_CHECKING:  # reasoning is imported on use, since experta is slow to load
    from kbmt.reasoning.search import Match
    from kbmt.reasoning.story import Answer


def _warn(error: KbmtError) -> None:
    warnings.warn(str(error), stacklevel=2)


def load(
    lang: str | None = None, kb: Paths = (), *, grammar: GrammarFiles = NO_FILES, choose: Choose | None = None
) -> Analyzer:
    """Load a language, with the project folders in `kb` laid over it; the last one wins."""
    analyzer = load_analyzer(lang, kb, grammar, _warn)
    analyzer._choose = choose
    return analyzer


_built_in = cache(load)


def analyze(
    text: str,
    *,
    lang: str | None = None,
    kb: Paths = (),
    lines: bool = False,
    stop_after: str | None = None,
    trace: str | None = None,
    grammar: GrammarFiles = NO_FILES,
    choose: Choose | None = None,
) -> list[Analysis]:
    """The analysis of each sentence of `text` or, with `lines`, of each line.

    Project folders and grammar files are read anew at each call; `load` reads them once.
    """
    analyzer = load(lang, kb, grammar=grammar, choose=choose) if kb or grammar or choose else _built_in(lang)
    return analyzer.analyze(text, lines=lines, stop_after=stop_after, trace=trace)


def _generator(
    to: str | None, kb: Paths = (), grammar: GrammarFiles = NO_FILES, choose: Choose | None = None
) -> Generator:
    generator = load_generator(to, kb, grammar, _warn)
    generator._choose = choose
    return generator


_built_in_generator = cache(_generator)


def generate(
    unl: str | Iterable[Graph],
    *,
    to: str | None = None,
    kb: Paths = (),
    stop_after: str | None = None,
    trace: str | None = None,
    grammar: GrammarFiles = NO_FILES,
    choose: Choose | None = None,
) -> list[Generation]:
    """A sentence in the language `to` for each graph, or for each sentence of a UNL document."""
    generator = _generator(to, kb, grammar, choose) if kb or grammar or choose else _built_in_generator(to)
    if isinstance(unl, str):
        passages = read_document(source_of(unl))
        return [generator.say_passage(passage, stop_after, trace) for passage in passages]
    return [generator.say(graph, stop_after, trace) for graph in unl]


def translations(
    analyzer: Analyzer,
    generator: Generator,
    source: Iterable[str],
    lines: bool,
    stop_after: str | None,
    trace: str | None,
) -> Iterator[list[Generation]]:
    """For each sentence, or for each line, what is generated from its sentences."""

    def say(analysis: Analysis) -> Generation:
        generation = generator.say(analysis.graph, stop_after, trace)
        generation.trace[:0], generation.error = analysis.trace, analysis.error or generation.error
        return generation

    if lines:
        return ([say(analysis) for analysis in analyzer.stream([line], trace=trace)] for line in source)
    return ([say(analysis)] for analysis in analyzer.stream(source, trace=trace))


def translate(text: str, *, to: str, source: str = "en", kb: Paths = (), trace: str | None = None) -> list[Generation]:
    """A sentence in the language `to` for each sentence of `text`."""
    kb = paths_of(kb)
    analyzer, generator = (load(source, kb), _generator(to, kb)) if kb else (_built_in(source), _built_in_generator(to))
    return [one for (one,) in translations(analyzer, generator, text, False, None, trace)]


def ask(text: str, question: str, *, lang: str | None = None, kb: Paths = ()) -> Answer:
    """Answer one question about a text or a UNL document. A `Story` reads the text once for many questions."""
    from kbmt.reasoning.story import Story

    story = Story(text, lang=lang, kb=kb)
    answer = story.ask(question, lang=lang)
    answer.notes[:0] = (error.message for error in story.unused)
    return answer


def search(text: str, query: str, *, lang: str | None = None, kb: Paths = ()) -> list[Match]:
    """The sentences of a text or a UNL document whose graphs contain that of the query."""
    from kbmt.reasoning.search import matches_in
    from kbmt.reasoning.story import reasoner_for

    return list(matches_in(reasoner_for(kb, lang), [source_of(text)], query, lang, lang))
