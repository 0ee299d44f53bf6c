"""Time what follows a save in the workbench: the sentence again, and then the English examples.

python benchmarks/workbench.py
"""

from __future__ import annotations

import tempfile
import time
from pathlib import Path
from statistics import median

from kbmt.authoring.editing.starting import start
from kbmt.workbench.server import create_app

NAME = "knowledge_base/en/my.rules"
ASKED = {"setup": "en", "text": "The old farmer didn't give Mary two apples."}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        start(Path(folder))
        client = create_app(Path(folder), "token").test_client()

        def post(route: str, **data: str) -> dict:
            return client.post(f"/ui/{route}", json=data, headers={"X-Kbmt-Token": "token"}).json

        post("analyse", **ASKED)
        times = []
        for _ in range(5):
            file, begun = post("file", name=NAME), time.perf_counter()
            post("save", name=NAME, text=file["text"] + "; more\n", version=file["version"])
            post("analyse", **ASKED)
            shown = time.perf_counter() - begun
            count = post("examples", name=NAME, setup="en")["passed"]
            times.append((shown, time.perf_counter() - begun))
        sentence, examples = map(median, zip(*times, strict=True))
        print(f"after a save: the sentence in {sentence:.1f} s, and {count} examples in {examples:.1f} s")


if __name__ == "__main__":
    main()
