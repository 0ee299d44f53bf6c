"""Score English analysis on the Parallel Meaning Bank. Only totals are printed.

python benchmarks/accuracy.py DATA SCORER
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

import kbmt
from kbmt.base.folders import BUILT_IN
from kbmt.unl.formats import write_document
from kbmt.unl.inventory import load_inventory
from kbmt.unl.validation import problems


def score(gold: Path, scorer: Path) -> str:
    sentences = [line.partition("\t")[0] for line in gold.read_text("utf-8").splitlines()]
    graphs = [analysis.graph for analysis in kbmt.load().stream(sentences, lines=True)]
    inventory = load_inventory([BUILT_IN])
    sound = sum(graph.complete and not problems(graph, inventory) for graph in graphs)
    with tempfile.TemporaryDirectory() as folder:
        unl, senses = Path(folder, "unl"), Path(folder, "json")
        for path in (unl, senses):
            path.write_text("".join(write_document(graphs, path.name, inventory)), "utf-8")
        figures = subprocess.check_output([sys.executable, scorer, gold, unl, "--senses", senses], text=True)
    return f"{figures.strip()} complete-and-valid={100 * sound / len(graphs):.1f}"


if __name__ == "__main__":
    for name in ("en-train.tsv", "en-dev.tsv"):
        print(f"{name:<13}", score(Path(sys.argv[1], "pmb", name), Path(sys.argv[2])))
