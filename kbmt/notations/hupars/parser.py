"""HUpars: every parse of a sentence."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from kbmt.base.characters import straighten
from kbmt.base.errors import KbmtError, Report, fail
from kbmt.base.outside import concealing
from kbmt.notations.chart.drawing import label_text
from kbmt.notations.chart.forest import MAX_WORDS, Forest, Phrase, Tree, Word
from kbmt.notations.hupars.reader import Lexeme, read_configuration

AXIOM = "SATZ"
CAPITAL = "CAP"  # the subcategory that every word has: 1 with a capital, 2 without
_LETTERS = 1000  # positions kept for the inside of each word, where a stem ends


def _key(text: str) -> str:
    return straighten(text).casefold()


def _unaccented(key: str) -> str:
    if key.isascii() or len(key) > _LETTERS:
        return key
    return "".join(c for c in unicodedata.normalize("NFD", key) if not unicodedata.combining(c))


class _Index:
    """Entries by word. Accents count where they tell entries apart, and are otherwise optional."""

    def __init__(self, lexemes: list[Lexeme]) -> None:
        self.exact: dict[str, list[Lexeme]] = defaultdict(list)
        self.loose: dict[str, list[Lexeme]] = defaultdict(list)
        for lexeme in {(_key(x.text), x.label, x.semanteme): x for x in lexemes}.values():
            self.exact[_key(lexeme.text)].append(lexeme)
            self.loose[_unaccented(_key(lexeme.text))].append(lexeme)

    def get(self, text: str) -> list[Lexeme]:
        return self.exact.get(_key(text)) or self.loose.get(_unaccented(_key(text))) or []


@dataclass
class Parse:
    text: str
    forest: Forest | None = None
    roots: list[Phrase] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    error: KbmtError | None = None

    @property
    def count(self) -> int:
        return self.forest.count(self.roots) if self.forest else 0

    def trees(self) -> Iterator[Tree]:
        return self.forest.trees(self.roots) if self.forest else iter(())


class Parser:
    def __init__(self, configuration: Path, axiom: str = AXIOM, report: Report = fail) -> None:
        with concealing(report, configuration) as discreetly:
            self.files = files = read_configuration(configuration, discreetly)
        self.axiom = axiom.upper()
        self._lexicon, self._endings = _Index(files.lexicon), _Index(files.endings)
        self._longest = max((key.count(" ") + 1 for key in self._lexicon.exact), default=1)
        self._sees_case = any(
            t.name == CAPITAL for rule in files.grammar.rules for part in rule.parts for t in part.tests
        )
        listed = "".join(key for key in self._lexicon.exact if len(key) == 1 and not key.isalnum() and key not in "'-")
        marks = re.escape(files.word_boundaries + files.sentence_boundaries + listed)
        letter = rf"[^\s{marks}]"
        # An entry with a boundary mark in it, such as an abbreviation, is one word.
        special = [key for key in self._lexicon.exact if len(key) > 1 and not re.fullmatch(rf"(?:{letter}| )*", key)]
        whole = [
            re.escape(key) + (f"(?!{letter})" if key[-1].isalnum() else "")
            for key in sorted(special, key=len, reverse=True)
        ]
        self._token = re.compile("|".join([*whole, f"{letter}+", r"\S"]), re.I)

    def _words(self, tokens: list[str]) -> tuple[list[Word], list[str]]:
        words: list[Word] = []
        covered: set[int] = set()

        def add(lexemes: list[Lexeme], start: int, end: int, text: str) -> None:
            case = ((CAPITAL, frozenset("1" if text[0].isupper() else "2")),) if self._sees_case else ()
            words.extend(
                Word(start, end, (x.label[0], tuple(sorted(dict(case + x.label[1]).items()))), text, x) for x in lexemes
            )
            covered.update(range(start // _LETTERS, -(-end // _LETTERS)) if lexemes else ())

        for index, token in enumerate(tokens):
            at = index * _LETTERS
            for size in range(1, min(self._longest, len(tokens) - index) + 1):
                group = " ".join(tokens[index : index + size])
                add(self._lexicon.get(group), at, at + size * _LETTERS, group)
            for cut in range(1, len(token)) if len(token) <= _LETTERS else ():
                if (endings := self._endings.get(token[cut:])) and (stems := self._lexicon.get(token[:cut])):
                    add(stems, at, at + cut, token[:cut])
                    add(endings, at + cut, at + _LETTERS, token[cut:])
        return words, [token for index, token in enumerate(tokens) if index not in covered]

    def _parse(self, text: str, tokens: list[str]) -> Parse:
        try:
            if len(tokens) > MAX_WORDS:
                raise KbmtError(f"the sentence has more than {MAX_WORDS} words, which is the limit")
            words, unknown = self._words(tokens)
            if unknown:
                return Parse(text, unknown=unknown)
            forest = Forest(self.files.grammar, words)
        except KbmtError as error:
            return Parse(text, error=error)
        # Rules can see a final mark that the lexicon has. Where none takes it, it is left out.
        ends = (
            [len(tokens), len(tokens) - 1] if tokens and tokens[-1] in self.files.sentence_boundaries else [len(tokens)]
        )
        roots = next(filter(None, (forest.spanning(self.axiom, 0, end * _LETTERS) for end in ends)), [])
        return Parse(text, forest, roots, words=words)

    def parse(self, line: str) -> Iterator[Parse]:
        """Each sentence of a line."""
        line = " ".join(line.split())
        tokens: list[str] = []
        start = 0
        for found in self._token.finditer(straighten(line)):
            token = line[found.start() : found.end()]
            final = len(token) == 1 and token in self.files.sentence_boundaries
            if (
                len(token) > 1 or not (final or found[0] in self.files.word_boundaries) or self._lexicon.get(token)
            ) and (tokens or not final):
                tokens.append(token)
            if final:
                yield from [self._parse(line[start : found.end()].strip(), tokens)] if tokens else []
                tokens, start = [], found.end()
        yield from [self._parse(line[start:].strip(), tokens)] if tokens else []


def analysis_list(parse: Parse, features: bool, rules: bool) -> Iterator[str]:
    """Each phrase that was found: its number, its words, its category, and the phrases that make it."""
    numbers = dict(zip(parse.forest.phrases if parse.forest else [], count(1)))
    for phrase, number in numbers.items():
        ways = [f'"{word.text}"' for word in phrase.words] + [str(numbers[child]) for _, child in phrase.unary]
        ways += [f"{numbers[a.ways[0][1]]}+{numbers[b]}" for item in phrase.items for a, b in item.ways if a]
        used = [rule for rule, _ in phrase.unary] + [item.rule for item in phrase.items]
        cited = "".join(dict.fromkeys(f"  {rule.position.path}:{rule.position.line}" for rule in used)) if rules else ""
        span = f"{phrase.start // _LETTERS + 1}-{-(-phrase.end // _LETTERS)}"
        yield f"{number:>4}  {span:<7} {label_text(phrase.label, features)} = {' | '.join(dict.fromkeys(ways))}{cited}"
