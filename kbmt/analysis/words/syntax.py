"""The sentence as the syntax left it, since the concepts go on to change it."""

from __future__ import annotations

from typing import Final

from kbmt.engine.structure.cohort import Cohort
from kbmt.engine.structure.sentence import Node, Sentence
from kbmt.lexicon.reading import Fields

MEMBER: Final = "member"

State = tuple[Node | None, str, Cohort, frozenset[str], Fields, str]  # the head, the case, and the node as it was


class Syntax:
    def __init__(self, sentence: Sentence, written: int) -> None:
        self.written = written  # the nodes that morphology had made; those after them stand for nothing in the text
        self.absorbed = len(sentence.absorbed)
        self.states: dict[Node, State] = {}
        for n in sentence.top_down():
            head, label = (n.up.head, n.up.label) if n.up else (None, "")
            # A scope's first node takes its place, and the others hang from that.
            if n.chain and n.chain is not sentence.chain:
                head, label = n.chain.owner, MEMBER
            self.states[n] = head, label, n.cohort, n.features, n.fields, n.word
