"""A grammar's own examples, each with a way to count the faults in an analysis of it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from kbmt.analysis.result import Analysis
from kbmt.base import folders
from kbmt.base.errors import fail
from kbmt.engine.language.examples import Example
from kbmt.engine.language.reader import read_rules
from kbmt.engine.language.stages import WORDS
from kbmt.notations.native.testing import expectation
from kbmt.notations.native.word_examples import claims_of, compare
from kbmt.notations.shared.testers import Faults, graph_faults, read_examples
from kbmt.unl.compare import missing
from kbmt.unl.graph import Graph
from kbmt.unl.interlingua import as_read, is_interlingua


def _lacks(example: Example, expected: Graph, analysis: Analysis) -> float:
    actual = (
        as_read(analysis.graph, analysis._inventory) if is_interlingua("".join(example.expected)) else analysis.graph
    )
    return len(missing(expected, actual)) + (analysis.complete != expected.complete)


def _lacks_of_words(example: Example, analysis: Analysis) -> float:
    return len(compare(claims_of(example), analysis.words)[0]) + (not analysis.complete)


def judged(layers: list[Path], language: str) -> Iterator[tuple[str, Faults]]:
    base = read_rules([folders.rule_files(layer, language) for layer in layers], fail)
    for rule in [*base.rules, *base.evidence]:
        for example in (example for example in rule.examples if example.language in ("", language)):
            of_words = rule.stage == WORDS
            yield (
                example.text,
                partial(_lacks_of_words, example) if of_words else partial(_lacks, example, expectation(example)),
            )
    for passage in read_examples([path for layer in layers for path in folders.example_files(layer, language)]):
        if passage.graph.text and passage.span and language not in passage.graph.translations:
            yield passage.graph.text, partial(graph_faults, passage.graph, passage.is_interlingua)
