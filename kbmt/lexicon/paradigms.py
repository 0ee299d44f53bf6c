"""Tables of endings, which serve both to inflect a word and to recognise its forms.

    [] {falar} (rows=present, default-for=verb, ending=ar, present=o as a amos ais am)

Read backwards, this says that a word in -amos may be item 4 of the row `present` of a verb in -ar.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from kbmt.lexicon.reading import Fields

ROWS, DEFAULT = "rows", "default-for"


def letters(item: str) -> str:
    """In a table, `-` is nothing and `_` a space."""
    return item.removeprefix("-").replace("_", " ")


@dataclass(frozen=True)
class Cell:
    paradigm: str
    ending: str  # of the lemma
    row: str
    slot: int
    first: bool  # of its table


class Paradigms:
    def __init__(self, classes: dict[str, Fields]) -> None:
        self._cells: dict[str, list[Cell]] = defaultdict(list)
        self._defaults: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for name, fields in classes.items():
            ending = letters("".join(fields.get("ending", ())))
            for category in fields.get(DEFAULT, ()):
                self._defaults[category].append((ending, name))
            for row in fields.get(ROWS, ()):
                for slot, item in enumerate(fields.get(row, ()), 1):
                    self._cells[letters(item)].append(
                        Cell(name, ending, row, slot, (row, slot) == (fields[ROWS][0], 1))
                    )
        self._longest = max(map(len, self._cells), default=0)

    def __bool__(self) -> bool:
        return bool(self._cells or self._defaults)

    def default(self, category: str, word: str) -> str | None:
        """The paradigm of a word that names none: that with the longest ending that fits."""
        fitting = [pair for pair in self._defaults.get(category, ()) if word.endswith(pair[0])]
        return max(fitting, key=lambda pair: len(pair[0]))[1] if fitting else None

    def lemmas(self, word: str) -> Iterator[tuple[str, Cell]]:
        """Each lemma that the word would be a form of, if that lemma had the cell's paradigm."""
        for cut in range(max(len(word) - self._longest, 0), len(word) + 1):
            for cell in self._cells.get(word[cut:], ()):
                yield word[:cut] + cell.ending, cell
