"""The names that a knowledge base has brought into being, against which misspellings are found.

Nothing is declared. A feature exists if an entry has it or a rule gives it, and a case exists if a
rule attaches by it or it is a UNL relation.
"""

from __future__ import annotations

from dataclasses import dataclass

from kbmt.engine.functions.wording import ITSELF
from kbmt.engine.language.rules import Call, Reference, RuleBase
from kbmt.engine.structure.cohort import AMBIGUOUS
from kbmt.engine.structure.marks import SENTENCE_END
from kbmt.engine.structure.multiword import MAY_BEGIN_ENTRY
from kbmt.engine.structure.sentence import SHAPES, SILENT
from kbmt.generation import tree
from kbmt.lexicon.entry import Features, fields_of
from kbmt.lexicon.reading import tags_of
from kbmt.unl.inventory import Inventory

_FROM_THE_ENGINE = {
    *(
        AMBIGUOUS,
        MAY_BEGIN_ENTRY,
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
BUILT_IN_FIELDS = ("word", "text", "lemma", "cat", "uw", "case", "last-letter")


def written_features(call: Call) -> list[tuple[str, int]]:
    """The features that a call names, each with the index of its value."""
    function = call.function
    if function.subject == "field":
        prefix = f"{call.subject}="
    elif function.values in ("features", "settings", "number"):
        prefix = function.prefix or ""
    else:
        return []
    found = []
    for index, value in enumerate(call.values):
        if not isinstance(value, Reference) and not (function.values == "number" and not index):
            category = "pos=" if function.name in ("read-as", "guess") and not index else prefix
            found += [
                (category + part, index)
                for part in (value.text.split("&") if "&" in value.text[1:-1] else [value.text])
            ]
    return found


def gives_features(call: Call) -> bool:
    return call.function.role == "action" and call.function.name in ("feature", "field", "note", "read-as", "guess")


@dataclass
class Vocabulary:
    features: set[str]
    open_fields: set[str]  # that rules fill from other nodes, so that any value may turn up
    cases: set[str]

    def has(self, feature: str) -> bool:
        name, _, value = feature.partition("=")
        if name == "case":
            return value in self.cases
        return feature in self.features or name in self.open_fields

    def like(self, feature: str) -> list[str]:
        """The features that could have been meant."""
        name, sign, _ = feature.partition("=")
        if name == "case":
            return [f"case={case}" for case in self.cases]
        return [
            known for known in self.features if known.startswith(name + sign) or not sign or name not in self.features
        ]


def vocabulary(base: RuleBase, entry_features: Features, inventory: Inventory, generation: bool) -> Vocabulary:
    known = Vocabulary(
        _FROM_THE_ENGINE | set(inventory.attributes), {"word", "lemma", "last-letter"}, {SILENT, *inventory.relations}
    )
    if generation:
        known.open_fields.update(tree.FIELDS)
        known.features.update(tree.FEATURES)
        known.cases.update((*tree.CASES, ITSELF))
    for feature in entry_features:
        known.features |= tags_of(fields_of((feature,)))
    for call in (use for use in base.uses() if isinstance(use, Call)):
        if gives_features(call):
            for name, _ in written_features(call):
                known.features |= tags_of(fields_of(((name.partition("=")[0], name.partition("=")[2]),)))
            filled = [value.prefix[:-1] or call.subject for value in call.values if isinstance(value, Reference)]
            known.open_fields.update(name for name in filled if isinstance(name, str))
        elif call.function.name in ("attach", "link", "say", "part") or (
            generation and call.function.name == "case" and call.function.role == "action"
        ):
            known.cases.update(value.text for value in call.values[:1] if not isinstance(value, Reference))
    known.features |= known.open_fields
    return known
