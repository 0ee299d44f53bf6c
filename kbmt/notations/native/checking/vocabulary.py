"""The names that a knowledge base has brought into being, against which misspellings are found.

A feature exists if an entry has it, a rule gives it or a project declares it. A case exists if a
rule attaches by it, a project declares it, or it is a UNL relation.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from kbmt.analysis.words import tree as words
from kbmt.base.characters import fold
from kbmt.base.errors import Advice, KbmtError, did_you_mean
from kbmt.engine.functions.wording import ITSELF
from kbmt.engine.language.declarations import Declarations
from kbmt.engine.language.rules import Call, Reference, RuleBase, Value
from kbmt.engine.language.sexpr import Atom, position
from kbmt.engine.structure.cohort import AMBIGUOUS
from kbmt.engine.structure.marks import MAY_BEGIN_TERM, SENTENCE_END, VERBATIM
from kbmt.engine.structure.multiword import MAY_BEGIN_ENTRY
from kbmt.engine.structure.sentence import SILENT
from kbmt.engine.structure.tags import SHAPES
from kbmt.generation import tree
from kbmt.lexicon.entry import OWN_TERM, Features, fields_of
from kbmt.lexicon.reading import tags_of
from kbmt.unl.formats.conllu import is_relation
from kbmt.unl.inventory import Inventory

_FROM_THE_ENGINE = {
    *(
        AMBIGUOUS,
        MAY_BEGIN_ENTRY,
        MAY_BEGIN_TERM,
        OWN_TERM,
        VERBATIM,
        "glued",
        "capital",
        "all-capitals",
        "base",
        "unknown",
        "edge",
        "edge=start",
        "edge=end",
        "pos",
        SENTENCE_END,
    ),
    *(f"shape={shape}" for shape in SHAPES),
}
NEAR = 0.8  # how like another a name must be, to be taken for a slip
BUILT_IN_FIELDS = ("word", "text", "lemma", "cat", "uw", "case", "last-letter")


def possible_values(call: Call) -> list[Value]:
    """The values that are written in a call, and those that its tables can give."""
    found = []
    for value in call.values:
        if isinstance(value, Value):
            found.append(value)
        elif value.table:
            found += [Value(value.prefix + fold(a.text), a) for row in value.table.rows for a in row.values]
    return found


def _parts(feature: str) -> list[str]:
    return feature.split("&") if "&" in feature[1:-1] else [feature]


def written_features(call: Call) -> list[tuple[str, Atom]]:
    """The features that a call names, each with its place."""
    function, values = call.function, possible_values(call)
    if function.subject == "field":
        prefix = f"{call.subject}="
    elif function.values in ("features", "settings", "number"):
        prefix = function.prefix or ""
    else:
        return []
    return [
        (("pos=" if function.name in ("read-as", "guess") and not index else prefix) + part, value.atom)
        for index, value in enumerate(values)
        if index or function.values != "number"
        for part in _parts(value.text)
    ]


def tested_features(call: Call) -> list[tuple[str, Atom]]:
    """Those that a call reads: its own, unless it gives them, and the keys of the tables that it asks about a node."""
    tables = [value.table for value in call.values if isinstance(value, Reference) and value.table and not value.field]
    keys = [
        (part, key) for table in tables for row in table.rows for key in row.keys for part in _parts(fold(key.text))
    ]
    return keys + ([] if gives_features(call) else written_features(call))


def made_cases(call: Call, renaming: bool) -> list[Value]:
    """Those that a call attaches by and, if `renaming` counts, those that it renames a case to."""
    name, values = call.function.name, possible_values(call)
    if name in ("attach", "link", "copy", "part", "promote") or (
        renaming and (name, call.function.role) == ("case", "action")
    ):
        return values
    return [value for value in call.values[:1] if isinstance(value, Value)] if name == "say" else []


def gives_features(call: Call) -> bool:
    return call.function.role == "action" and call.function.name in ("feature", "field", "note", "read-as", "guess")


@dataclass
class Vocabulary:
    features: set[str]
    open_fields: set[str]  # that rules fill from other nodes, so that any value may turn up
    cases: set[str]
    growing: bool  # the language is a project's own, whose rules and entries need not yet match

    def has(self, feature: str) -> bool:
        name, _, value = feature.partition("=")
        if name == "case":
            return value in self.cases
        return feature in self.features or name in self.open_fields

    def doubt(self, message: str, name: str, others: Iterable[str], place: Atom) -> KbmtError:
        """In a growing language, a name that has no use yet is a mistake only if it is close to one that has."""
        hint = did_you_mean(name, others, NEAR if self.growing else 0.6)
        return (Advice if self.growing and not hint else KbmtError)(message + hint, position(place))

    def like(self, feature: str) -> list[str]:
        """The features that could have been meant."""
        name, sign, _ = feature.partition("=")
        if name == "case":
            return [f"case={case}" for case in self.cases]
        return [
            known for known in self.features if known.startswith(name + sign) or not sign or name not in self.features
        ]


def vocabulary(
    base: RuleBase,
    declared: Declarations,
    entry_features: Features,
    inventory: Inventory,
    generation: bool,
    growing: bool,
) -> Vocabulary:
    known = Vocabulary(
        _FROM_THE_ENGINE | set(inventory.attributes),
        {"word", "lemma", "last-letter"},
        {SILENT, *inventory.relations},
        growing,
    )
    if generation:
        known.open_fields.update(tree.FIELDS)
        known.features.update(tree.FEATURES)
        known.cases.update((*tree.CASES, ITSELF))
    if not generation:
        known.open_fields.add(words.WHOLE)
        known.cases.update(words.CASES)
    for feature in entry_features:
        known.features |= tags_of(fields_of((feature,)))
    for call in (use for use in base.uses() if isinstance(use, Call)):
        if gives_features(call):
            for name, _ in written_features(call):
                known.features |= tags_of(fields_of(((name.partition("=")[0], name.partition("=")[2]),)))
            filled = [v.prefix[:-1] or call.subject for v in call.values if isinstance(v, Reference) and not v.table]
            known.open_fields.update(name for name in filled if isinstance(name, str))
        known.cases.update(value.text for value in made_cases(call, generation))
        known.cases.update(value.text for value in made_cases(call, True) if is_relation(value.text))
    known.cases.update(name for name, case in declared.cases.items() if case.layer)
    for name, declaration in (item for item in declared.features.items() if item[1].layer):
        known.features |= tags_of({name: tuple(declaration.values)})
    known.features |= known.open_fields
    return known
