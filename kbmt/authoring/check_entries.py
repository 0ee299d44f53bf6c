"""Mistakes in dictionary files."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from kbmt.authoring.check_rules import unknown_concept
from kbmt.lexicon.concepts import NUMERIC_UW, SENSE_NAME
from kbmt.lexicon.entry import Entry, Features, fields_of
from kbmt.lexicon.lexicon import Lexicon
from kbmt.lexicon.lines import read_entries
from kbmt.source import KbmtError, Position, Report, did_you_mean, fold, read_lines
from kbmt.unl.inventory import Inventory
from kbmt.unl.uw import broader

_CLOSED_FIELDS = ("pos", "subcat", "pattern")  # a value that no rule and no built-in entry has is a mistake

Problem = tuple[str, str]  # the message, and the text in the line that it is about


@dataclass
class EntryChecker:
    """`settled` holds the features that rules read or that built-in entries have."""

    lexicon: Lexicon
    inventory: Inventory
    settled: set[str]

    def _field_problems(self, name: str, values: tuple[str, ...]) -> Iterator[Problem]:
        # A feature of the user's own is no mistake, unless it is a near miss.
        if name not in self.settled and (hint := did_you_mean(name, self.settled, cutoff=0.8)):
            yield f"unknown feature {name}{hint}", name
        for value in values:
            key, _, paired = value.partition(":")
            if name in _CLOSED_FIELDS and f"{name}={value}" not in self.settled:
                others = (known.partition("=")[2] for known in self.settled if known.startswith(name + "="))
                yield f"unknown value of {name}: {value}{did_you_mean(value, others)}", value
            elif name in ("map", "wants") and not (key and paired):
                yield f"{name} takes pairs such as {'sub:agt' if name == 'map' else 'dob:food'}, not {value}", value
            elif name == "map" and paired not in self.inventory.relations:
                yield f"unknown relation {paired}{did_you_mean(paired, self.inventory.relations)}", value
            elif name == "class" and not self.lexicon.class_fields(value):
                yield f"unknown class {value}{did_you_mean(value, self.lexicon.class_names())}", value
            elif name in ("ako", "covers", "wants") and (problem := unknown_concept(paired or key, self.lexicon)):
                yield problem, value

    def feature_problems(self, features: Features) -> list[Problem]:
        return [problem for field in fields_of(features).items() for problem in self._field_problems(*field)]

    def word_problems(self, entry: Entry) -> Iterator[Problem]:
        named = SENSE_NAME.fullmatch(entry.id)
        for name in [entry.id] * bool(named) + [entry.uw] * bool(NUMERIC_UW.fullmatch(entry.uw)):
            if not self.lexicon.wordnet_entry(name):
                yield f"WordNet 3.0 has no sense {name}", name
        fields, above = fields_of(entry.features), broader(entry.uw).lower()
        if above and fields.get("pos") == ("noun",) and "ako" not in fields and above != "noun":
            if problem := unknown_concept(above, self.lexicon):
                yield problem, above
        if entry.lemma and not entry.uw and not named and not self.lexicon.lemmas(fold(entry.lemma)):
            yield f"no dictionary has the lemma {entry.lemma}", " " + entry.lemma
        if entry.headword and not entry.lemma and not {"pos", "class", "withdrawn", "lex"} & fields.keys():
            yield "the entry has no category; add one, as in (pos=noun)", ""


def check_entries(paths: list[Path], checker: EntryChecker | None, report: Report) -> None:
    """Check files that belong together. Without a checker, only their form is checked."""
    seen: dict[tuple[object, ...], Entry] = {}
    judged: dict[Features, list[Problem]] = {}
    for path in paths:
        found: list[tuple[Entry, Problem]] = []
        for entry in read_entries(path, report):
            first = seen.setdefault(
                replace(entry, frequency=None, priority=None).identity if entry.uw else entry.identity, entry
            )
            if first is not entry:
                found.append((entry, (f"this entry is a duplicate of the one at {first.path}:{first.line}", "")))
            if checker:
                if entry.features not in judged:
                    judged[entry.features] = checker.feature_problems(entry.features)
                found += [(entry, problem) for problem in (*judged[entry.features], *checker.word_problems(entry))]
        lines = list(read_lines(path)) if found else []
        for entry, (message, about) in found:
            line = lines[entry.line - 1]
            column = max(0, fold(line).find(about.lower(), line.find("]")) if about else 0) + 1
            report(KbmtError(message, Position(entry.path, entry.line, column, line)))
