"""The functions of the public interface."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from kbmt.analysis.analyzer import Analyzer, Names
from kbmt.analysis.result import Analysis
from kbmt.base.errors import KbmtError
from kbmt.base.source import source_of
from kbmt.documents.document import Text, document_of
from kbmt.engine.running.choices import Choose
from kbmt.generation.generator import Generation, Generator
from kbmt.notations.loading import load_analyzer, load_generator
from kbmt.notations.shared.files import NO_FILES, GrammarFiles, Paths, paths_of
from kbmt.translation import Translator
from kbmt.unl.graph import Graph
from kbmt.unl.reader import read_document

if TYPE_CHECKING:  # reasoning is imported on use, since experta is slow to load
    from kbmt.reasoning.searching.matching import Match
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
    text: Text,
    *,
    lang: str | None = None,
    kb: Paths = (),
    lines: bool = False,
    stop_after: str | None = None,
    trace: str | None = None,
    grammar: GrammarFiles = NO_FILES,
    choose: Choose | None = None,
    markup: str | None = None,
    subject: Names | None = None,
) -> list[Analysis]:
    """The analysis of each sentence of a text, or of the file at a `Path`, or, with `lines`, of each line.

    Project folders and grammar files are read anew at each call; `load` reads them once.
    """
    analyzer = load(lang, kb, grammar=grammar, choose=choose) if kb or grammar or choose else _built_in(lang)
    return analyzer.analyze(text, lines=lines, stop_after=stop_after, trace=trace, markup=markup, subject=subject)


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


def _translator(source: str, to: str, kb: Paths, subject: Names | None, trace: str | None = None) -> Translator:
    kb = paths_of(kb)
    analyzer, generator = (load(source, kb), _generator(to, kb)) if kb else (_built_in(source), _built_in_generator(to))
    return Translator(analyzer, generator, subject, trace=trace)


def translate(
    text: Text,
    *,
    to: str,
    source: str = "en",
    kb: Paths = (),
    trace: str | None = None,
    markup: str | None = None,
    subject: Names | None = None,
) -> list[Generation]:
    """A sentence in the language `to` for each sentence of a text or a file."""
    return list(_translator(source, to, kb, subject, trace).sentences(document_of(text, markup)))


def translate_document(
    text: Text, *, to: str, source: str = "en", kb: Paths = (), markup: str | None = None, subject: Names | None = None
) -> str:
    """What `kbmt translate` prints: Markdown and HTML keep their markup. Its notes and errors are warnings."""

    def text_of(generation: Generation) -> str:
        for note in filter(None, [*generation.notes, generation.error]):
            _warn(KbmtError(f"{generation.graph.text[:60]}: {note}"))
        return generation.text

    return "".join(_translator(source, to, kb, subject).document(document_of(text, markup), text_of))


def ask(
    text: Text,
    question: str,
    *,
    lang: str | None = None,
    kb: Paths = (),
    markup: str | None = None,
    subject: Names | None = None,
) -> Answer:
    """Answer one question about a text, a file or a UNL document. A `Story` reads the text once for many questions."""
    from kbmt.reasoning.story import Story

    story = Story(text, lang=lang, kb=kb, markup=markup, subject=subject)
    answer = story.ask(question, lang=lang)
    answer.notes[:0] = (error.message for error in story.unused)
    return answer


def search(
    text: Text,
    query: str,
    *,
    lang: str | None = None,
    kb: Paths = (),
    markup: str | None = None,
    subject: Names | None = None,
) -> list[Match]:
    """The sentences of a text, a file or a UNL document whose graphs contain that of the query; with slots, each match."""
    from kbmt.reasoning.searching.matching import Search
    from kbmt.reasoning.story import reasoner_for

    return list(Search(reasoner_for(kb, lang), query, lang).over([document_of(text, markup)], lang, subject))


def draft(
    text: Text, *, lang: str | None = None, kb: Paths = (), markup: str | None = None, subject: Names | None = None
) -> str:
    """Dictionary entries to edit, for the unknown words and the recurring terms of a text or a file."""
    from kbmt.analysis.drafting import drafted

    return drafted(load(lang, kb) if kb else _built_in(lang), [document_of(text, markup)], subject)
