"""Write dictionaries/en/sense-counts.dic from the training file of the Parallel Meaning Bank.

python benchmarks/sense_counts.py DATA
"""

from __future__ import annotations

import re
import sys
from collections import Counter, defaultdict
from pathlib import Path

from kbmt.base.files import write_text
from kbmt.base.folders import BUILT_IN
from kbmt.lexicon.lexicon import Lexicon

TARGET = BUILT_IN / "dictionaries" / "en" / "sense-counts.dic"
HEADER = """\
; Words whose everyday senses rank otherwise than in WordNet. The priority is how often the sense occurs
; in the English training file of the Parallel Meaning Bank 5.0.0 (University of Groningen), plus one for
; the sense that would lead without this file. benchmarks/sense_counts.py writes it.

"""
SEEN = 3  # times, at least, for a sense to be counted
# The meanings use these for pronouns, names, tenses and quantities, whatever the words were.
STRUCTURAL = {"time", "person", "entity", "male", "female", "quantity", "measure", "location", "be", "event", "manner"}


def main(data: Path) -> None:
    counts: Counter[str] = Counter()
    for line in (data / "pmb" / "en-train.tsv").read_text("utf-8").splitlines():
        counts.update(re.findall(r"(\S+\.[nvar]\.\d\d)(?! Name)", line.partition("\t")[2]))
    words = defaultdict(set)
    for sense, count in counts.items():
        if count >= SEEN and sense[:-5] not in STRUCTURAL:
            words[sense[:-5].replace("_", " ")].add(sense)

    TARGET.unlink(missing_ok=True)
    lexicon = Lexicon([BUILT_IN], "en")
    lines = []
    for word, seen in sorted(words.items()):
        for reading in lexicon.lemmas(word):
            names = [sense.name or "" for sense in reading.senses]
            ranks = {name: counts[name] + (name == names[0]) for name in names if name in seen}
            ranks.setdefault(names[0], counts[names[0]] + 1)
            order = sorted(ranks, key=lambda name: (-ranks[name], names.index(name)))
            if order != names[: len(order)]:
                lines += [
                    f"[{reading.lemma}] {{{name}}} (pos={reading.pos}) <en,,{ranks[name]}>\n"
                    for name in order
                    if ranks[name] > 1
                ]
    write_text(TARGET, HEADER + "".join(lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
