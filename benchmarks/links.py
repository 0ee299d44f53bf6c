"""Score the links of English graphs against two treebanks. Only totals are printed.

python benchmarks/links.py DATA SCORER
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

import kbmt
from kbmt.authoring.evaluating.treebank import read_treebank


def score(gold: Path, scorer: Path) -> str:
    analyses = kbmt.load().stream((tree.text for tree in read_treebank(gold)), lines=True)
    with tempfile.TemporaryDirectory() as folder:
        graphs = Path(folder, "graphs.jsonl")
        graphs.write_text("".join(analysis.format("json") for analysis in analyses), "utf-8")
        return subprocess.check_output([sys.executable, scorer, gold, graphs], text=True).strip()


if __name__ == "__main__":
    for name in ("en-web-dev.conllu", "en-prose-dev.conllu"):
        print(f"{name:<20}", score(Path(sys.argv[1], "ud", name), Path(sys.argv[2])))
