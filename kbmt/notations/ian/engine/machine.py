"""The one algorithm of both directions: apply the first rule that changes something, and start again."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from kbmt.base.errors import Position, Report
from kbmt.engine.running.chaining import FIRINGS_PER_NODE, WATCHED
from kbmt.engine.running.choices import Choose, ask
from kbmt.engine.running.loops import RuleLoop
from kbmt.engine.tracing.tracer import Tracer
from kbmt.notations.ian.engine.board import MAX_DEPTH, Board, View
from kbmt.notations.ian.engine.choosing import Disambiguation, occurrences
from kbmt.notations.ian.engine.dictionary import Dictionary
from kbmt.notations.ian.engine.events import rule_event, words_of
from kbmt.notations.ian.engine.matching import Match, Matcher
from kbmt.notations.ian.engine.reader import read_rules
from kbmt.notations.ian.engine.rewriting import rewrite
from kbmt.notations.ian.engine.rules import Rule, RuleIndex

GROWTH = 10  # a sentence that grows to more times its nodes, or its text, is taken to loop
MAX_OFFERED = 30  # applications that a user chooses among

Application = tuple[Rule, Match]


class Grammar:
    def __init__(self, dictionaries: list[Path], t_rules: list[Path], d_rules: list[Path], *, report: Report) -> None:
        self.dictionary = Dictionary(dictionaries, report)
        self.index = RuleIndex(list(read_rules(t_rules, False, report)))
        self.disambiguation = Disambiguation(list(read_rules(d_rules, True, report)))


@dataclass
class Machine:
    """`watch` is shown the board before each step, and `allows` may veto an application.

    `blocked` is what the D-rules forbade at the last step.
    """

    grammar: Grammar
    board: Board
    tracer: Tracer | None = None
    choose: Choose | None = None
    watch: Callable[[View], None] | None = None
    allows: Callable[[Rule, Match], bool] | None = None
    blocked: list[Application] = field(default_factory=list)

    def run(self) -> View:
        view, fired = View(self.board), list[Rule]()
        size, letters = len(view.state), sum(len(token.content.text) + 1 for token in view.state)
        while True:
            if self.watch:
                self.watch(view)
            step = self._step(view, len(fired) + 1)
            if step is None:
                return view
            rule, match, after = step
            if self.tracer and self.tracer.level != "minimal":
                self.tracer.events.append(rule_event(self.tracer, rule, match, view, after))
            view = after
            fired.append(rule)
            if (
                len(fired) > FIRINGS_PER_NODE * size + 2 * WATCHED
                or len(view.state) > GROWTH * size + WATCHED
                or view.depth > MAX_DEPTH
                or any([len(t.content.text) + len(t.content.uw) > GROWTH * (letters + WATCHED) for t in match.tokens])
            ):
                cycle = list(dict.fromkeys(fired[-min(WATCHED, len(fired) // 2 + 1) :]))
                at = cycle[0].position
                raise RuleLoop(f"rules loop: {' → '.join(map(str, cycle))}", Position(at.path, at.line))

    def _candidates(self, view: View) -> Iterator[Application]:
        matcher, full = Matcher(view), self.tracer and self.tracer.level == "full"
        for rule in self.grammar.index.candidates(view.contents, view.labels):
            for match in matcher.matches(rule):
                if not self.allows or self.allows(rule, match):
                    yield rule, match
            if full and self.tracer:
                self.tracer.events.append(rule_event(self.tracer, rule))

    def _patterns(self, index: RuleIndex, view: View) -> dict[object, Application]:
        return {(rule, match.tokens): (rule, match) for rule, match in occurrences(index, view)}

    def _apply(self, view: View, rule: Rule, match: Match) -> View | None:
        """The board after a rule, unless that changes nothing or makes what a D-rule forbids."""
        if rewrite(self.board, view, match, self.grammar.dictionary) and (after := View(self.board)).differs(view):
            forbidding = self.grammar.disambiguation.forbidding
            if not (forbidding.rules and (found := self._patterns(forbidding, after))):
                return after
            self.board.restore(view)
            known = self._patterns(forbidding, view)
            new = [pair for key, pair in found.items() if key not in known]
            if not new:
                return self._redo(view, match)
            self.blocked.append(new[0])
            if self.tracer and self.tracer.level != "minimal":
                self.tracer.events.append(rule_event(self.tracer, rule, match, blocker=new[0][0]))
        self.board.restore(view)
        return None

    def _redo(self, view: View, match: Match) -> View:
        rewrite(self.board, view, match, self.grammar.dictionary)
        return View(self.board)

    def _step(self, view: View, number: int) -> tuple[Rule, Match, View] | None:
        self.blocked = []
        candidates = self._candidates(view)
        for rule, match in candidates:
            if after := self._apply(view, rule, match):
                break
        else:
            return None
        favouring = self.grammar.disambiguation.favouring
        if not (favouring.rules or self.choose):
            return rule, match, after
        # The first application is weighed against the others that want one of its nodes.
        self.board.restore(view)
        tokens, known = {token for token in match.tokens if not token.marker}, self._patterns(favouring, view)
        rivals = (pair for pair in candidates if self.choose or not tokens.isdisjoint(pair[1].tokens))
        offered: list[tuple[int, Application]] = []
        for other in [(rule, match), *islice(rivals, MAX_OFFERED)]:
            if trial := self._apply(view, *other):
                made = [
                    r.probability or 0 for key, (r, _) in self._patterns(favouring, trial).items() if key not in known
                ]
                offered.append((0 if tokens.isdisjoint(other[1].tokens) else max(made, default=0), other))
                self.board.restore(view)
        ranked = [pair for _, pair in sorted(offered, key=lambda pair: -pair[0])]
        rule, match = ranked[ask(self.choose, "rule", f"step {number}", [f"{r} at {words_of(m)}" for r, m in ranked])]
        return rule, match, self._redo(view, match)
