"""Score generation and translation with sacrebleu's chrF. Only totals are printed.

python benchmarks/translation.py DATA
"""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from sacrebleu import corpus_chrf

READ = 300  # the lines of a Tatoeba file whose errors may be read; the rest are for measuring


def columns(path: Path) -> list[list[str]]:
    return [
        list(column)
        for column in zip(*(line.split("\t") for line in path.read_text("utf-8").splitlines()), strict=True)
    ]


def translate(sentences: list[str], language: str, *options: str) -> list[str]:
    command = [sys.executable, "-m", "kbmt", "translate", "--lines", "--to", language, *options]
    return subprocess.run(command, input="\n".join(sentences), capture_output=True, text=True).stdout.split("\n")[:-1]


def report(name: str, sentences: list[str], references: list[str], language: str, *options: str) -> None:
    print(f"{name:<46} chrF {corpus_chrf(translate(sentences, language, *options), [references]).score:.1f}")


def add_wordnet(table: Path, language: str, project: Path) -> None:
    """As docs/generation.md describes."""
    target = project / "dictionaries" / language / "wordnet.dic"
    subprocess.run([sys.executable, "-m", "kbmt", "dict", "import", table, "-o", target], capture_output=True)


def complete(sentences: list[str], language: str) -> float:
    command = [sys.executable, "-m", "kbmt", "analyze", "--lines", "--lang", language, "--format", "json"]
    lines = subprocess.run(command, input="\n".join(sentences), capture_output=True, text=True).stdout.splitlines()
    return 100 * sum(json.loads(line)["complete"] for line in lines) / len(sentences)


def portuguese(data: Path) -> None:
    english, portuguese = columns(data / "tatoeba/en-pt.tsv")
    for name, lines in ((f"first {READ} lines", slice(READ)), ("other lines", slice(READ, None))):
        report(f"en → pt, {name}", english[lines], portuguese[lines], "pt")
        report(f"pt → en, {name}", portuguese[lines], english[lines], "en", "--from", "pt")
        print(f"Portuguese analyses complete, {name}: {complete(portuguese[lines], 'pt'):.1f}%")
    with tempfile.TemporaryDirectory() as wide:
        add_wordnet(data / "omw/wn-data-por.tab", "pt", Path(wide))
        name = "other lines, with the wordnet"
        report(f"en → pt, {name}", english[READ:], portuguese[READ:], "pt", "--kb", wide)
        report(f"pt → en, {name}", portuguese[READ:], english[READ:], "en", "--from", "pt", "--kb", wide)


def main(data: Path) -> None:
    dev, train = (columns(data / "pmb" / name)[0] for name in ("en-dev.tsv", "en-train.tsv"))
    english, french = columns(data / "tatoeba/en-fr.tsv")
    report("en → UNL → en, en-dev.tsv", dev, dev, "en")
    report(f"en → fr, first {READ} lines", english[:READ], french[:READ], "fr")
    report("en → fr, other lines", english[READ:], french[READ:], "fr")
    with tempfile.TemporaryDirectory() as wide:
        add_wordnet(data / "omw/wn-data-fra.tab", "fr", Path(wide))
        report("en → fr, other lines, with the French wordnet", english[READ:], french[READ:], "fr", "--kb", wide)
        starred = [" ".join(translate(dev, "fr", *options)).count("*") for options in ([], ["--kb", wide])]
        print("words of en-dev.tsv left untranslated: {}, and {} with the French wordnet".format(*starred))
    start = time.perf_counter()
    translate(train, "fr")
    print(f"en → fr, en-train.tsv, whole process: {len(train) / (time.perf_counter() - start):.0f} sentences a second")
    portuguese(data)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
