"""Analysing the sentences of a gold file, and judging each."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

from kbmt.analysis.analyzer import Analyzer
from kbmt.authoring.evaluating.decisions import Decisions
from kbmt.authoring.evaluating.graphs import compare_graph
from kbmt.authoring.evaluating.treebank import GoldTree, read_treebank
from kbmt.authoring.evaluating.trees import compare_tree
from kbmt.authoring.evaluating.verdicts import Fault, Verdict
from kbmt.base.errors import KbmtError, Position
from kbmt.base.files import read_lines, read_source
from kbmt.base.processes import run_in_processes
from kbmt.unl.graph import Graph
from kbmt.unl.interlingua import as_read
from kbmt.unl.reader import read_document

TREEBANK, CORPUS = "treebank", "corpus"
_SNIFFED = 200  # lines


@dataclass
class GoldGraph:
    graph: Graph
    line: int
    is_interlingua: bool

    @property
    def text(self) -> str:
        return self.graph.text


Gold = GoldTree | GoldGraph


def _kind_of(path: Path) -> str:
    if path.suffix.lower() in (".conllu", ".conll", ".unl"):
        return CORPUS if path.suffix.lower() == ".unl" else TREEBANK
    return (
        TREEBANK
        if any(line.startswith(("1\t", "1-2\t", "# text")) for line in islice(read_lines(path), _SNIFFED))
        else CORPUS
    )


def _read_corpus(path: Path) -> Iterator[GoldGraph]:
    for passage in read_document(read_source(path)):
        if passage.error:
            raise passage.error
        if not (passage.graph.text and passage.graph.nodes):
            raise KbmtError("a gold sentence needs its text in {org} and its graph in {unl}", passage.position)
        yield GoldGraph(passage.graph, passage.position.line, passage.is_interlingua)


def read_gold(path: Path) -> tuple[str, list[Gold]]:
    """The whole file is read first, so that a mistake in it is found before the long work."""
    kind = _kind_of(path)
    sentences: list[Gold] = list(read_treebank(path) if kind == TREEBANK else _read_corpus(path))
    if not sentences:
        raise KbmtError("there is no sentence here, in CoNLL-U or in UNL", Position(str(path)))
    return kind, sentences


class Judge:
    def __init__(self, lang: str, kb: tuple[str, ...]) -> None:
        self.analyzer = Analyzer(lang, kb)
        self.analyzer._rating = False
        self.decisions = Decisions(self.analyzer)

    def __call__(self, gold: Gold) -> Verdict:
        self.decisions.forget()
        analysis = next(self.analyzer.stream([gold.text], lines=True))
        if isinstance(gold, GoldTree):
            verdict = compare_tree(analysis, gold, self.decisions)
        else:
            if gold.is_interlingua:
                analysis.graph = as_read(analysis.graph, self.analyzer._inventory)
                analysis._ids = {}
            verdict = compare_graph(analysis, gold.graph, gold.line, self.decisions)
        if analysis.error:
            verdict.faults.insert(0, Fault("rules loop", "loop", analysis.error.message))
        verdict.counts.update(sentences=1, complete=analysis.complete, right=not verdict.faults)
        verdict.fired = self.decisions.fired
        return verdict


_judges: dict[tuple[str, tuple[str, ...]], Judge] = {}  # of a worker process


def _judge_batch(lang: str, kb: tuple[str, ...], batch: list[Gold]) -> list[Verdict]:
    if (lang, kb) not in _judges:
        _judges[lang, kb] = Judge(lang, kb)
    return list(map(_judges[lang, kb], batch))


def verdicts(judge: Judge, kb: tuple[str, ...], sentences: list[Gold], jobs: int) -> Iterator[Verdict]:
    if jobs == 1:
        return map(judge, sentences)
    return run_in_processes(partial(_judge_batch, judge.analyzer.lang, kb), sentences, jobs)
