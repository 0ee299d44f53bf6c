"""Users' regular expressions, which may backtrack without end."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any

from kbmt.base.errors import KbmtError, Overwork, Position

SECONDS = 0.5  # for one match
MAX_SIZE = 100_000  # of a pattern, with its counted repeats written out

_TOKEN = re.compile(r"\\[pPN]\{[^}]*\}|\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\{\s*(\d{1,12})\d*\s*(?:,[\s\d]*)?\}|.", re.S)
_REPEATS = re.compile(r"[*+?{|]")
_EXTENDED = re.compile(r"\[:|\{[^\d,]")  # what only the regex library reads as special
_QUICK = 1_000_000  # ways


def size_problem(pattern: str) -> str | None:
    """The matcher writes counted repeats out, so (a{9999}){9999} would fill the memory."""
    groups: list[list[int]] = [[0]]  # for each open bracket, the sizes of its items
    for token in _TOKEN.finditer(pattern):
        if token[0] == "(":
            groups.append([0])
        elif token[0] == ")" and len(groups) > 1:
            size = sum(groups.pop())
            groups[-1].append(size)
        elif token[1]:
            groups[-1][-1] = min(groups[-1][-1] * max(1, int(token[1])), MAX_SIZE + 1)
        elif not token[0].isspace():
            groups[-1].append(1)
    too_large = sum(map(sum, groups)) > MAX_SIZE
    return f"its repeats come to more than {MAX_SIZE:,} characters, which is the limit" if too_large else None


def _unclocked(pattern: str) -> int:
    """The length of the longest text on which a pattern is sure to be quick, by the number of ways to try it."""
    if re.search(r"\)[*+{]", pattern):
        return -1
    if len(_REPEATS.findall(pattern)) <= 2:
        return sys.maxsize
    if _EXTENDED.search(pattern):
        return -1
    ways, repeats = 1, 0
    for token in _TOKEN.finditer(pattern):
        repeats += token[0][0] in "*+{"
        ways *= 2 if token[0] in "?|" else 1
    return int((_QUICK / min(ways, _QUICK + 1)) ** (1 / max(repeats, 1))) - 1


@lru_cache(maxsize=1000)
def matcher(pattern: str) -> Callable[[str], Any]:
    """It gives the match of a whole word, or None. A match with few ways to try needs no clock, which spares an import."""
    longest = _unclocked(pattern)
    if longest == sys.maxsize:
        return lru_cache(maxsize=1000)(re.compile(pattern).fullmatch)
    quick, clocked = cache(lambda: re.compile(pattern)), cache(lambda: Regex(pattern, None))
    # The two libraries agree on what ASCII text matches.
    return lru_cache(maxsize=1000)(
        lambda text: quick().fullmatch(text) if len(text) <= longest and text.isascii() else clocked().match(text)
    )


class Regex:
    def __init__(self, pattern: str, position: Position | None) -> None:
        import regex  # unlike re, it has a time limit and Perl's \p{…}

        self.pattern, self.position = pattern, position
        if problem := size_problem(pattern):
            raise KbmtError(f"/{pattern}/ is too large: {problem}", position)
        self._stopped: set[str] = set()  # the texts on which it ran out of time
        try:
            self._compiled = regex.compile(pattern)
        except (regex.error, RecursionError, OverflowError) as error:
            raise KbmtError(f"/{pattern}/ is not a regular expression: {error}", position) from None
        self.matches = lru_cache(maxsize=5000)(self._matches)

    def match(self, text: str, partial: bool = False) -> Any:
        if text not in self._stopped:
            with suppress(TimeoutError, MemoryError):
                return self._compiled.fullmatch(text, partial=partial, timeout=SECONDS)
        self._stopped.add(text)
        raise Overwork(f"/{self.pattern}/ was stopped after {SECONDS} s of backtracking", self.position)

    def _matches(self, text: str) -> bool:
        return self.match(text) is not None

    def ends(self, text: str, start: int, stop: int) -> list[int]:
        """Where the matches end that begin at `start`."""
        found = []
        for end in range(start + 1, stop + 1):
            if not self.match(text[start:end], partial=True):
                break
            if self.matches(text[start:end]):
                found.append(end)
        return found
