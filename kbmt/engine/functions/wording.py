"""Generation

These add function words to the tree, choose the forms of words, and lay the tree out as a list.
"""

from __future__ import annotations

from typing import Final

from kbmt.base.characters import fold
from kbmt.engine.language.registry import function
from kbmt.engine.structure.bits import keep, memory
from kbmt.engine.structure.cohort import Cohort, satisfies
from kbmt.engine.structure.sentence import SILENT, Case, Node, Sentence
from kbmt.lexicon.paradigms import letters
from kbmt.lexicon.reading import Reading

ITSELF: Final = "self"  # the head's own place in an order of cases
_COHORTS: Final = memory()


def _cohort_of(readings: tuple[Reading, ...]) -> Cohort:
    cohort: Cohort | None = _COHORTS.get(readings)
    return keep(_COHORTS, readings, Cohort(readings), 2000) if cohort is None else cohort


def spelled(node: Node) -> str:
    """The node's word, with the capitals of its lemma or its text as far as they agree with it."""
    models = [node.text, *(reading.lemma for reading in node.cohort.readings[:1])]
    model = next((model for model in models if fold(model) == node.word), node.text)
    agreed = next((n for n, (a, b) in enumerate(zip(fold(model), node.word, strict=False)) if a != b), len(node.word))
    return model[:agreed] + node.word[min(agreed, len(model)) :]


@function("say", "action", values="text", count=2)
def say(sentence: Sentence, node: Node, values: tuple[str, ...]) -> bool:
    """Attach a new word by a case, as in `(#say.0, det the)`, unless the node has that case already."""
    label, word = values[:2]
    if not node.exists or node.case(label):
        return False
    new = sentence.new_node(word, node.start, node.start)
    new.read_as(_cohort_of(sentence.lexicon.readings(new.word)))
    return sentence.attach(node, label, new)


@function("part", "action", values="cases", count=1)
def part(sentence: Sentence, node: Node, labels: tuple[str, ...]) -> bool:
    """Keep only the first of the node's words, and attach the others by this case."""
    first, _, rest = spelled(node).partition(" ")
    if not (rest and node.exists):
        return False
    node.write(first)
    return sentence.attach(node, labels[0], sentence.new_node(rest, node.start, node.start))


@function("unmap", "action", subject="case")
def unmap(sentence: Sentence, case: Case | None) -> bool:
    """Give the depender the field `how`: what the head's `says` gives for the case's relation, or else
    the keys under which its `map` has that relation."""
    if case is None:
        return False
    stated = [pair.partition(":") for pair in case.head.values("says")]
    mapped = [pair.partition(":") for pair in case.head.values("map")]
    ways = [way for label, _, way in stated if label == case.label] or [
        key for key, _, label in mapped if label == case.label
    ]
    return bool(ways) and case.depender.give(tuple([f"how={way.replace('_', ' ')}" for way in ways]))


def _listed(sentence: Sentence, node: Node, features: frozenset[str]) -> str:
    category = node.values("cat")
    forms = sentence.lexicon.forms(node.word)
    return next((form for form, r in forms if (r.pos,) == category and satisfies(r.tags, features)), "")


@function("form", "test", values="features")
def has_form(sentence: Sentence, node: Node, features: frozenset[str]) -> bool:
    """The dictionary lists a form of the word, in its category, with one of these features."""
    return bool(_listed(sentence, node, features))


@function("form", "action", values="features")
def form(sentence: Sentence, node: Node, features: frozenset[str]) -> bool:
    """Make the first such form the word."""
    return node.respell(_listed(sentence, node, features))


@function("inflect", "action", values="words", count=2)
def inflect(sentence: Sentence, node: Node, values: tuple[str, ...]) -> bool:
    """Replace the word's `ending` with an item of a row of its paradigm, as in `(#inflect.0, present 3)`.
    The row is a field, its items count from 1, and `-` is nothing."""
    row, ending = node.values(values[0]), letters("".join(node.values("ending")))
    items = {str(number): item for number, item in enumerate(row, 1)}
    if values[1] not in items or not node.word.endswith(ending):
        return False
    return node.respell(node.word.removesuffix(ending) + letters(items[values[1]]))


@function("become", "action", values="words", count=2)
def become(sentence: Sentence, node: Node, values: tuple[str, ...]) -> bool:
    """Become another word, in its first sense of a category, as in `(#become.0, noun (noun.0))`."""
    readings = tuple(
        r.only(r.senses[0]) for r in sentence.lexicon.lemmas(values[1].replace("_", " ")) if r.pos == values[0]
    )
    if (
        not readings
        or (node.values("lemma"), node.values("cat")) == ((fold(readings[0].lemma),), values[:1])
        or not node.read_as(Cohort(readings))
    ):
        return False
    node.write(readings[0].lemma)
    return True


@function("capitalize", "action")
def capitalize(sentence: Sentence, node: Node) -> bool:
    """Write the word with a capital."""
    text = spelled(node)
    if not node.exists or text[:1] == text[:1].upper():
        return False
    node.write(text[:1].upper() + text[1:])
    return True


@function("unfold", "action", values="cases")
def unfold(sentence: Sentence, node: Node, labels: tuple[str, ...]) -> bool:
    """Put the node's dependers into the list around it, in this order of cases, in which `self` is the
    node. A case that is not named comes last, and a depender by `none` is left unsaid. Each word keeps
    its case as the field `role`."""
    cases = [case for case in node.cases if case.depender.up is case]
    if node.chain is None or not cases:
        return False
    places = {label: place for place, label in enumerate(labels)}
    after = node.next
    for case in sorted(cases, key=lambda case: (places.get(case.label, len(labels)), case.depender.start)):
        if case.label == SILENT:
            sentence.remove(case.depender)
        else:
            case.depender.give((f"role={case.label}",))
            sentence.place(
                case.depender, node if places.get(case.label, len(labels)) < places.get(ITSELF, 0) else after
            )
    return True
