"""Weights under which the right candidates are likely.

A candidate's chance is its share of the exponentials of the scores, and the weights make the log chance of the right ones as high as
they can, less a penalty for moving from where they stood. So a weight for which the treebank has few cases stays near its author's.
A weight never changes its sign, which is part of its rule's claim: it stops at 0.01.
"""

from __future__ import annotations

from dataclasses import replace
from math import copysign, exp, sqrt
from random import Random
from statistics import fmean

from kbmt.authoring.tuning.cases import Case

ROUNDS = 6
STEP = 0.25
LEAST = 0.01
ATTEMPTS, INSISTENCE = 3, 3
SETTLED = 0.999  # a case that is this sure to go right has nothing to teach
STIFFNESS = 1.0  # how many cases' worth it takes to move a weight by one


def _scores(case: Case, weights: list[float]) -> list[float]:
    return [sum([weights[index] * times for index, times in measures]) for measures in case.candidates]


def _goes_right(case: Case, weights: list[float]) -> bool:
    scores = _scores(case, weights)
    return case.right[scores.index(max(scores))]


def share_right(cases: list[Case], weights: list[float]) -> float:
    right = sum(_goes_right(case, weights) for case in cases)
    return 100 * right / max(1, len(cases))


def _slope(case: Case, weights: list[float]) -> dict[int, float]:
    scores = _scores(case, weights)
    best = max(scores)
    odds = [exp(max(score - best, -500)) for score in scores]
    total, of_right = sum(odds), sum([one for one, right in zip(odds, case.right, strict=True) if right])
    slope: dict[int, float] = {}
    if of_right > SETTLED * total:
        return slope
    for measures, one, right in zip(case.candidates, odds, case.right, strict=True):
        pull = case.worth * ((one / of_right if right else 0) - one / total)
        for index, times in measures:
            slope[index] = slope.get(index, 0) + pull * times
    return slope


def fit(cases: list[Case], start: list[float], seed: int) -> list[float]:
    """By stochastic gradient ascent, with a step for each weight that shrinks as it is used. The later rounds are averaged."""
    weights, energy, uses = list(start), [1e-6] * len(start), [0] * len(start)
    for case in cases:
        for index in {index for measures in case.candidates for index, _ in measures}:
            uses[index] += 1
    order, shuffler = list(cases), Random(seed)
    reached = []
    for _ in range(ROUNDS):
        shuffler.shuffle(order)
        for case in order:
            for index, slope in _slope(case, weights).items():
                slope -= STIFFNESS * (weights[index] - start[index]) / uses[index]
                energy[index] += slope * slope
                weights[index] += STEP * slope / sqrt(energy[index])
                if weights[index] * start[index] < 0:
                    weights[index] = copysign(LEAST, start[index])
        reached.append(list(weights))
    weights = [fmean(last) for last in zip(*reached[ROUNDS // 2 :], strict=True)]
    return [round(weight, 2) or copysign(LEAST, old) * bool(old) for weight, old in zip(weights, start, strict=True)]


def fit_keeping_examples(cases: list[Case], start: list[float], seed: int) -> list[float]:
    """An example that the weights get wrong counts for more in the next attempt."""
    weights = fit(cases, start, seed)
    for _ in range(ATTEMPTS - 1):
        lost = [case.worth > 1 and not _goes_right(case, weights) for case in cases]
        if not any(lost):
            break
        cases = [
            replace(case, worth=INSISTENCE * case.worth) if is_lost else case
            for case, is_lost in zip(cases, lost, strict=True)
        ]
        weights = fit(cases, start, seed)
    return weights
