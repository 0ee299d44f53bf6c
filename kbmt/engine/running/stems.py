"""Finding a word's roots by stripping it step by step, with a look-up after each step.

Every rule of a `stems` phase is tried on a copy of the word, and each that fires gives a stem on
which the search goes on, depth first:

    stories ─ take off -s ─ storie ─ take off -e ─ stori ─ change -i to -y ─ story ✓

A stem's field `root` says which categories to look for. Its other features go to the readings that
are found, and its `pos`, if set, becomes their category. A stem with no `root` is looked up in every
category. But where other rules of the phase do name a root, it may be only a step on the way to one, and
is looked up only if nothing else is found.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from kbmt.base.errors import Overwork
from kbmt.engine.compiling.grammar import Grammar
from kbmt.engine.compiling.rules import CompiledPhase, CompiledRule
from kbmt.engine.running.loops import loop_error, overwork_error
from kbmt.engine.structure.cohort import Cohort
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.lexicon.reading import Reading, by_rank

ROOT: Final = "root"
MAX_LETTERS: Final = 60  # a longer word is only looked up whole
MAX_STEPS: Final = 100  # from the word to one stem; more is a loop
MAX_STEMS: Final = 2000  # of one word

Stem = tuple[Node, tuple[CompiledRule, ...]]  # with the rules that led to it


def state_of(stem: Node) -> object:
    return stem.word, stem.features, frozenset(stem.fields.items())


def _roots(sentence: Sentence, stem: Node, path: Iterable[CompiledRule]) -> list[Reading]:
    categories = stem.fields.get(ROOT)
    form = {feature: () for feature in sorted(stem.features)} | stem.fields
    found = [
        root.inflected(form) for root in sentence.lexicon.lemmas(stem.word) if root.pos in (categories or [root.pos])
    ]
    for reading in found:
        reading.given = stem.features
    if sentence.tracer:
        sentence.tracer.looked_up(stem, found, path)
    return found


def _strip(grammar: Grammar, phase: CompiledPhase, sentence: Sentence, stems: list[Stem]) -> list[Reading]:
    """Add to `stems` all that the phase makes of them, and return the roots among those."""
    found = []
    seen = set()
    stack = stems[::-1]
    while stack and len(stems) < MAX_STEMS:
        stem, path = stack.pop()
        if len(path) > MAX_STEPS:
            raise loop_error(phase, path[MAX_STEPS // 2 :])
        made = []
        rules = grammar.index.rules_at(phase, stem)
        trial = stem.copy() if rules else stem
        for rule in rules:
            try:
                fired = rule.run(sentence, trial)
            except Overwork as cause:
                raise overwork_error(phase, rule, cause) from None
            if fired:
                if (state := state_of(trial)) not in seen:
                    seen.add(state)
                    made.append((trial, (*path, rule)))
                    if ROOT in trial.fields or ROOT not in phase.does:
                        found += _roots(sentence, trial, made[-1][1])
                else:
                    trial.discard()
                trial = stem.copy()
        if trial is not stem:
            trial.discard()
        stems += made
        stack += reversed(made)
    return found


def find_readings(grammar: Grammar, phases: list[CompiledPhase], sentence: Sentence, node: Node) -> Cohort:
    """The readings of a word. A phase after the first runs only while there are none."""
    readings = list(sentence.lexicon.readings(node.word))
    if sentence.tracer:
        sentence.tracer.looked_up(node, readings, ())
    stems: list[Stem] = [(Node(node.id, node.word, node.start, node.end), ())]
    for phase in phases if len(node.word) <= MAX_LETTERS else ():
        for root in _strip(grammar, phase, sentence, stems):
            # The dictionary's own word on a form outranks what stripping finds.
            if not any(r.senses is root.senses and (r.entries or r.tags == root.tags) for r in readings):
                readings.append(root)
        if readings:
            break
    for stem, path in [] if readings else stems[1:]:
        if ROOT not in stem.fields and ROOT in grammar.phases[path[-1].phase].does:
            readings += _roots(sentence, stem, path)
    for stem, _ in stems:
        stem.discard()
    return Cohort(by_rank(readings))
