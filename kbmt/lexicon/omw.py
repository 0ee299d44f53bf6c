"""The .tab files of the Open Multilingual Wordnet: `02084071-n <tab> fra:lemma <tab> chien`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from kbmt.base.characters import CONTROL, straighten
from kbmt.base.errors import KbmtError, Position, Report
from kbmt.base.files import read_lines
from kbmt.base.folders import BUILT_IN
from kbmt.lexicon.entry import Entry
from kbmt.lexicon.lexicon import SECONDARY, Lexicon
from kbmt.lexicon.names import DIGITS

_ROW = re.compile(r"([0-9]{8})-([nvasr])\t(?:([a-z]{2,3})[\w-]*:)?([\w:]+)\t(.*)")


def read_omw(path: Path | str, report: Report) -> Iterator[Entry]:
    """An entry for each lemma, with the UW of its synset's first English word."""
    lexicon = Lexicon([BUILT_IN], "")
    concept, sense, language = "", None, ""
    for number, line in enumerate(read_lines(path), 1):
        at = Position(str(path), number, 1, line)
        if not line.strip() or line.startswith("#"):
            header = re.match(r"#[^\t]*\t([a-z]{2,3})\b", line)
            language = header[1] if header else language
            continue
        if not (row := _ROW.fullmatch(line.strip())):
            report(KbmtError("expected offset-pos, a tab, lemma, a tab and the word", at))
        elif row[4] == "lemma":
            if concept != DIGITS[row[2]] + row[1]:
                concept = DIGITS[row[2]] + row[1]
                sense = lexicon.wordnet_entry(concept)
            word = " ".join(straighten(row[5]).replace("_", " ").split())
            if sense is None:
                report(KbmtError(f"WordNet 3.0 has no synset {row[1]}-{row[2]}", at))
            elif not word or "[" in word or "]" in word or CONTROL.search(word):
                report(KbmtError("a headword cannot be empty, or hold square brackets or control characters", at))
            else:
                yield Entry(
                    word,
                    uw=sense.uw,
                    features=(*sense.features[:1], (SECONDARY, "")),
                    language=row[3] or language,
                    path=at.path,
                    line=number,
                )
