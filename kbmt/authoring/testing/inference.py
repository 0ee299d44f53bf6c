"""Running the examples of inference rules and of stored queries."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from kbmt.base import folders
from kbmt.documents.document import document_of
from kbmt.engine.language.sexpr import position
from kbmt.notations.shared.outcomes import Outcome, Run
from kbmt.reasoning.searching.matching import Search
from kbmt.reasoning.story import Reasoner, Story
from kbmt.unl.graph import Graph


def _of_queries(reasoner: Reasoner, own: set[str]) -> Iterator[Outcome]:
    for name, query in reasoner.logic.book.queries.items():
        search = Search(reasoner, name, None)
        for example in query.examples:
            at, rows = position(example.source), [match._row() for match in search.over([document_of(example.text)])]
            outcome = Outcome(example.text, at, example, "", at.path in own, Graph(), acceptable=at.path in own)
            outcome.answers = rows
            outcome.lost += (Counter(example.expected) - Counter(rows)).elements()
            outcome.gained += (Counter(rows) - Counter(example.expected)).elements()
            yield outcome


def run_inference(layers: list[Path], run: Run) -> None:
    """An example in a rule passes only if that rule fires."""
    reasoner, own = Reasoner(layers[1:]), set(map(str, folders.reasoning_files(layers[-1])))
    book, fired = reasoner.logic.book, set[str]()
    for rule, example in book.examples:
        story, at = Story._of(reasoner), position(example.source)
        story.tell(example.text)
        outcome = Outcome(example.text, at, example, "", at.path in own, Graph(), acceptable=at.path in own)
        for question, expected in zip(example.expected[::2], example.expected[1::2], strict=True):
            answer = story.ask(question)
            outcome.answers += [question, answer.text]
            if answer.text != expected:
                outcome.lost.append(f"{question} {expected}")
                outcome.gained.append(f"{question} {answer.text}")
                outcome.notes += [*(error.message for error in story.unused), *answer.notes]
        if rule and outcome.own and rule not in story._fired:
            outcome.acceptable = False
            outcome.notes.append("its rule did not fire")
        fired |= story._fired
        run.outcomes.append(outcome)
    run.outcomes += _of_queries(reasoner, own)
    idle = [r for r in book.rules if r.name not in fired and r.position and r.position.path in own]
    run.idle += dict.fromkeys((rule.position, rule.name) for rule in idle if rule.position)
