"""The functions of the public interface."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis
from kbmt.engine.knowledge import Folder
from kbmt.generation.generator import Generation, Generator
from kbmt.source import Source, split_lines
from kbmt.unl.graph import Graph
from kbmt.unl.reader import read_document


def load(lang: str = "en", kb: Folder | Iterable[Folder] = ()) -> Analyzer:
    """Load a language, with the project folders in `kb` laid over it; the last one wins."""
    return Analyzer(lang, kb)


_built_in = cache(load)


def analyze(
    text: str,
    *,
    lang: str = "en",
    kb: Folder | Iterable[Folder] = (),
    lines: bool = False,
    stop_after: str | None = None,
    trace: str | None = None,
) -> list[Analysis]:
    """The analysis of each sentence of `text` or, with `lines`, of each line.

    Project folders are read anew at each call; `load` reads them once.
    """
    analyzer = load(lang, kb) if kb else _built_in(lang)
    return analyzer.analyze(text, lines=lines, stop_after=stop_after, trace=trace)


_built_in_generator = cache(Generator)


def _generator(to: str, kb: Folder | Iterable[Folder]) -> Generator:
    return Generator(to, kb) if kb else _built_in_generator(to)


def generate(
    unl: str | Iterable[Graph],
    *,
    to: str,
    kb: Folder | Iterable[Folder] = (),
    stop_after: str | None = None,
    trace: str | None = None,
) -> list[Generation]:
    """A sentence in the language `to` for each graph, or for each sentence of a UNL document."""
    generator = _generator(to, kb)
    if isinstance(unl, str):
        passages = read_document(Source("<text>", "\n".join(split_lines(unl))))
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


def translate(
    text: str, *, to: str, source: str = "en", kb: Folder | Iterable[Folder] = (), trace: str | None = None
) -> list[Generation]:
    """A sentence in the language `to` for each sentence of `text`."""
    kb = [kb] if isinstance(kb, str) or not isinstance(kb, Iterable) else list(kb)
    analyzer = load(source, kb) if kb else _built_in(source)
    return [one for (one,) in translations(analyzer, _generator(to, kb), text, False, None, trace)]
