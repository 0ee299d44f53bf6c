"""Checking the inference rules, and running their examples."""

from __future__ import annotations

from pathlib import Path

from kbmt import folders
from kbmt.authoring.outcomes import Outcome, Run
from kbmt.engine.sexpr import position
from kbmt.lexicon.lexicon import Lexicon
from kbmt.reasoning.meanings import Meanings
from kbmt.reasoning.rules import read_rulebook
from kbmt.reasoning.story import Reasoner, Story
from kbmt.source import Report, source_of
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import load_inventory


def check_reasoning(layers: list[Path], lexicon: Lexicon, report: Report) -> None:
    read_rulebook(layers, Meanings(lexicon), load_inventory(layers), report, report)


def run_stories(layers: list[Path], run: Run) -> None:
    """An example in a rule passes only if that rule fires."""
    reasoner, own = Reasoner(layers[1:]), set(map(str, folders.reasoning_files(layers[-1])))
    book, fired = reasoner.logic.book, set[str]()
    for rule, example in book.examples:
        story, at = Story._of(reasoner), position(example.source)
        story._read(source_of(example.text), None)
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
    idle = [r for r in book.rules if r.name not in fired and r.position and r.position.path in own]
    run.idle += dict.fromkeys((rule.position, rule.name) for rule in idle if rule.position)
