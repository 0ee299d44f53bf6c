"""Cutting text into the entries of the dictionary, which alone says what a word is.

The longest entry anywhere in the text is taken first. When the D-rules forbid every choice of entries
for the pieces, one of the pieces is banned and the text is cut anew.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import accumulate, pairwise

from kbmt.notations.ian.engine.board import Board, Token, View
from kbmt.notations.ian.engine.choosing import Chooser, Disambiguation, marked
from kbmt.notations.ian.engine.content import TEMP, Content
from kbmt.notations.ian.engine.dictionary import Dictionary
from kbmt.notations.ian.engine.matching import Match, Matcher
from kbmt.notations.ian.engine.rules import Rule

BORDER = "--"
MAX_CUTS = 300  # times that one sentence is cut anew

Span = tuple[int, int]


def temporary(text: str) -> Content:
    if text.isdigit():
        return Content(text, text, text, ((TEMP, ""), ("DIGIT", "")))
    return Content(text, text, features=((TEMP, ""),))


class Tokenizer:
    """Of one sentence. `text` is that without the borders that force a segmentation."""

    def __init__(self, text: str, dictionary: Dictionary, rules: Disambiguation) -> None:
        stretches = text.split(BORDER) if BORDER in text and not dictionary.written(BORDER) else [text]
        self.text, self.rules = "".join(stretches), rules
        self.borders = [0, *accumulate(map(len, stretches))]
        self.entries: dict[Span, list[Content]] = {
            (start, end): entries
            for first, stop in pairwise(self.borders)
            for start in range(first, stop)
            for end, entries in dictionary.spans(self.text, start, stop)
        }
        self.ranked = sorted(self.entries, key=lambda s: (s[0] - s[1], dictionary.rank(self.entries[s][0])))
        self.banned: set[Span] = set()
        self.cuts = 0
        for start, end in pairwise(self.borders if len(stretches) > 1 else ()):
            unknown = [span for span in self._cut(set()) if start <= span[0] < end and span not in self.entries]
            if unknown and not any(map(str.isspace, self.text[start:end])):  # the user's word stays whole
                self.banned |= self._within(start, end)

    def settle(self, start: int, end: int, content: Content) -> None:
        """Make a stretch of the text one token, with this content."""
        self.part(start)
        self.part(end)
        self.entries[start, end] = [content]
        self.banned.discard((start, end))
        self.ranked.insert(0, (start, end))

    def part(self, border: int) -> None:
        """Let no token run across this place."""
        self.borders = sorted({*self.borders, border})
        self.banned |= {span for span in self.entries if span[0] < border < span[1]}

    def _within(self, start: int, end: int) -> set[Span]:
        return {span for span in self.entries if start <= span[0] and span[1] <= end}

    def _cut(self, banned: set[Span]) -> list[Span]:
        taken, borders = bytearray(len(self.text)), set(self.borders)
        for start, end in self.ranked:
            if (start, end) not in banned and taken.find(1, start, end) < 0:
                taken[start:end] = b"\1" * (end - start)
                borders.update((start, end))
        return list(pairwise(sorted(borders)))

    def _unknown(self, banned: set[Span]) -> int:
        """How many characters no entry covers."""
        return sum(span[1] - span[0] for span in self._cut(banned) if span in banned or span not in self.entries)

    def _options(self, span: Span) -> list[Content]:
        text = self.text[span[0] : span[1]]
        entries = [] if span in self.banned else self.entries.get(span, [])
        return [entry if entry.text == text else entry.but(text=text) for entry in entries] or [temporary(text)]

    def _bans(self, board: Board, rule: Rule, match: Match) -> Iterable[set[Span]]:
        """The ways out of a conflict, the mildest first."""
        final, preferred = marked(match, "FINAL"), marked(match, "PREFERRED")
        tokens = [token for token in match.tokens if not token.marker]
        known = [t for t in tokens[::-1] if (t.start, t.end) in self.entries and (t.start, t.end) not in self.banned]
        known.sort(key=lambda token: (token.text.isspace(), token in final, token in preferred))
        unknown = self._unknown(self.banned)
        spans = [(token.start, token.end) for token in known]
        yield from ({span} for span in spans if self._unknown(self.banned | {span}) <= unknown)
        yield from ({(t.start, t.end)} for t in known if not t.text.isspace() and _escapes(board, rule, match, t))
        yield from (self._within(one.start, other.end) for one, other in pairwise(tokens))

    def fill(self, new_board: Callable[[], Board]) -> Chooser:
        """A board with the tokens. Where no segmentation is allowed, it has the last one, and a problem."""
        excused: set[tuple[Rule, int]] = set()
        problems: list[str] = []
        while True:
            board = new_board()
            options = {board.token((o := self._options(span))[0], *span): o for span in self._cut(self.banned)}
            board.put(options, board.tail(board.root))
            board.problems += problems
            chooser = Chooser(board, self.rules, options, excused)
            if chooser.choose() or not chooser.conflict:
                return chooser
            rule, match = chooser.conflict
            ban = next((spans for spans in self._bans(board, rule, match) if not spans <= self.banned), None)
            self.cuts += 1
            if ban and self.cuts < MAX_CUTS:
                self.banned |= ban
                continue
            problems = problems or [f"no way to cut the text avoids {rule}"]
            excused.add((rule, match.tokens[0].start))
            if self.cuts >= MAX_CUTS:
                self.rules = Disambiguation([])


def _escapes(board: Board, rule: Rule, match: Match, token: Token) -> bool:
    """Whether the rule would cease to hold if this node were not in the dictionary."""
    content, token.content = token.content, temporary(token.text)
    holds = any(other.tokens == match.tokens for other in Matcher(View(board)).matches(rule))
    token.content = content
    return not holds
