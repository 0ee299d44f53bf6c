"""Choosing among the entries that each node could be, under the D-rules."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, product

from kbmt.notations.ian.engine.board import Board, Token, View
from kbmt.notations.ian.engine.content import Content
from kbmt.notations.ian.engine.matching import Match, Matcher
from kbmt.notations.ian.engine.rules import Condition, Rule, RuleIndex

MAX_TRIALS = 500  # of combinations of entries, in one search

Options = dict[Token, list[Content]]  # the best first


class Disambiguation:
    """The D-rules: those that forbid, and those that favour, the strongest first."""

    def __init__(self, rules: list[Rule]) -> None:
        self.rules = rules
        self.forbidding = RuleIndex([rule for rule in rules if not rule.probability])
        self.favouring = RuleIndex(sorted((r for r in rules if r.probability), key=lambda r: -(r.probability or 0)))


def occurrences(index: RuleIndex, view: View) -> Iterator[tuple[Rule, Match]]:
    matcher = Matcher(view)
    return ((r, m) for r in index.candidates(view.contents, view.labels) for m in matcher.matches(r) if not m.split)


def marked(match: Match, command: str) -> set[Token]:
    """The nodes that a D-rule marks #FINAL or #PREFERRED."""
    return {match.bound[item.index] for item in match.variant.left.walk() if command in item.commands}


@dataclass
class Chooser:
    """Leaves each node with the first of its options that the rules allow."""

    board: Board
    rules: Disambiguation
    options: Options
    excused: set[tuple[Rule, int]] = field(default_factory=set)  # a rule, and where its match starts
    reasons: list[tuple[Rule, Match]] = field(default_factory=list)  # the rules that decided something
    conflict: tuple[Rule, Match] | None = None  # the last that could not be avoided
    _trials: int = 0

    def __post_init__(self) -> None:
        self.offered = self.options  # a rule that favours an option takes the others out of `options`

    def choose(self) -> bool:
        """False if every combination is forbidden."""
        if not self._avoid():
            return False
        if self.rules.favouring.rules and any(len(options) > 1 for options in self.options.values()):
            self._favour()
        return True

    def _avoid(self) -> bool:
        self._trials, self.conflict = 0, None
        for token, options in self.options.items():
            token.content = options[0]
        return not self.rules.forbidding.rules or self._search(dict.fromkeys(self.options, 0), set()) is None

    def _search(self, chosen: dict[Token, int], fixed: set[Token]) -> set[Token] | None:
        """None on success; or else the nodes that are to blame, so that the search does not vary the others."""
        found = occurrences(self.rules.forbidding, View(self.board))
        conflict = next((pair for pair in found if (pair[0], pair[1].tokens[0].start) not in self.excused), None)
        if conflict is None:
            return None
        self._trials += 1
        match = conflict[1]
        blamed, fixed, preferred = set(match.tokens), fixed | marked(match, "FINAL"), marked(match, "PREFERRED")
        for token in sorted(match.tokens[::-1], key=preferred.__contains__):
            options = self.options.get(token, ())
            if token not in fixed and chosen.get(token, 0) + 1 < len(options) and self._trials < MAX_TRIALS:
                token.content = options[chosen[token] + 1]
                self.reasons.append(conflict)
                below = self._search(chosen | {token: chosen[token] + 1}, fixed)
                if below is None:
                    return None
                self.reasons.pop()
                token.content = options[chosen[token]]
                if token not in below:
                    return below
                blamed |= below
        self.conflict = conflict
        return blamed

    def _possible(self, condition: Condition, token: Token) -> bool:
        return any(map(condition.admits, self.options.get(token) or [token.content]))

    def _favour(self) -> None:
        view = View(self.board)
        possible = [*view.contents, *(content for options in self.options.values() for content in options)]
        for rule in self.rules.favouring.candidates(possible, view.labels):
            for match in list(Matcher(view, self._possible).matches(rule)):
                if tokens := [token for token in match.tokens if len(self.options.get(token, ())) > 1]:
                    self._settle(rule, match, tokens)

    def _settle(self, rule: Rule, match: Match, tokens: list[Token]) -> None:
        """Fix these nodes at the first of their options that make the rule hold, if nothing forbids that."""
        before, contents, reasons = self.options, match.contents, self.reasons
        items = list(match.variant.left.walk())
        for choice in islice(product(*(before[token] for token in tokens)), MAX_TRIALS):
            picked = dict(zip(tokens, choice, strict=True))
            trial = {index: picked.get(match.bound[index], content) for index, content in contents.items()}
            if all(item.condition.holds(trial[item.index], trial) for item in items):
                self.options = before | {token: [content] for token, content in picked.items()}
                self.reasons = []
                if self._avoid():
                    self.reasons = [*reasons, (rule, match)]
                    return
                self.options = before
                self._avoid()
                self.reasons = reasons
