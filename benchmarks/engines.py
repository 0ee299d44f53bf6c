"""One small grammar in three rule engines: kbmt, CLIPS and experta.

    python benchmarks/engines.py

Six rules join a sentence of ten words into a tree. The others are each about two words, and seldom apply. Every engine
is given the same words with their categories, in one process, and must give back the same arcs.
"""

from __future__ import annotations

import random
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import clips

from kbmt.engine.compiling.grammar import Grammar
from kbmt.engine.running.chaining import run_phases
from kbmt.engine.structure.sentence import Sentence
from kbmt.lexicon.lexicon import Lexicon
from kbmt.reasoning.rete import _old_python

with _old_python():
    import experta

SIZES = (10, 100, 1000)
SECONDS = 1.0  # of each of three rounds
PATTERN = "det adj noun verb det noun prep det adj noun".split()
WORDS_OF_A_KIND = 50
# In the order of their phases: the categories on the left and on the right, the case, and whether the left is the head.
JOINS = [
    ("adj", "noun", "mod", False),
    ("det", "noun", "det", False),
    ("prep", "noun", "prep", False),
    ("noun", "noun", "place", True),
    ("verb", "noun", "dob", True),
    ("noun", "verb", "sub", False),
]

Words = list[tuple[str, str]]  # each with its category
Arcs = set[tuple[str, int, int]]  # the case, the head and the depender; a marked word is an arc to itself
Pairs = list[tuple[str, str]]
Parse = Callable[[Words], Arcs]


def in_kbmt(pairs: Pairs, folder: Path) -> Parse:
    phases = " ".join(f"(phase {case})" for case in ["marks", *(join[2] for join in JOINS)])
    rules = [f"(stage syntax {phases}) (phase marks)"]
    rules += [
        f"(rule pair-{n} ((and (#word.0, {a}) (#word.1, {b})) (#feature.0, marked)))" for n, (a, b) in enumerate(pairs)
    ]
    for left, right, case, left_heads in JOINS:
        action = f"(#attach.1, {case})" if left_heads else f"(#attach.0, {case} to 1)"
        rules.append(f"(phase {case}) (rule {case} ((and (#feature.0, {left}) (#feature.1, {right})) {action}))")
    (path := folder / f"{len(pairs)}.rules").write_text("\n".join(rules), "utf-8")
    grammar, lexicon = Grammar([[path]]), Lexicon([], "xx")

    def parse(words: Words) -> Arcs:
        sentence = Sentence("", lexicon)
        for word, category in words:
            sentence.chain.insert(node := sentence.new_node(word, 0, 0), sentence.chain.end)
            node.give((category,))
        run_phases(grammar, grammar.phases, sentence, len(words))
        arcs = {(up.label, up.head.id, node.id) for node in sentence.nodes if (up := node.up)}
        arcs.update([("marked", node.id, node.id) for node in sentence.nodes if "marked" in node.features])
        sentence.discard()
        return arcs

    return parse


def in_clips(pairs: Pairs) -> Parse:
    """A phrase is a fact with its span. Saliences stand for the phases."""
    engine = clips.Environment()
    engine.build("(deftemplate phrase (slot id) (slot word) (slot cat) (slot from) (slot to))")
    engine.build("(deftemplate arc (slot case) (slot head) (slot depender))")
    for n, (a, b) in enumerate(pairs):
        tests = f"(phrase (id ?a) (word {a}) (to ?m)) (phrase (word {b}) (from ?m))"
        mark = "(assert (arc (case marked) (head ?a) (depender ?a)))"
        engine.build(f"(defrule pair-{n} (declare (salience 1)) {tests} (not (arc (case ~marked))) => {mark})")
    for n, (left, right, case, left_heads) in enumerate(JOINS):
        tests = f"?l <- (phrase (id ?a) (cat {left}) (from ?f) (to ?m)) ?r <- (phrase (id ?b) (cat {right}) (from ?m) (to ?t))"
        head, depender = ("?a", "?b") if left_heads else ("?b", "?a")
        join = "(retract ?r) (modify ?l (to ?t))" if left_heads else "(retract ?l) (modify ?r (from ?f))"
        arc = f"(assert (arc (case {case}) (head {head}) (depender {depender})))"
        engine.build(f"(defrule {case} (declare (salience {-n})) {tests} => {join} {arc})")
    engine.build(
        "(deffunction arcs () (bind ?all (create$))"
        " (do-for-all-facts ((?f arc)) TRUE (bind ?all (create$ ?all ?f:case ?f:head ?f:depender))) ?all)"
    )
    engine.build(  # one call for a sentence is far quicker than one for each fact
        "(deffunction parse (?text) (reset) (bind ?words (explode$ ?text))"
        " (loop-for-count (?n (div (length$ ?words) 2)) (assert (phrase (id ?n) (from ?n) (to (+ ?n 1))"
        " (word (nth$ (- (* 2 ?n) 1) ?words)) (cat (nth$ (* 2 ?n) ?words))))) (run) (arcs))"
    )

    def parse(words: Words) -> Arcs:
        found = engine.call("parse", " ".join([f"{word} {category}" for word, category in words]))
        return set(zip(map(str, found[::3]), found[1::3], found[2::3], strict=True))

    return parse


