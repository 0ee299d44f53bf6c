"""Users' regular expressions, which may backtrack without end."""

from __future__ import annotations

from functools import lru_cache

from kbmt.base.errors import KbmtError, Position

SECONDS = 0.5  # for one match


class Regex:
    def __init__(self, pattern: str, position: Position) -> None:
        import regex  # unlike re, it has a time limit and Perl's \p{…}

        self.pattern, self.position = pattern, position
        try:
            self._compiled = regex.compile(pattern)
        except (regex.error, RecursionError, OverflowError) as error:
            raise KbmtError(f"/{pattern}/ is not a regular expression: {error}", position) from None
        self.matches = lru_cache(maxsize=5000)(self._matches)

    def _run(self, text: str, partial: bool) -> bool:
        try:
            return self._compiled.fullmatch(text, partial=partial, timeout=SECONDS) is not None
        except (TimeoutError, MemoryError):
            message = f"/{self.pattern}/ was stopped after {SECONDS} s of backtracking"
            raise KbmtError(message, self.position) from None

    def _matches(self, text: str) -> bool:
        return self._run(text, False)

    def ends(self, text: str, start: int, stop: int) -> list[int]:
        """Where the matches end that begin at `start`."""
        found = []
        for end in range(start + 1, stop + 1):
            if not self._run(text[start:end], True):
                break
            if self.matches(text[start:end]):
                found.append(end)
        return found
