"""Tuning a grammar, and writing its new weights down."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from kbmt.authoring.tuning.cases import Case
from kbmt.authoring.tuning.fitting import fit_keeping_examples, share_right
from kbmt.base import folders
from kbmt.base.errors import KbmtError, Position, fail
from kbmt.base.files import read_source, write_text
from kbmt.base.outside import is_inside
from kbmt.base.source import splice
from kbmt.engine.language.reader import read_rules
from kbmt.engine.language.rules import Choice, Evidence, RuleBase, choice_of
from kbmt.engine.language.sexpr import Atom

WEIGHTS = "weights.rules"
_HEADER = (
    ";; New weights for built-in evidence, written by kbmt tune. Delete a line to go back to the built-in weight.\n"
)


@dataclass
class Tuned:
    """One choice. `before` and `after` are the percentages of its cases that are decided rightly."""

    rule: str
    cases: int
    before: float
    after: float
    changes: list[tuple[Evidence, float]]

    def describe(self) -> list[str]:
        if not (self.cases or self.changes):
            return [f"{self.rule}: no choice to learn from"]
        changes = sorted(self.changes, key=lambda change: -abs(change[1] - change[0].weight))
        heading = (
            f"{self.rule}: {self.cases:,} choices, {self.before:.1f}% right, and {self.after:.1f}% with these weights"
        )
        if not self.cases:
            heading = f"{self.rule}: no choice to learn from, but in the grammar's own examples"
        return [heading, *(f"  {one.weight:+6.2f} → {weight:+6.2f}  {one.name}" for one, weight in changes)]


def rules_of(layers: list[Path], language: str) -> RuleBase:
    return read_rules([folders.rule_files(layer, language) for layer in layers], fail)


def choices_of(base: RuleBase, language: str) -> dict[str, Choice]:
    found = {rule.name: choice for rule in base.rules if (choice := choice_of(rule)) and choice.evidence}
    if not found:
        raise KbmtError(f"no rule of the language {language} makes a choice with evidence, so there is nothing to tune")
    return found


def tune(choices: dict[str, Choice], cases: Iterable[Case], seed: int) -> list[Tuned]:
    by_rule = defaultdict(list)
    for case in cases:
        by_rule[case.rule].append(case)
    tuned = []
    for rule, choice in choices.items():
        old, own = [one.weight for one in choice.evidence], by_rule[rule]
        new = fit_keeping_examples(own, old, seed)
        own = [case for case in own if case.worth == 1]  # the examples are not counted
        changes = [
            (one, weight) for one, weight in zip(choice.evidence, new, strict=True) if weight != round(one.weight, 2)
        ]
        tuned.append(Tuned(rule, len(own), share_right(own, old), share_right(own, new), changes))
    return tuned


def require_writable(folder: Path, language: str) -> None:
    """Asked before the long work. An installed grammar is replaced by the next installation, so it is never changed."""
    home = folder / "knowledge_base" / language
    nearest = next(path for path in (home, *home.parents) if path.exists())
    advice = "; name a project folder of your own with --kb" if folder == folders.BUILT_IN else ""
    if advice and folder.is_relative_to(folders.PACKAGE):
        raise KbmtError(f"the built-in grammar is part of the installed package, and is not rewritten{advice}")
    if not os.access(nearest, os.W_OK):
        raise KbmtError(f"this folder cannot be written{advice}", Position(str(nearest)))


def write_weights(tuned: list[Tuned], folder: Path, language: str) -> list[Path]:
    """A weight that stands in the folder is changed in its place. The others get a line in the folder's file of weights."""
    edits: dict[Path, list[tuple[int, int, str]]] = defaultdict(list)
    own, added = set(map(str, folders.rule_files(folder, language))), []
    by_name = {evidence.name: (evidence, weight) for one in tuned for evidence, weight in one.changes}
    for evidence, weight in by_name.values():  # one piece may serve the several heirs of a rule
        at = evidence.weight_source
        assert isinstance(at, Atom)
        if at.source.path in own:
            edits[Path(at.source.path)].append((at.start, at.end, f"{weight:g}"))
        else:
            added.append(f"(evidence {evidence.name} (weight {weight:g}))\n")
    texts = {path: splice(read_source(path).text, changes) + "\n" for path, changes in edits.items()}
    if added:
        path = folder / "knowledge_base" / language / WEIGHTS
        texts[path] = (
            texts.get(path) or (read_source(path).text + "\n" if path.exists() else _HEADER + "\n")
        ) + "".join(added)
    for path in (path for path in texts if not is_inside(path, [folder])):
        raise KbmtError("a link leads outside the project folder, so nothing is written", Position(str(path)))
    for path, text in texts.items():
        write_text(path, text)
    return list(texts)
