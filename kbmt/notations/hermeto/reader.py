"""Reading HERMETO grammars. Optional and exclusive parts are multiplied out into plain rules."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from kbmt.base.characters import fold, straighten
from kbmt.base.errors import KbmtError, Position, Report
from kbmt.base.files import read_source
from kbmt.lexicon.entry import fields_of
from kbmt.notations.chart.grammar import OutOfRange, Part, Rule, Test

MAX_NESTING = 20  # of brackets, and of included files
MAX_VARIANTS = 4096  # of one rule
BLANK, BOUNDARY, INSIDE = "b", "d", "i"  # what lies before a position: a space, a mark's edge, or a word's own letters

_JOINTS = {"+": BLANK + BOUNDARY, "#": BLANK + BOUNDARY, "-": BOUNDARY + INSIDE}
_TOKEN = re.compile(r""";.*|:=|->|:[0-9]+|\.?@[\w-]+|'[^'\n]+'|"[^"\n]+"|<[^<>\n]+>|\w+|\S""")
_VARIABLE = re.compile(r"[u-z][0-9]*")
_DECLARATIONS = ("start", "include", "dictionary", "boundary", "terminal")

End = tuple[int | str, tuple[str, ...]]  # a position or a UW, with attributes


@dataclass(frozen=True)
class Projection:
    """A relation between two ends or, with no label, the attributes of one."""

    label: str
    ends: tuple[End, ...]


@dataclass(frozen=True)
class Meaning:
    places: tuple[int, ...]  # the position, in the rule as written, of each part
    projections: tuple[Projection, ...]
    written: str


@dataclass
class Definitions:
    rules: list[Rule] = field(default_factory=list)
    start: tuple[str, Position] | None = None
    boundaries: list[str] = field(default_factory=list)
    terminals: dict[str, tuple[Test, ...]] = field(default_factory=dict)
    dictionaries: list[Path] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)


Variant = list[tuple[int, Part]]


def category(name: str) -> str:
    """Names ignore case, and NOU is the same as NOUN."""
    return "".join(fields_of((("pos", name),))["pos"]).upper()


