"""Time IAN and EUGENE grammars of 300 rules: the example's, spread among others of the same shapes.

python benchmarks/trules.py
"""

from __future__ import annotations

import random
import re
import tempfile
import time
from pathlib import Path

import kbmt

EXAMPLE = Path(__file__).parents[1] / "examples" / "ian"
RULES, SENTENCES = 300, 2000
PHRASES = ("the old dog", "a cat", "3 boys", "Ann", "the very happy girl", "this goose", "every small cat")
VERBS = ("kissed", "will open", "did not eat", "picked up", "booked")
ENDS = ("", " yesterday", " in the garden", " under a red table", " with a key")


def padded(name: str, folder: str) -> Path:
    """Each added rule is one of the example's, with a feature asked for in its first node that no word has."""
    own = [line for line in (EXAMPLE / name).read_text().splitlines() if line and not line.startswith(";")]
    rules = list(own)
    for number in range(RULES - len(own)):
        rules.insert(random.randrange(len(rules)), re.sub(r"\(", f"(CLASS{number},", random.choice(own), count=1))
    Path(folder, name).write_text("\n".join(rules))
    return Path(folder, name)


def main() -> None:
    random.seed(0)
    texts = ["{} {} {}{}".format(*map(random.choice, (PHRASES, VERBS, PHRASES, ENDS))) for _ in range(SENTENCES)]
    with tempfile.TemporaryDirectory() as folder:
        ian, eugene = (
            kbmt.GrammarFiles(
                dictionary=[path for path in (EXAMPLE / "words.dic", EXAMPLE / f"{direction}.dic") if path.exists()],
                t_rules=padded(f"{direction}.trules", folder),
                d_rules=EXAMPLE / f"{direction}.drules",
            )
            for direction in ("analysis", "generation")
        )
        start = time.perf_counter()
        graphs = [analysis.graph for analysis in kbmt.analyze("\n".join(texts), grammar=ian)]
        middle = time.perf_counter()
        said = [result.text for result in kbmt.generate(graphs, grammar=eugene)]
        end = time.perf_counter()
    if said != texts:
        raise SystemExit(
            f"a sentence came back changed: {next(p for p in zip(texts, said, strict=True) if p[0] != p[1])}"
        )
    words = sum(len(text.split()) for text in texts) / SENTENCES
    print(f"{RULES} T-rules, {words:.1f} words a sentence: analysis {SENTENCES / (middle - start):.0f}", end=" ")
    print(f"and generation {SENTENCES / (end - middle):.0f} sentences a second")


if __name__ == "__main__":
    main()
