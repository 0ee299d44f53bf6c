"""Analysing a sentence again with a user's corrections, under an IAN grammar."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from kbmt.analysis.result import Analysis
from kbmt.authoring.replay import Correction, Replay, State, Step, Word, state_of_view
from kbmt.engine.choices import Choice
from kbmt.engine.grammar import STAGES
from kbmt.engine.trace import Event
from kbmt.engine.tracer import Tracer
from kbmt.trules.board import Token, View
from kbmt.trules.content import CATEGORY, Content
from kbmt.trules.events import T_RULES
from kbmt.trules.matching import Match
from kbmt.trules.pipelines import DISREGARD, TEMPORARY, RuleAnalyzer
from kbmt.trules.rules import Rule
from kbmt.trules.tokenizer import Tokenizer, temporary

_PLACE = re.compile(r" \([^()]*:\d+\)(?= at )")  # in an option; without it a choice outlasts an edit above its rule


@dataclass
class TokenCorrector:
    """A preference is for a step, whose number is its `start`."""

    analyzer: RuleAnalyzer
    corrections: Sequence[Correction]
    _outer: Callable[[View], None] | None = None  # whoever else watches the run
    _at: int = 0  # how far the choice of entries has come in the text
    _tokens: list[tuple[Token, Content]] = field(default_factory=list)  # as the first rule found them
    _states: list[State] = field(default_factory=list)
    _rivals: dict[int, list[str]] = field(default_factory=dict)
    _numbers: dict[object, int] = field(default_factory=dict)

    def _of(self, *kinds: str) -> list[Correction]:
        return [one for one in self.corrections if one.kind in kinds]

    def _recut(self, tokenizer: Tokenizer) -> None:
        self._tokenizer = tokenizer
        for one in self._of("split"):
            tokenizer.part(min(one.start, len(tokenizer.text)))
        for one in (one for one in self._of("join") if one.start < one.end <= len(tokenizer.text)):
            text = tokenizer.text[one.start : one.end]
            tokenizer.settle(one.start, one.end, tokenizer.entries.get((one.start, one.end), [temporary(text)])[0])

    def _choose(self, choice: Choice) -> int | None:
        if choice.kind == "rule":
            step, options = len(self._states), [_PLACE.sub("", option) for option in choice.options]
            wanted = [one.value for one in self._of("prefer") if one.start == step and one.value in options]
            taken = options.index(wanted[-1]) if wanted else 0
            self._rivals[step] = list(dict.fromkeys(option for option in options if option != options[taken]))
            return taken
        start = self._tokenizer.text.find(choice.subject, self._at)
        self._at = start + len(choice.subject)
        for one in reversed(self._of("reading", "temporary", "disregard")):
            value = {"temporary": TEMPORARY, "disregard": DISREGARD}.get(one.kind, one.value)
            for number, option in enumerate(choice.options if (one.start, one.end) == (start, self._at) else ()):
                if option.startswith(value):
                    return number
        return None

    def _allows(self, rule: Rule, match: Match) -> bool:
        start = match.tokens[0].start
        return Correction("block", start, start, rule.written) not in self.corrections

    def _watch(self, view: View) -> None:
        if self._outer:
            self._outer(view)
        if not self._states:
            self._tokens = [(t, t.content) for t in next(iter(view.lists.values())) if not t.marker]
        self._states.append(state_of_view(view, self._numbers))

    def run(self, text: str, tracer: Tracer | None) -> Analysis:
        self._at, self._tokens, self._states, self._rivals, self._numbers = 0, [], [], {}, {}
        analyzer = self.analyzer
        self._outer, analyzer.watch = analyzer.watch, self._watch
        analyzer.recut, analyzer._choose, analyzer.allows = self._recut, self._choose, self._allows
        try:
            return analyzer._analyze(text, STAGES[-1], tracer)
        finally:
            analyzer.watch, analyzer.recut, analyzer._choose, analyzer.allows = self._outer, None, None, None

    def replay(self, text: str) -> Replay:
        analysis = self.run(text, Tracer("rules"))
        if not self._states:
            return Replay(analysis, [])
        looked_up = [
            event.state[0] for event in analysis.trace if event.kind == "look-up" and str(event.word)[0] != "("
        ]
        steps, number = [Step(Event("look-up", STAGES[0], state=looked_up), self._states[0])], 0
        starts = {token.id: token.start for token in analysis._sentence.nodes}
        for event in (event for event in analysis.trace if event.kind == "fired"):
            choices = []
            if event.phase == T_RULES:
                number, start = min(number + 1, len(self._states) - 1), starts.get(event.node or 0, 0)
                choices = [Correction("block", start, start, event.rule or "")]
                choices += [Correction("prefer", number, number, rival) for rival in self._rivals.get(number, ())]
            steps.append(Step(event, self._states[number], choices))
        words = [
            Word(token.id, content.text, token.start, token.end, (f"({content})",), content.uw)
            for token, content in self._tokens
            if not content.text.isspace()
        ]
        words += [Word(0, analysis.text[one.start : one.end], one.start, one.end) for one in self._of("disregard")]
        return Replay(analysis, steps, sorted(words, key=lambda word: word.start), self._states[-1])

    def _entries(self, start: int) -> list[Content]:
        span = next(((token.start, token.end) for token, _ in self._tokens if token.start == start), (0, 0))
        text = self._tokenizer.text[span[0] : span[1]]
        return [entry.but(text=text) for entry in self._tokenizer.entries.get(span, []) if entry.entry]

    def options(self, replay: Replay, start: int) -> list[tuple[Correction, str, list[tuple[Correction, str, str]]]]:
        entries = self._entries(start) if self._states else []
        return [(Correction("reading", start, start + len(e.text), f"({e})"), f"({e})", []) for e in entries]

    def disambiguation(self, one: Correction, everywhere: bool) -> str:
        """The D-rule that favours the entry that was chosen, after a word of the category that is before it here."""
        at = next(number for number, (token, _) in enumerate(self._tokens) if token.start == one.start)
        chosen = self._tokens[at][1]
        others = [entry for entry in self._entries(one.start) if entry != chosen]
        marks = [f"{n}={v}" if v else n for n, v in chosen.features if any((n, v) not in o.features for o in others)]
        parts = [
            f"[{chosen.headword}]",
            *[f"[[{chosen.uw}]]"] * any(o.uw != chosen.uw for o in others if chosen.uw),
            *marks[:2],
        ]
        context = ""
        for _, before in reversed(self._tokens[:at]):
            category = before.values(CATEGORY)
            context = (f"({CATEGORY}={category[0]})" if category else f'("{before.text}")') + context
            if not before.text.isspace():
                break
        return f"{'' if everywhere else context or '(SHEAD)'}({','.join(parts)})=255;"
