"""Make the built-in counts and weights again, from the training files.

python benchmarks/weights.py DATA SCORER

A count that includes the sentence in hand would seem surer than it is, so each sentence is analysed without its own.
"""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from runpy import run_path
from typing import Any

import word_counts

from kbmt.analysis.result import Analysis
from kbmt.authoring.evaluating.treebank import GoldTree, read_treebank
from kbmt.authoring.tuning import weights
from kbmt.authoring.tuning.cases import Case, Collector
from kbmt.base import folders
from kbmt.base.files import write_text
from kbmt.base.processes import run_in_processes
from kbmt.lexicon.lexicon import Lexicon
from kbmt.notations.native.judging import judged
from kbmt.unl.formats.unl import body

JOBS = 2
COUNTS = folders.BUILT_IN / "dictionaries/en/word-counts.dic"
collector = cache(lambda lang: Collector(lang, ()))
scorer = cache(run_path)


def _without(own: word_counts.Counts, counts: Callable[[str], dict[str, int]], word: str) -> dict[str, int]:
    if word not in own:
        return counts(word)
    left = Counter(counts(word)) - own[word]
    return left if word_counts.is_kept(word, left) else {}


def of_trees(lang: str, trees: list[GoldTree]) -> list[list[Case]]:
    lexicon, found = collector(lang).analyzer._lexicon, []
    for tree in trees:
        lexicon.counts = partial(_without, word_counts.count([tree.words], lexicon), partial(Lexicon.counts, lexicon))
        found.append(collector(lang).by_tree(tree))
        del lexicon.counts
    return found


def _faults(tool: dict[str, Any], gold: Any, analysis: Analysis) -> float:
    found = tool["unl_facts"]("\n".join(body(analysis.graph)))
    unmatched = len(gold.relations) + len(found.relations) - 2 * len(tool["matched_relations"](gold, found))
    return float(unmatched + len(gold.concepts ^ found.concepts) + len(gold.marks ^ found.marks))


def of_meanings(path: str, rows: list[str]) -> list[list[Case]]:
    pairs = (row.split("\t") for row in rows)
    tool = scorer(path)
    return [collector("en").by_outcome(text, partial(_faults, tool, tool["sbn_facts"](sbn))) for text, sbn in pairs]


def cases_of(lang: str, trees: list[GoldTree], rows: list[str], path: str) -> Iterator[Case]:
    for work, items in ((partial(of_trees, lang), trees), (partial(of_meanings, path), rows)):
        yield from (case for cases in run_in_processes(work, items, JOBS) for case in cases)  # type: ignore[arg-type]
    yield from collector(lang).by_examples(judged([folders.BUILT_IN], lang))


def tune(lang: str, cases: Iterator[Case]) -> None:
    tuned = weights.tune(weights.choices_of(weights.rules_of([folders.BUILT_IN], lang), lang), cases, 0)
    print("\n".join(one.describe()[0] for one in tuned))
    weights.write_weights(tuned, folders.BUILT_IN, lang)


if __name__ == "__main__":
    data = Path(sys.argv[1])
    english = list(read_treebank(data / "ud/en-web-train.conllu"))
    counted = word_counts.count((tree.words for tree in english), Collector("en", ()).analyzer._lexicon)
    write_text(COUNTS, word_counts.written(word_counts.HEADER, counted))
    meanings = (data / "pmb/en-train.tsv").read_text(encoding="utf-8").splitlines()
    tune("en", cases_of("en", english, meanings, sys.argv[2]))
    tune("pt", cases_of("pt", list(read_treebank(data / "ud/pt-news-train.conllu")), [], ""))
