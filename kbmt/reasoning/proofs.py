"""The reasons for an answer, as a tree that is written out depth first."""

from __future__ import annotations

from dataclasses import dataclass

from kbmt.base.errors import Position
from kbmt.base.folders import shown
from kbmt.reasoning.meanings import Meanings
from kbmt.reasoning.memory import Fact
from kbmt.reasoning.statements import Concept, Statement
from kbmt.reasoning.texts import Sentence
from kbmt.unl.layout import draw


@dataclass(frozen=True)
class Reason:
    """`kind` is fact, sentence, rule, is-a, dictionary or supposition. It explains the last one that is less deep."""

    depth: int
    kind: str
    text: str
    place: str = ""


def _place(position: Position | None) -> str:
    return shown(f"{position.path}:{position.line}") if position else ""


def reasons(used: list[tuple[Statement | None, Fact]], sentences: list[Sentence], meanings: Meanings) -> list[Reason]:
    """`used` pairs each fact with the pattern that it matched. A fact is explained only once."""
    found: list[Reason] = []
    explained: set[Fact] = set()
    stack = [(0, *pair) for pair in reversed(used)]
    while stack:
        depth, pattern, fact = stack.pop()
        support, narrow, broad = fact.proof, fact.statement.concept, pattern.concept if pattern else None
        if fact in explained and not depth:
            continue
        found.append(Reason(depth, "fact", str(fact.statement)))
        if isinstance(broad, Concept) and isinstance(narrow, Concept) and narrow.word not in (broad.word, *broad.words):
            path = meanings.path(*((broad, narrow) if fact.statement.negated else (narrow, broad)))
            found.append(Reason(depth + 1, "is-a", " → ".join(path)))
        if support.sentence is not None:
            sentence = sentences[support.sentence]
            found.append(Reason(depth + 1, "sentence", sentence.text, _place(sentence.position)))
        elif support.rule is None:
            found.append(
                Reason(
                    depth + 1,
                    *(
                        ("supposition", "for the sake of the question")
                        if support.supposed
                        else ("dictionary", "what the name names")
                    ),
                )
            )
        else:
            rule = support.rule
            text = f"{rule.name} ({rule.reason})" if rule.sentence is not None and rule.reason else rule.name
            found.append(Reason(depth + 1, "rule", text, _place(rule.position)))
            patterns = [*rule.premises, *[None] * len(support.premises)]
            below = [(depth + 2, *pair) for pair in zip(patterns, support.premises, strict=False)]
            stack += reversed(below) if fact not in explained else ()
        explained.add(fact)
    return found


def drawn(proof: list[Reason]) -> list[str]:
    def label(reason: Reason) -> str:
        return (
            reason.text
            if reason.kind == "fact"
            else f"{reason.kind}: {reason.text}" + (f"  [{reason.place}]" if reason.place else "")
        )

    return draw([(reason.depth, label(reason)) for reason in proof])
