"""Time a question over 2,000 sentences and a search of 10,000, each as a whole process.

python benchmarks/reasoning.py
"""

from __future__ import annotations

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PEOPLE = "Ann Bob Carl Dora Emma Frank Grace Henry Irene Jack Kate Leo Mary Nick Olga Paul Rose Sam Tina Victor".split()
THINGS = "poodle hammer violin truck bicycle apple kitten lamp kettle camera ladder scarf canoe novel".split()
PLACES = "kitchen garden cellar attic garage office library bedroom".split()
QUALITIES = "red old small heavy new green".split()
SHAPES = [
    "{a} gave {b} a {quality} {thing}.",
    "{a} went to the {place}.",
    "{a} bought a {quality} {thing}.",
    "A {quality} {thing} was sold by {a}.",
    "{a} picked up the {quality} {thing}.",
    "{a} put the {quality} {thing} in the {place}.",
    "{a} met {b} in the {place}.",
    "{a} didn't find a {thing}.",
    "{a} wants a {quality} {thing}.",
    "{first} is taller than {second}.",
]
RULES = ["Every dog is friendly.", "If a person has a vehicle, he pays a tax."]
QUESTIONS = [
    "Who has a dog?",
    "Where is Bob?",
    "Is the poodle friendly?",
    "Is Ann taller than Victor?",
    "Who pays a tax?",
]


def text(sentences: int) -> str:
    chance = random.Random(1)

    def sentence() -> str:
        a, b = chance.sample(PEOPLE, 2)
        words = {"thing": chance.choice(THINGS), "place": chance.choice(PLACES), "quality": chance.choice(QUALITIES)}
        said = chance.choice(SHAPES).format(a=a, b=b, first=min(a, b), second=max(a, b), **words)
        return said.replace(" a old", " an old").replace(" a apple", " an apple").replace("A old", "An old")

    return "\n".join([*RULES, *(sentence() for _ in range(sentences - len(RULES)))])


def timed(command: str, path: Path, words: str) -> None:
    start = time.perf_counter()
    run = subprocess.run([sys.executable, "-m", "kbmt", command, "-f", path, words], capture_output=True, text=True)
    seconds, lines = time.perf_counter() - start, run.stdout.splitlines()
    result = f"{len(lines)} sentences" if command == "search" else (lines or [run.stderr])[0][:40]
    print(f"{command:<7}{words:<30}{seconds:5.1f} s  {result}")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "text.txt")
        path.write_text(text(10))
        subprocess.run(
            [sys.executable, "-m", "kbmt", "ask", "-f", path, QUESTIONS[1]], capture_output=True
        )  # fills the cache
        path.write_text(text(2_000))
        for question in QUESTIONS:
            timed("ask", path, question)
        path.write_text(text(10_000))
        timed("search", path, "someone buys a vehicle")


if __name__ == "__main__":
    main()
