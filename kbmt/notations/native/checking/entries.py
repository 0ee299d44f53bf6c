"""Entries that name what the native knowledge does not have."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from kbmt.base.characters import fold
from kbmt.base.errors import did_you_mean
from kbmt.engine.language.declarations import Declarations
from kbmt.lexicon.entry import COUNTS, Entry, Features, fields_of
from kbmt.lexicon.lexicon import Lexicon
from kbmt.lexicon.names import NUMERIC_UW, SENSE_NAME
from kbmt.notations.native.checking.declarations import value_problem
from kbmt.notations.native.checking.rules import unknown_concept
from kbmt.notations.native.checking.vocabulary import NEAR
from kbmt.notations.shared.entries import Problem
from kbmt.unl.inventory import Inventory
from kbmt.unl.uw import broader

_CLOSED_FIELDS = ("pos", "subcat", "pattern")  # a value that no rule and no built-in entry has is a mistake


@dataclass
class EntryChecker:
    """`settled` holds the features that rules read or that built-in entries have."""

    lexicon: Lexicon
    inventory: Inventory
    settled: set[str]
    declared: Declarations
    growing: bool  # the language is a project's own, and may have values that no rule reads yet
    _judged: dict[Features, list[Problem]] = field(default_factory=dict)

    def _field_problems(self, name: str, values: tuple[str, ...]) -> Iterator[Problem]:
        # A feature of the user's own is no mistake, unless it is a near miss.
        if name not in self.settled and (hint := did_you_mean(name, self.settled, cutoff=0.8)):
            yield f"unknown feature {name}{hint}", name
        for value in values:
            key, _, paired = value.partition(":")
            if name == COUNTS and not re.fullmatch(".+:[0-9]{1,15}", value):
                yield f"{COUNTS} takes pairs such as as/verb:40, not {value}", value
            elif problem := value_problem(f"{name}={value}", self.declared, built_in=False):
                yield problem, value
            elif name in _CLOSED_FIELDS and f"{name}={value}" not in self.settled:
                others = (known.partition("=")[2] for known in self.settled if known.startswith(name + "="))
                if (hint := did_you_mean(value, others, NEAR if self.growing else 0.6)) or not self.growing:
                    yield f"unknown value of {name}: {value}{hint}", value
            elif name in ("map", "wants") and not (key and paired):
                yield f"{name} takes pairs such as {'sub:agt' if name == 'map' else 'dob:food'}, not {value}", value
            elif name == "map" and paired not in self.inventory.relations | self.inventory.cases:
                yield f"unknown relation {paired}{did_you_mean(paired, self.inventory.relations)}", value
            elif name == "class" and not self.lexicon.class_fields(value):
                yield f"unknown class {value}{did_you_mean(value, self.lexicon.class_names())}", value
            elif name in ("ako", "covers", "wants") and f"ako={paired or key}" not in self.settled:
                if problem := unknown_concept(paired or key, self.lexicon):
                    yield problem, value

    def __call__(self, entry: Entry) -> list[Problem]:
        if entry.features not in self._judged:
            fields = fields_of(entry.features).items()
            self._judged[entry.features] = [problem for pair in fields for problem in self._field_problems(*pair)]
        return [*self._judged[entry.features], *self._word_problems(entry)]

    def _word_problems(self, entry: Entry) -> Iterator[Problem]:
        named = SENSE_NAME.fullmatch(entry.id)
        for name, form in ((entry.id, SENSE_NAME), (entry.uw, NUMERIC_UW)):
            if form.fullmatch(name) and not self.lexicon.wordnet_entry(name):
                yield f"WordNet 3.0 has no sense {name}", name
        fields, above = fields_of(entry.features), broader(entry.uw).lower()
        if above and fields.get("pos") == ("noun",) and "ako" not in fields and above != "noun":
            if problem := unknown_concept(above, self.lexicon):
                yield problem, above
        if entry.lemma and not entry.uw and not named and not self.lexicon.lemmas(fold(entry.lemma)):
            yield f"no dictionary has the lemma {entry.lemma}", " " + entry.lemma
        if COUNTS in fields and len(fields) > 1:
            yield f"{COUNTS} takes a line of its own, with no other feature", COUNTS
        if entry.headword and not entry.lemma and not {"pos", "class", "withdrawn", "lex", COUNTS} & fields.keys():
            yield "the entry has no category; add one, as in (pos=noun)", ""
