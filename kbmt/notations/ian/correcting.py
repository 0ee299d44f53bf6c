"""Analysing a sentence again with a user's corrections, under an IAN grammar."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from kbmt.analysis.result import Analysis
from kbmt.engine.language.stages import STAGES
from kbmt.engine.running.choices import Choice
from kbmt.engine.tracing.events import Event
from kbmt.engine.tracing.tracer import Tracer
from kbmt.notations.ian.engine.board import Token, View
from kbmt.notations.ian.engine.content import CATEGORY, Content
from kbmt.notations.ian.engine.events import T_RULES, written_features
from kbmt.notations.ian.engine.matching import Match
from kbmt.notations.ian.engine.rules import Rule
from kbmt.notations.ian.engine.tokenizer import Tokenizer, temporary
from kbmt.notations.ian.pipelines import DISREGARD, TEMPORARY, IanAnalyzer
from kbmt.notations.shared.correcting import Corrector, Option
from kbmt.notations.shared.replay import HOLDS, Correction, Link, Replay, State, Step, Word

_PLACE = re.compile(r" \([^()]*:\d+\)(?= at )")  # in an option; without it a choice outlasts an edit above its rule


class TokenCorrector(Corrector):
    """A preference is for a step, whose number is its `start`."""

    analyzer: IanAnalyzer

    def __init__(self, analyzer: IanAnalyzer, corrections: Sequence[Correction]) -> None:
        super().__init__(analyzer, corrections)
        self._outer: Callable[[View], None] | None = None  # whoever else watches the run
        self._at = 0  # how far the choice of entries has come in the text
        self._tokens: list[tuple[Token, Content]] = []  # as the first rule found them
        self._states: list[State] = []
        self._rivals: dict[int, list[str]] = {}
        self._numbers: dict[object, int] = {}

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
            return super().run(text, tracer)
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

    def options(self, replay: Replay, start: int) -> list[Option]:
        entries = self._entries(start) if self._states else []
        return [(Correction("reading", start, start + len(e.text), f"({e})"), f"({e})", []) for e in entries]

    def disambiguation(self, one: Correction, everywhere: bool) -> str:
        """The D-rule that favours the entry that was chosen, after a word of the category that is before it here."""
        at = next(number for number, (token, _) in enumerate(self._tokens) if token.start == one.start)
        chosen = self._tokens[at][1]
        others = [entry for entry in self._entries(one.start) if entry != chosen]
        marks = [f"{n}={v}" if v else n for n, v in chosen.features if any((n, v) not in o.features for o in others)]
        parts = [f"[{chosen.headword}]"]
        if chosen.uw and any(other.uw != chosen.uw for other in others):
            parts.append(f"[[{chosen.uw}]]")
        parts += marks[:2]
        context = ""
        for _, before in reversed(self._tokens[:at]):
            category = before.values(CATEGORY)
            context = (f"({CATEGORY}={category[0]})" if category else f'("{before.text}")') + context
            if not before.text.isspace():
                break
        return f"{'' if everywhere else context or '(SHEAD)'}({','.join(parts)})=255;"


def state_of_view(view: View, numbers: dict[object, int]) -> State:
    root, *tokens = view.state
    words = [
        Word(t.id, t.name, t.start, t.end, (), t.content.uw, tuple(written_features(t.content)), bool(t.chain))
        for t in sorted(tokens, key=lambda token: token.start)
        if not (t.marker or t.content.text.isspace())
    ]
    links = [
        Link(numbers.setdefault(arc.arguments, len(numbers)), arc.label, arc.arguments[0].id, other.id)
        for scope in view.lists
        for arc in scope.arcs
        for other in arc.arguments[1:]
    ]
    for scope, members in view.members.items():
        first = next((member for member in members if not member.marker), None)
        links += [Link(-scope.id, HOLDS, scope.id, first.id)] if first and scope is not root else []
    return State(tuple(words), tuple(links))
