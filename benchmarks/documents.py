"""Time and peak memory of a search with slots, over a short and a ten times longer document in each markup.

python benchmarks/documents.py
"""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

from reasoning import text
from speed import measure

SEARCH = [sys.executable, "-m", "kbmt", "search", "?who buys ?what", "--format", "csv", "--from", "en", "--markup"]
SHAPES = {"markdown": ("## Part\n\n", "- *{}* {}\n"), "html": ("<h2>Part</h2>\n", "<p><i>{}</i> {}</p>\n")}


def document(markup: str, sentences: int) -> str:
    heading, item = SHAPES[markup]
    lines = enumerate(text(sentences).splitlines())
    return "".join((heading if n % 1000 == 0 else "") + item.format(*line.split(" ", 1)) for n, line in lines)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "document")
        for name in SHAPES:
            for size in (10_000, 100_000):
                path.write_text(document(name, size), "utf-8")
                seconds, memory = measure([*SEARCH, name, "-f", path], path)
                print(f"{name:<9}{size:>8,} sentences: {seconds:.0f} s, {memory:.0f} MB")
