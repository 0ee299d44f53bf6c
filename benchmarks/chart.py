"""Time the chart parser against NLTK's feature chart parser, on the HUpars samples.

python benchmarks/chart.py
"""

from __future__ import annotations

import random
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, product
from math import comb
from pathlib import Path

from nltk.grammar import FeatStructNonterminal, FeatureGrammar, Production
from nltk.parse import FeatureChartParser
from nltk.sem.logic import Variable

from kbmt.base.errors import Position
from kbmt.notations.chart.forest import Forest, Word
from kbmt.notations.chart.grammar import Grammar, Part, Rule, Test
from kbmt.notations.hupars.parser import CAPITAL, Parser

SAMPLES = Path(__file__).parent.parent / "examples/hupars"
SENTENCES = 800

# A sentence takes one choice from each part. A hyphen parts a stem from its ending, which NLTK cannot do itself.
PATTERNS = {
    "ENG": [
        "mary|john|the woman|a very nice woman|the nice women|the woman and john",
        "work-s|is work-ing|see-s the violin|see-s a very nice fiddle|are work-ing|see the women and mary",
        "|simultaneously|in the garden|in a nice garden",
        "|in the very nice garden|simultaneously",
    ],
    "FRZ": [
        "jean|il|la jolie fille|une fille très gentille|jean et la femme|ils",
        "travaill-e|travaill-ait|travaill-aient|donn-e un ballon à jean|donn-ent le joli ballon à une fille",
        "|au jardin|au joli jardin|au jardin très joli",
    ],
    "DEU": [
        "peter|die frau|das mädchen|der mann der peter sieht|peter und das mädchen",
        "sieht den jungen|sieht gerne das mädchen|heb-t heimlich den klotz|arbeit-et|arbeit-en",
        "|gerne|im garten|heimlich im garten",
    ],
}


def symbols(category: str, tests: tuple[Test, ...]) -> Iterator[FeatStructNonterminal]:
    """NLTK has no sets of values, so there is one symbol for each choice."""
    options: dict[str, list[object]] = {t.name: sorted(t.values) for t in tests if t.values and t.name != CAPITAL}
    for test in tests:
        if test.variable is not None:
            options.setdefault(test.name, [Variable(f"?v{test.variable}")])
    for values in product(*options.values()):
        symbol = FeatStructNonterminal(category)
        yield FeatStructNonterminal({**symbol, **dict(zip(options, values, strict=True))})


def for_nltk(parser: Parser) -> FeatureChartParser:
    productions = []
    for rule in parser.files.grammar.rules:
        sides = [symbols(rule.category, rule.result), *(symbols(part.category, part.tests) for part in rule.parts)]
        productions += [Production(left, right) for left, *right in product(*sides)]
    for mark, lexemes in (("", parser.files.lexicon), ("-", parser.files.endings)):
        for lexeme in lexemes:
            category, features = lexeme.label
            for symbol in symbols(category, tuple(Test(*feature) for feature in features)):
                productions.append(Production(symbol, (mark + lexeme.text.lower()).split()))
    return FeatureChartParser(FeatureGrammar(FeatStructNonterminal(parser.axiom), productions))


def compare() -> None:
    every = [
        (language, " ".join(filter(None, choice)))
        for language, parts in PATTERNS.items()
        for choice in product(*(part.split("|") for part in parts))
    ]
    sentences = random.Random(0).choices(every, k=SENTENCES)
    ours = {language: Parser(SAMPLES / f"KONF.{language}") for language in PATTERNS}
    theirs = {language: for_nltk(parser) for language, parser in ours.items()}
    accepted: dict[str, list[bool]] = defaultdict(list)
    times = [time.perf_counter()]
    for language, text in sentences:
        [parse] = ours[language].parse(text.replace("-", ""))
        accepted["kbmt"].append(bool(list(parse.trees())))
    times.append(time.perf_counter())
    for language, text in sentences:
        accepted["NLTK"].append(bool(list(theirs[language].parse(text.replace("-", " -").split()))))
    times.append(time.perf_counter())
    if accepted["kbmt"] != accepted["NLTK"]:
        raise SystemExit("the two parsers accept different sentences")
    own, other = (end - start for start, end in pairwise(times))
    print(f"{SENTENCES} sentences, {sum(accepted['kbmt'])} accepted by both:", end=" ")
    print(f"kbmt {own:.2f} s, NLTK {other:.2f} s, {other / own:.0f} times as fast")


def catalan(length: int) -> None:
    start = time.perf_counter()
    grammar = Grammar([Rule("X", (Part("X"), Part("X")), Position(""))])
    forest = Forest(grammar, [Word(n, n + 1, ("X", ()), "x") for n in range(length)])
    count = forest.count(forest.spanning("X", 0, length))
    if count != comb(2 * length - 2, length - 1) // length:
        raise SystemExit(f"{count} is not the Catalan number")
    print(f"X + X = X, {length} words: {count:,} parses counted in {time.perf_counter() - start:.3f} s")


if __name__ == "__main__":
    catalan(30)
    compare()
