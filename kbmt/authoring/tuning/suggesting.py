"""Proposing evidence: a few simple conditions that, with a weight, would mend more choices than they break.

Each case is taken as a contest between its winner and one rival: the best right candidate if the winner is wrong, and otherwise
the best wrong one. A set of cases is the bits of a number, so that a condition is tried on all of them at once.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations

from kbmt.authoring.tuning.cases import Case
from kbmt.engine.language.sexpr import quoted

WEIGHTS = (0.5, 1, 2, 3, 5)
FACTS = 250  # of a rule's wrong choices, the commonest; these are combined
BEAM = 60  # pairs of facts that may get a third
_SHOWN = 2  # sentences


@dataclass
class Suggestion:
    rule: str
    facts: tuple[str, ...]
    weight: float
    mended: list[Case]
    broken: list[Case]

    def describe(self, name: str) -> list[str]:
        condition = self.facts[0] if len(self.facts) == 1 else f"(and {' '.join(self.facts)})"
        lines = [f";; Mends {len(self.mended):,} and breaks {len(self.broken):,} of the choices of {self.rule}."]
        for what, cases in (("mends", self.mended), ("breaks", self.broken)):
            shortest = sorted(cases, key=lambda case: len(case.text))[:_SHOWN]
            lines += [f";;   {what} “{case.word}” in: {' '.join(case.text.split())}" for case in shortest]
        reason = quoted("Say here why this holds, give the rule a name, and add an example.")
        head = f"(evidence {name}\n  {reason}"
        return [*lines, head, f"  (for {self.rule}) (weight {self.weight:g})", f"  {condition})", ""]

    def as_data(self) -> dict[str, object]:
        texts = {"mends": self.mended, "breaks": self.broken}
        data = {key: [{"text": case.text, "word": case.word} for case in cases] for key, cases in texts.items()}
        return {"for": self.rule, "conditions": self.facts, "weight": self.weight, **data}


def written(suggestions: list[Suggestion], taken: set[str]) -> Iterator[str]:
    """As lines of a rule file. No name is one of those `taken`, so that they can be pasted beside earlier ones."""
    taken = set(taken)
    for one in suggestions:
        names = (f"{one.rule}-{number}" for number in range(1, len(taken) + 2))
        taken.add(name := next(name for name in names if name not in taken))
        yield from one.describe(name)


def _best(scores: list[float], among: Iterable[int]) -> int:
    return max(among, key=scores.__getitem__)


def _bits(numbers: list[int], size: int) -> int:
    digits = bytearray(b"0" * (size + 1))
    for number in numbers:
        digits[size - number] = ord("1")
    return int(digits, 2)


class _Contests:
    def __init__(self, cases: list[Case]) -> None:
        winners, rivals = defaultdict[str, list[int]](list), defaultdict[str, list[int]](list)
        close: dict[tuple[float, bool], list[int]] = defaultdict(list)
        self.common = Counter[str]()
        for number, case in enumerate(cases):
            everyone = range(len(case.scores))
            winner = _best(case.scores, everyone)
            rival = _best(case.scores, (n for n in everyone if case.right[n] != case.right[winner]))
            margin = case.scores[winner] - case.scores[rival]
            for weight in (weight for weight in WEIGHTS if weight > margin):
                close[weight, case.right[winner]].append(number)
            for found, one in ((winners, winner), (rivals, rival)):
                for fact in case.facts[one] if margin < WEIGHTS[-1] else ():
                    found[fact].append(number)
            if not case.right[winner]:
                self.common.update(sorted(case.facts[winner] | case.facts[rival]))
        self.facts = [fact for fact, _ in self.common.most_common(4 * FACTS)]
        self.holds = {f: (_bits(winners[f], len(cases)), _bits(rivals[f], len(cases))) for f in self.facts}
        self.close = [(w, _bits(close[w, False], len(cases)), _bits(close[w, True], len(cases))) for w in WEIGHTS]

    def gain(self, facts: tuple[str, ...]) -> tuple[float, float]:
        """What the best weight gains, less what chance could give, and that weight."""
        winners = rivals = -1
        for fact in facts:
            winners, rivals = winners & self.holds[fact][0], rivals & self.holds[fact][1]
        best = (-1.0, 0.0)
        for sign, turned in ((1, rivals & ~winners), (-1, winners & ~rivals)):
            for weight, wrong, right in self.close if turned & self.close[-1][1] else ():
                mended, broken = (turned & wrong).bit_count(), (turned & right).bit_count()
                if (gain := mended - broken - (mended + broken) ** 0.5 / 2 - len(facts) / 10) > best[0]:
                    best = gain, sign * weight
        return best

    def search(self) -> Iterator[tuple[tuple[str, ...], float]]:
        """Conditions with their weights, the most promising first."""
        tried: list[tuple[str, ...]] = [*combinations(self.facts, 1), *combinations(self.facts[:FACTS], 2)]
        gains = {facts: self.gain(facts) for facts in tried}
        for facts in sorted(gains, key=lambda facts: -gains[facts][0])[:BEAM]:
            gains |= {(*facts, fact): self.gain((*facts, fact)) for fact in self.facts if fact not in facts}
        for facts in sorted(gains, key=lambda facts: -gains[facts][0]):
            if gains[facts][0] > 0:
                yield facts, gains[facts][1]


def _effect(rule: str, facts: tuple[str, ...], weight: float, cases: list[Case]) -> Suggestion:
    found = Suggestion(rule, facts, weight, [], [])
    for case in cases:
        holds = [own.issuperset(facts) for own in case.facts]
        if any(holds):
            scores = [score + weight * held for score, held in zip(case.scores, holds, strict=True)]
            was, now = (case.right[one.index(max(one))] for one in (case.scores, scores))
            if was != now:
                (found.mended if now else found.broken).append(case)
    return found


def _for_a_rule(rule: str, cases: list[Case], count: int) -> Iterator[Suggestion]:
    """No two of them mend mostly the same cases."""
    mended: set[int] = set()
    for (facts, weight), _ in zip(_Contests(cases).search(), range(40 * count), strict=False):
        found = _effect(rule, facts, weight, cases)
        new = {id(case) for case in found.mended} - mended
        if len(new) > max(len(found.broken), len(found.mended) / 2):
            mended |= new
            yield found


def suggest(cases: Iterable[Case], examples: Iterable[Case], count: int) -> list[Suggestion]:
    """The `examples` are the grammar's own. Those that are right today count where they would break."""
    by_rule = defaultdict(list)
    for case in (case for case in cases if case.facts):
        by_rule[case.rule].append(case)
    for case in examples:
        if case.rule in by_rule and case.right[_best(case.scores, range(len(case.scores)))]:
            by_rule[case.rule].append(case)
    found = [one for rule, own in by_rule.items() for one in _for_a_rule(rule, own, count)]
    return sorted(found, key=lambda one: len(one.broken) - len(one.mended))[:count]
