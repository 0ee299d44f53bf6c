"""Score the links of English graphs against two treebanks, and their confidence against how often they are right.

python benchmarks/links.py DATA SCORER

Only totals are printed.
"""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path
from statistics import mean
from typing import Any

import kbmt
from kbmt.authoring.evaluating.treebank import read_treebank

BANDS = (0, 0.5, 0.7, 0.8, 0.9, 0.95, 1.01)
Graphs = list[dict[str, Any]]


def score(gold: Path, scorer: Path, graphs: Graphs) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graphs.jsonl")
        path.write_text("".join(json.dumps(graph) + "\n" for graph in graphs), "utf-8")
        return subprocess.check_output([sys.executable, scorer, gold, path], text=True).strip()


def band(gold: Path, scorer: Path, graphs: Graphs, low: float, high: float) -> str:
    """The scorer reports on the sure links, so those of one band are made the sure ones."""
    said = [link["confidence"] for graph in graphs for link in graph["relations"] if low <= link["confidence"] < high]
    marked = [
        graph
        | {"relations": [link | {"confidence": int(low <= link["confidence"] < high)} for link in graph["relations"]]}
        for graph in graphs
    ]
    found = dict(figure.split("=") for figure in score(gold, scorer, marked).split())
    return f"  from {low:.2f}: mean {mean(said):.2f}, {found['sure']}% right, {found['sure-share']}% of the links"


if __name__ == "__main__":
    for name in ("en-web-dev.conllu", "en-prose-dev.conllu"):
        treebank, tool = Path(sys.argv[1], "ud", name), Path(sys.argv[2])
        analyses = kbmt.load().stream((tree.text for tree in read_treebank(treebank)), lines=True)
        analysed = [json.loads(analysis.format("json")) for analysis in analyses]
        print(f"{name:<20}", score(treebank, tool, analysed))
        for bounds in pairwise(BANDS):
            print(band(treebank, tool, analysed, *bounds))
