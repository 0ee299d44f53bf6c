"""Mistakes in IAN and EUGENE grammars."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from kbmt.base.errors import KbmtError, Position, Report, attempt, did_you_mean, ignore
from kbmt.lexicon.entry import Entry
from kbmt.lexicon.lines import read_entries
from kbmt.notations.ian.engine.content import ATTRIBUTE, HEADWORD, MARKERS, STRING, TEMP
from kbmt.notations.ian.engine.dictionary import content_of, headword_regex, uw_regex
from kbmt.notations.ian.engine.reader import read_rules
from kbmt.notations.ian.engine.rules import Rule
from kbmt.notations.shared.entries import check_entries
from kbmt.notations.shared.files import GrammarFiles, paths_of

_OF_THE_SYSTEM = {*MARKERS, TEMP, "DIGIT", "SCOPE", ATTRIBUTE}


def _dictionary_keys(paths: list[Path], report: Report) -> set[str]:
    keys: set[str] = set()

    def add(entry: Entry) -> None:
        content = content_of(entry)
        keys.update(content.keys, *(part.keys for part in content.parts))
        headword_regex(entry)
        uw_regex(entry)

    attempt(report, check_entries, paths, report)
    for entry in (entry for path in paths for entry in read_entries(path, ignore)):
        attempt(report, add, entry)
    return keys


def _unknown_features(rule: Rule, known: set[str]) -> Iterator[KbmtError]:
    conditions = [item.condition for variant in rule.variants for item in variant.left.walk()]
    for key in sorted({key for condition in conditions for key in condition.wanted | condition.forbids} - known):
        name, _, value = key.partition("=")
        if not (key.startswith((STRING, HEADWORD, "@")) or value.startswith("@") or (value and {name, value} <= known)):
            names = (name for name in known if not name.startswith((STRING, HEADWORD)))
            yield KbmtError(f"no entry and no rule gives the feature {key}{did_you_mean(key, names)}", rule.position)


def _runs_forever(rule: Rule) -> bool:
    """It adds nodes, and leaves all that it matched as it was, side by side."""
    left, right = rule.variants[0].left, rule.variants[0].right
    if left.relations or left.absent or len(left.sequences) != 1 or len(right.sequences) != 1 or right.keeps_left:
        return False
    old, new = [item.index for item in left.items], right.sequences[0].items
    kept = [item.index if not (item.edits or item.merged or item.part or item.query) else "" for item in new]
    return len(new) > len(old) and any(kept[start : start + len(old)] == old for start in range(len(kept)))


def check_trules(files: GrammarFiles, report: Report) -> None:
    """Features are checked only if a dictionary is given."""
    rules: list[Rule] = []
    for paths, disambiguates in ((files.t_rules, False), (files.d_rules, True)):
        for path in map(Path, paths_of(paths)):
            attempt(report, rules.extend, read_rules([path], disambiguates, report))
    known = _dictionary_keys(list(map(Path, paths_of(files.dictionary))), report) if files.dictionary else set()
    known = known.union(_OF_THE_SYSTEM, *(rule.gives for rule in rules))
    seen: dict[str, Position] = {}
    for rule in rules:
        if (first := seen.setdefault("".join(rule.written.split()), rule.position)) is not rule.position:
            report(KbmtError(f"this rule repeats the one at {first.path}:{first.line}", rule.position))
        if _runs_forever(rule):
            report(KbmtError("this rule loops: its left side still holds after it has added a node", rule.position))
        for error in _unknown_features(rule, known) if files.dictionary else ():
            report(error)
