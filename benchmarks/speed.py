"""Speed, memory and growth of whole `kbmt analyze` processes, beside Link Grammar and spaCy if they are installed.

    python benchmarks/speed.py DATA [PYTHON-WITH-SPACY]

Each time is the median of a few rounds, taken in turn, on one core and with a warm cache. Linux only.
"""

from __future__ import annotations

import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from kbmt.base import folders
from kbmt.base.compiled import COMPILED
from kbmt.engine.compiling.grammar import Grammar

ANALYZE = [sys.executable, "-m", "kbmt", "analyze", "--lines"]
LINK_PARSER = ["link-parser", "en", "-verbosity=0", "-graphics=0", "-spell=0"]
SPACY = """import sys, spacy
for _ in spacy.load("en_core_web_sm", exclude=["ner"]).pipe(line.strip() for line in sys.stdin): pass"""
CLAUSE = "the old farmer gave Mary two red apples in the garden"

Trial = tuple[Sequence[str | Path], Path]  # a command and its input


def measure(command: Sequence[str | Path], source: Path) -> tuple[float, float]:
    """Seconds, and peak megabytes."""
    with open(source) as stdin:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=stdin, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def median(rounds: int, *trials: Trial) -> list[tuple[float, float]]:
    runs = zip(*([measure(*trial) for trial in trials] for _ in range(rounds)), strict=True)
    return [sorted(times)[rounds // 2] for times in runs]


def compare(name: str, source: Path, rival: str, command: Sequence[str | Path]) -> float:
    """The seconds that kbmt takes."""
    installed = shutil.which(command[0])
    (seconds, memory), *others = median(3, (ANALYZE, source), *([(command, source)] if installed else []))
    count = len(source.read_text("utf-8").splitlines())
    print(f"{count} sentences of {name}: {seconds:.2f} s, {count / seconds:.0f} a second, {memory:.0f} MB")
    print(
        f"{rival}: {others[0][0]:.2f} s, {others[0][0] / seconds:.2f} times as long"
        if others
        else f"{rival} is not installed"
    )
    return seconds


def texts_of(*treebanks: Path) -> list[str]:
    return [text for path in treebanks for text in re.findall("(?m)^# text = (.*)", path.read_text("utf-8"))]


def write(path: Path, lines: list[str]) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n", "utf-8")
    return path


def more_rules(project: Path, sentences: list[str]) -> None:
    """Nine times the built-in rules, spread over the phases, each about two words of the input."""
    grammar = Grammar([folders.rule_files(folders.BUILT_IN, "en")])
    phases = [phase.name for phase in grammar.phases if phase.stage != "morphology"]
    words, chance = sorted(set(re.findall("[a-z]+", " ".join(sentences)))), random.Random(1)
    rule = "(phase {}) (rule extra-{} ((#word.0, {}) ((#word.1, {}) (#feature.0, emphasis))))"
    rules = [rule.format(chance.choice(phases), n, *chance.sample(words, 2)) for n in range(9 * len(grammar.rules))]
    write(project / "knowledge_base/en/extra.rules", rules)


def main(data: Path, spacy: str, work: Path) -> None:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(cores)])
    os.environ["KBMT_CACHE"] = str(work / "cache")
    for setting in ("PYTHONUNBUFFERED", "PYTHONDONTWRITEBYTECODE"):  # which few users have, and which slow any Python
        os.environ.pop(setting, None)
    sentences = [line.partition("\t")[0] for line in (data / "pmb/en-train.tsv").read_text("utf-8").splitlines()]
    train, one = write(work / "train", sentences), write(work / "one", ["Tom sleeps."])
    real = write(work / "real", texts_of(data / "ud/en-web-dev.conllu", data / "ud/en-prose-dev.conllu"))

    print(f"the core is {'' if COMPILED else 'NOT '}compiled")
    print(f"one sentence: {measure(ANALYZE, one)[0]:.2f} s cold, {median(5, (ANALYZE, one))[0][0]:.2f} s warm")
    seconds = compare("the meaning bank", train, "Link Grammar", LINK_PARSER)
    compare("real text", real, "spaCy", [spacy, "-c", SPACY])
    (built, _), (pure, _) = median(3, (ANALYZE, real), (["env", "KBMT_PURE=1", *ANALYZE], real))
    print(f"real text without the compiled core: {pure / built:.1f} times as long")
    varied = write(work / "varied", texts_of(*sorted((data / "ud").glob("en-*-train.conllu"))))
    longer, larger = measure(ANALYZE, write(work / "tenfold", sentences * 10))
    print(f"ten times the meaning bank: {longer / seconds:.1f} times as long, {larger:.0f} MB")

    os.sched_setaffinity(0, cores)
    (alone, memory), (shared, _) = median(3, (ANALYZE, varied), ([*ANALYZE, "--jobs", "2"], varied))
    print(
        f"the treebanks' training files: {alone:.1f} s, {memory:.0f} MB; {alone / shared:.2f} times as fast with --jobs 2"
    )
    os.sched_setaffinity(0, [min(cores)])

    short, long = (write(work / f"clauses-{n}", [" and ".join([CLAUSE] * n) + "."] * 500) for n in (2, 20))
    (start, _), (little, _), (much, _) = median(3, (ANALYZE, one), (ANALYZE, short), (ANALYZE, long))
    print(f"ten times the sentence length (23 to 239 words): {(much - start) / (little - start):.1f} times as long")

    more_rules(work / "rules", sentences)
    (few, _), (many, _) = median(3, (ANALYZE, train), ([*ANALYZE, "--kb", work / "rules"], train))
    print(f"ten times the rules: {many / few:.2f} times as long")

    entries = [f'[word{n}] "word{n}(icl>tool)" (pos=noun, ako=tool) <en,{n % 50},0>; a gloss' for n in range(500_000)]
    write(work / "words/dictionaries/en/large.dic", entries)
    large = ([*ANALYZE, "--kb", work / "words"], one)
    print(
        f"500,000 entries: {measure(*large)[0]:.1f} s to compile, then {median(5, large)[0][0]:.2f} s for one sentence"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), (sys.argv[2:] or ["no spaCy"])[0], Path(folder))