def in_experta(pairs: Pairs) -> Parse:
    arcs: Arcs = set()
    fact, match = experta.Fact, experta.MATCH

    def marking() -> Callable[..., None]:
        def mark(engine: experta.KnowledgeEngine, a: int) -> None:
            if all(arc[0] == "marked" for arc in arcs):
                arcs.add(("marked", a, a))

        return mark

    def joining(case: str, left_heads: bool) -> Callable[..., None]:
        def join(engine: experta.KnowledgeEngine, left: experta.Fact, right: experta.Fact) -> None:
            head, depender = (left, right) if left_heads else (right, left)
            arcs.add((case, head["id"], depender["id"]))
            engine.retract(depender)
            engine.modify(head, start=left["start"], end=right["end"])

        return join

    rules = {}
    for n, (a, b) in enumerate(pairs):
        patterns = fact(id=match.a, word=a, end=match.m), fact(word=b, start=match.m)
        rules[f"pair_{n}"] = experta.Rule(*patterns, salience=1)(marking())
    for n, (left, right, case, left_heads) in enumerate(JOINS):
        patterns = experta.AS.left << fact(cat=left, end=match.m), experta.AS.right << fact(cat=right, start=match.m)
        rules[case] = experta.Rule(*patterns, salience=-n)(joining(case, left_heads))
    engine = type("Parser", (experta.KnowledgeEngine,), rules)()

    def parse(words: Words) -> Arcs:
        arcs.clear()
        engine.reset()
        engine.declare(*(fact(id=n, word=word, cat=cat, start=n, end=n + 1) for n, (word, cat) in enumerate(words, 1)))
        engine.run()
        return set(arcs)

    return parse


def sentences(chance: random.Random, count: int) -> list[Words]:
    return [[(f"{cat}{chance.randrange(WORDS_OF_A_KIND)}", cat) for cat in PATTERN] for _ in range(count)]


def pairs_of(chance: random.Random, count: int) -> Pairs:
    neighbours = (pair for words in sentences(chance, count) for pair in zip(words, words[1:], strict=False))
    return chance.sample(sorted({(a, b) for (a, _), (b, _) in neighbours}), count)


def rate(parse: Parse, inputs: list[Words], wanted: list[Arcs]) -> float:
    """Sentences a second."""
    start, done = time.perf_counter(), 0
    while (seconds := time.perf_counter() - start) < SECONDS:
        if parse(inputs[done % len(inputs)]) != wanted[done % len(inputs)]:
            raise SystemExit(f"the engines differ on {inputs[done % len(inputs)]}")
        done += 1
    return done / seconds


def main(folder: Path) -> None:
    chance = random.Random(1)
    inputs = sentences(chance, 2000)
    for size in SIZES:
        pairs = pairs_of(chance, size - len(JOINS))
        engines = [make(pairs) for make in (partial(in_kbmt, folder=folder), in_clips, in_experta)]
        wanted = list(map(engines[0], inputs))
        rounds = [[rate(parse, inputs, wanted) for parse in engines] for _ in range(3)]
        own, other, last = map(statistics.median, zip(*rounds, strict=True))
        print(
            f"{size} rules, in sentences a second: kbmt {own:.0f}, CLIPS {other:.0f}, experta {last:.0f};"
            f" {own / other:.1f} times CLIPS"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