class _File:
    def __init__(self, path: Path, into: Definitions, report: Report, depth: int) -> None:
        self.source, self.path, self.into, self.report, self.depth = read_source(path), path, into, report, depth
        self.tokens = [token for token in _TOKEN.finditer(straighten(self.source.text)) if token[0][0] != ";"]
        self.at = self.place = 0
        self.variables: dict[str, int] = {}

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead][0] if self.at + ahead < len(self.tokens) else ""

    def position(self) -> Position:
        return self.source.position(self.tokens[min(self.at, len(self.tokens) - 1)].start())

    def take(self, pattern: str, what: str) -> str:
        if not re.fullmatch(pattern, text := self.peek()):
            raise KbmtError(f"expected {what}, not {text or 'the end of the file'}", self.position())
        self.at += 1
        return text

    def skip(self, *texts: str) -> str:
        text = self.peek() if self.peek() in texts else ""
        self.at += bool(text)
        return text

    def at_statement(self) -> bool:
        if not self.peek() or (
            self.peek().lower() in _DECLARATIONS and not self.position().text[: self.position().column - 1].strip()
        ):
            return True
        ahead = 4 if self.peek(1) == "[" and self.peek(3) == "]" else 1
        if self.peek(ahead) == "(":
            ahead = next((n + 1 for n in range(ahead, 200) if self.peek(n) in (")", "")), ahead)
        return self.peek()[0].isalpha() and self.peek(ahead) == ":="

    def test(self) -> Test:
        negated = bool(self.skip("^", "!", "~"))
        name = self.take(r"\w+", "a feature").lower()
        if re.fullmatch(":[0-9]+", self.peek()):
            return Test(name, frozenset([self.take(".*", "")[1:]]), None, negated, True)
        if not self.skip(":", "="):
            return Test(name, None, None, negated, True)
        negated ^= bool(self.skip("^", "!", "~"))
        values = [self.take(r"\w+|'.*'", "a value")]
        while self.skip("|"):
            values.append(self.take(r"\w+|'.*'", "a value"))
        if len(values) == 1 and _VARIABLE.fullmatch(values[0].lower()):
            if negated and values[0].lower() not in self.variables:
                raise KbmtError(
                    f"{values[0]} must be bound earlier in the rule before it can be negated", self.position()
                )
            return Test(name, None, self.variables.setdefault(values[0].lower(), len(self.variables)), negated)
        return Test(
            name,
            frozenset(fields_of(((name, " ".join(v.strip("'") for v in values)),)).popitem()[1]),
            None,
            negated,
            True,
        )

    def tests(self) -> tuple[Test, ...]:
        tests = [self.test()]
        while self.skip(","):
            tests.append(self.test())
        return tuple(tests)

    def bracketed_tests(self) -> tuple[Test, ...]:
        if not self.skip("("):
            return ()
        tests = self.tests()
        self.take(r"\)", ")")
        return tests

    def element(self, depth: int) -> list[Variant]:
        if depth > MAX_NESTING:
            raise KbmtError(f"brackets may nest at most {MAX_NESTING} deep", self.position())
        variants: list[Variant] = []
        if self.skip("["):
            variants = [*self.sequence(depth + 1), []]
            self.take(r"\]", "]")
        elif self.skip("{"):
            first = last = self.place
            while not variants or self.skip(",", "|"):
                self.place = first
                variants += self.sequence(depth + 1)
                last = max(last, self.place)
            self.place = last
            self.take(r"\}", "}")
        else:
            text = self.take(r"""[^\W\d]\w*|'.+'|".+"|<.+>""", "a symbol, a 'word' or a <lemma>")
            inner = " ".join(fold(text[1:-1]).split())
            name = category(text) if text[0] not in "'\"<" else f"<{inner}>" if text[0] == "<" else f"'{inner}'"
            self.place += 1
            variants = [[(self.place, Part(name, self.bracketed_tests()))]]
        if self.skip(".@entry", "@entry"):
            variants = [[(place, replace(part, is_head=True)) for place, part in variant] for variant in variants]
        return variants

    def sequence(self, depth: int) -> list[Variant]:
        """A joint may also stand just inside a bracket, as in DET + [ADJ +] NOU or ver [- 's']."""
        variants: list[Variant] = [[]]
        while self.peek() not in ("]", "}", ",", "|", "->") and not self.at_statement():
            joint = _JOINTS.get(self.skip("+", "-", "#"), "")
            if self.peek() in ("]", "}", "->") or self.at_statement():
                break
            options = [
                [(v[0][0], replace(v[0][1], joints=v[0][1].joints or joint)), *v[1:]] if v else v
                for v in self.element(depth)
            ]
            if len(variants) * len(options) > MAX_VARIANTS:
                raise KbmtError(
                    f"this rule has more than {MAX_VARIANTS:,} variants, which is the limit", self.position()
                )
            variants = [variant + option for variant in variants for option in options]
        return variants

    def end(self) -> End:
        where, text = self.position(), self.take(r""":[0-9]{1,4}|\w+|".+"|'.+'""", "a position, such as :01")
        if text[0] == ":" and not 1 <= int(text[1:]) <= self.place:
            self.report(OutOfRange(f"the position {text} is out of range: the rule has {self.place} symbols", where))
        attributes = []
        while "@" in self.peek()[:2] and len(self.peek()) > 1:
            attributes.append(self.take(".*", "").lstrip(".@"))
        return int(text[1:]) if text[0] == ":" else text.strip("'\""), tuple(attributes)

    def projection(self) -> Projection:
        if self.peek(1) != "(":
            return Projection("", (self.end(),))
        label = self.take(r"\w+", "a relation").lower()
        self.at += 1
        source = self.end()
        self.take(",", "a comma")
        target = self.end()
        self.take(r"\)", ") (a UW with restrictions goes in double quotes)" if self.peek() == "(" else ")")
        return Projection(label, (source, target))

    def rule(self) -> None:
        at, first, self.place, self.variables = self.position(), self.at, 0, {}
        name, weight = category(self.take(r"[^\W\d]\w*", "a rule, such as NP[1] := DET + NOU.@entry")), 1
        if self.skip("["):
            weight = int(self.take("[0-9]{1,9}", "a weight"))
            self.take(r"\]", "] after the weight, which is a whole number")
        result = tuple(
            replace(t, values=frozenset()) if t.values is None and t.variable is None else t
            for t in self.bracketed_tests()
        )
        self.take(":=", ":=")
        variants = list(filter(None, self.sequence(0)))
        projections = [self.projection()] if self.skip("->") else []
        while projections and (self.skip(",") or not self.at_statement()):
            projections.append(self.projection())
        if not variants or not self.at_statement():
            raise KbmtError(f"expected a symbol, not {self.peek() or 'the end of the file'}", self.position())
        written = " ".join(self.source.text[self.tokens[first].start() : self.tokens[self.at - 1].end()].split())
        for variant in variants:
            parts = [
                replace(part, joints=part.joints or _JOINTS["+"], is_head=part.is_head or len(variant) == 1)
                for _, part in variant
            ]
            if sum(part.is_head for part in parts) != 1:
                raise KbmtError("exactly one symbol of a rule must be marked .@entry", at)
            meaning = Meaning(tuple(place for place, _ in variant), tuple(projections), written)
            self.into.rules.append(Rule(name, tuple(parts), at, result, weight, meaning))
        self.into.start = self.into.start or (name, at)

    def declaration(self, includes: list[tuple[Path, Position]]) -> None:
        at, keyword = self.position(), self.take(".*", "").lower()
        if keyword == "start":
            name = category(self.take(r"\w+", "a symbol"))
            self.into.start = (name, at) if not self.depth or not self.into.start else self.into.start
        elif keyword == "terminal":
            name = category(self.take(r"\w+", "a symbol"))
            self.into.terminals.setdefault(
                name, self.tests() if self.skip("=") else (Test("pos", frozenset([name.lower()]), required=True),)
            )
        elif keyword == "boundary":
            while not self.into.boundaries or not self.at_statement():
                self.into.boundaries.append(self.take("""'.+'|".+\"""", "a mark in quotation marks")[1:-1])
        else:
            path = self.path.parent / self.take("""'.+'|".+\"""", "a file's name in quotation marks")[1:-1]
            if "\0" in str(path) or not path.is_file():
                raise KbmtError(f"there is no file {path}", at)
            if keyword == "include":
                includes.append((path, at))
            else:
                self.into.dictionaries.append(path)

    def read(self) -> None:
        self.into.files.append(self.path.resolve())
        includes: list[tuple[Path, Position]] = []
        while self.peek():
            start = self.at
            try:
                if self.peek().lower() in _DECLARATIONS and self.peek(1) not in ("[", ":="):
                    self.declaration(includes)
                else:
                    self.rule()
            except KbmtError as error:
                self.report(error)
                self.at = max(self.at, start + 1)
                while not self.at_statement():
                    self.at += 1
        for path, at in includes:  # after the file's own rules, which so win a tie
            if self.depth >= MAX_NESTING:
                self.report(KbmtError(f"grammars may include one another at most {MAX_NESTING} deep", at))
            elif path.resolve() not in self.into.files:
                _File(path, self.into, self.report, self.depth + 1).read()


def read_values(layers: list[Path], language: str) -> list[tuple[str, str, frozenset[str]]]:
    """The values that the built-in vocabulary offers to rules, each with the features of the readings that have it."""
    values = []
    for path in filter(Path.is_file, (layer / "knowledge_base" / language / "chart-features.txt" for layer in layers)):
        for number, line in enumerate(read_source(path).text.split("\n"), 1):
            if found := re.fullmatch(r"\s*(\w+):(\w+)\s*=([^;]+)(;.*)?", line):
                values.append((found[1], found[2], frozenset(found[3].split())))
            elif line.partition(";")[0].strip():
                raise KbmtError("expected a line such as nbr:pl = noun plural", Position(str(path), number, 1, line))
    return values


def read_grammar(path: Path, report: Report) -> Definitions:
    definitions = Definitions()
    mistakes: list[KbmtError] = []
    _File(path, definitions, mistakes.append, 0).read()
    for mistake in mistakes:
        report(mistake)
    if not definitions.rules and not mistakes:
        report(KbmtError("the grammar has no rule", Position(str(path), 1)))
    return definitions
