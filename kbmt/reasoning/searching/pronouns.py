"""What the pronouns of a running text refer to.

The reasoner's own test decides, but on each sentence's noun phrases alone, so that an order or a sentence that it
could not take as a fact still gives antecedents. Nothing is kept of any but the last few sentences.
"""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from kbmt.reasoning.forms import Mention, Unusable
from kbmt.reasoning.logic import Logic
from kbmt.reasoning.memory import Memory
from kbmt.reasoning.parts import JOINERS, Part
from kbmt.reasoning.references import Antecedent, References
from kbmt.reasoning.statements import Term, Thing
from kbmt.reasoning.texts import Sentence
from kbmt.unl import uw as uws


class Referent(NamedTuple):
    sentence: Sentence
    part: Part


def _label(part: Part) -> str:
    return next((link.label for one in part.members()[0] for link in one.into if link.label not in JOINERS), "")


class Pronouns:
    def __init__(self, logic: Logic) -> None:
        self._logic, self._references = logic, References(logic, Memory())

    def _thing(self, sentence: Sentence, part: Part) -> Thing | None:
        """A noun that only describes another, or is a time, is none."""
        logic, label = self._logic, _label(part)
        is_noun = part.concept.category == "noun" and part.number is None and part.word not in logic.table("stand-ins")
        if not (part.is_name or is_noun) or label in (*logic.table("value-relations"), "nam", "qua", "per"):
            return None
        if label == "mod" and part.attributes.isdisjoint(("def", "indef")):
            return None
        kind, sex = logic.meanings.of_name(uws.headword(part.uw)) if part.is_name else (part.concept, "")
        sort, sex = (logic.sort_of(kind), sex or logic.sex_of(kind)) if kind else ("", "")
        return Thing(part.word, Referent(sentence, part), sort, sex, named=part.is_name)

    def read(self, sentence: Sentence, parts: list[Part]) -> dict[Part, list[Referent]]:
        """Those of this sentence that can mean only one thing, or one list."""
        mentions: dict[Part, Mention] = {}
        current: list[Antecedent] = []
        found: dict[Part, list[Referent]] = {}
        things: dict[str, Term] = {}  # a noun that is said twice is one thing
        for part in sorted(parts, key=lambda part: part.order):
            how, sort, *_ = self._logic.table("stand-ins").get(part.word, ("", ""))
            mention = mentions[part] = Mention(part.word, part=part, label=_label(part), sort=sort)
            if how == "pronoun" and not part.is_name:
                near = (other.part for link in part.into if link.label != "pos" for other in link.part.out)
                mention.beside = [mentions[one] for one in near if one in mentions and one is not part]
                with suppress(Unusable):
                    terms = self._references.pronoun(mention, current)
                    mention.referent = [t for t in terms if isinstance(t, Thing) and isinstance(t.mention, Referent)]
                    found[part] = [term.mention for term in mention.referent if isinstance(term, Thing)]
            elif thing := self._thing(sentence, part):
                mention.referent = [things.setdefault(" ".join([part.word, *(k.part.word for k in part.out)]), thing)]
            current += [Antecedent(mention.referent, mention)] if mention.referent else []
            if (members := part.members()[0])[1:] and members[-1] is part and mention.referent:
                current.append(
                    Antecedent([t for one in members if one in mentions for t in mentions[one].referent], mention)
                )
        self._references.recent.append(current)
        return {part: referents for part, referents in found.items() if referents}
