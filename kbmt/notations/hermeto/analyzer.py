"""HERMETO: the best parse of a sentence, projected to UNL."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis
from kbmt.base.characters import CONTROL, clean, fold
from kbmt.base.errors import KbmtError, Position, Report, fail
from kbmt.base.outside import concealing
from kbmt.engine.language.stages import STAGES
from kbmt.engine.running.knowledge import Folder
from kbmt.engine.running.stems import MAX_LETTERS
from kbmt.engine.structure.sentence import Sentence
from kbmt.engine.tracing.events import Change, Event
from kbmt.engine.tracing.tracer import Tracer
from kbmt.lexicon.entry import fields_of
from kbmt.lexicon.lexicon import REMEMBERED, WORDNET
from kbmt.lexicon.reading import Fields
from kbmt.lexicon.store import compiled
from kbmt.notations.chart.drawing import drawn, label_text
from kbmt.notations.chart.forest import MAX_WORDS, Forest, Phrase, Tree, Word
from kbmt.notations.chart.grammar import Features, Grammar, Part, Rule
from kbmt.notations.hermeto.reader import BLANK, BOUNDARY, INSIDE, category, read_grammar, read_values
from kbmt.unl import uw as uws
from kbmt.unl.formats.unl import body
from kbmt.unl.graph import Graph, Node, Relation
from kbmt.unl.validation import pieces

BOUNDARIES = (".", "?", "!")
UNKNOWN, NUMBER = "UNKNOWN", "NUM"  # the categories of a word and of a figure that no entry matches
_LONGEST = 8  # words in an entry
_FIGURE = r"\d+(?:[.,]\d+)*"
_TOKEN = re.compile(rf"{_FIGURE}(?![^\W_])|[^\W_]+|\S")


@dataclass(frozen=True)
class _Sense:
    uw: str
    lemma: str
    fields: Fields
    name: str | None = None


class HermetoAnalyzer(Analyzer):
    """With no dictionaries, the built-in vocabulary and its morphology serve."""

    def __init__(
        self,
        lang: str | None,
        kb: Iterable[Folder],
        grammar: str,
        dictionaries: tuple[str, ...] = (),
        report: Report = fail,
    ) -> None:
        with concealing(report, Path(grammar)) as discreetly:
            self.definitions = own = read_grammar(Path(grammar), discreetly)
            paths = list(map(Path, dictionaries)) or own.dictionaries
            store = compiled(paths) if paths and not dictionaries else None
        super().__init__(lang if lang and not paths else WORDNET.parent.name, kb)
        self.store = compiled(paths) if dictionaries else store
        self._values = [] if paths else read_values(self._layers, self.lang)
        self.lang = lang or (self.store and self.store.language) or self.lang
        self.chart_grammar = Grammar(own.rules)
        parts = [part for rule in own.rules for part in rule.parts]
        self._symbols = {part.category for part in parts} | {own.start[0] if own.start else ""}
        self._features = {test.name for part in parts for test in part.tests}
        self._splits = any(INSIDE in part.joints for part in parts)
        self._terminals = {
            name: Rule(name, (Part(name, tests),), Position("")) for name, tests in own.terminals.items()
        }
        self._marks = "|".join(map(re.escape, sorted(own.boundaries or BOUNDARIES, key=len, reverse=True)))
        self._senses = lru_cache(maxsize=REMEMBERED)(self._look_up_form)

    def _find_ends(self, text: str) -> list[int]:
        """After each boundary, unless it is the end of an entry such as "Mr."."""
        ends = re.finditer(rf"(?<!\S)\S*?(?:{self._marks})[\"')”’]*+(?!\S)", text)
        found = [end.end() for end in ends if not (end[0][0].isalnum() and self._is_entry(end[0]))]
        own = "|".join(re.escape(mark) for mark in self.definitions.boundaries if mark not in ".,:")
        return sorted({*found, *(end.end() for end in re.finditer(rf"(?:{own})++(?=\w)", text) if own)})

    def _is_entry(self, word: str) -> bool:
        return (
            bool(self._senses(word, True)) if self.store else len(super()._find_ends(f"{word} {word[0].upper()}")) < 1
        )

    def _look_up_form(self, form: str, whole: bool) -> list[_Sense]:
        if self.store:
            entries = sorted(self.store.entries(fold(form)), key=lambda entry: -(entry.frequency or 0))
            return [
                _Sense(e.uw or uws.for_text(e.lemma or e.headword), e.lemma or e.headword, fields_of(e.features))
                for e in entries
            ]
        readings = self._readings(form) if whole else self._lexicon.lemmas(fold(form))
        readings = tuple(sorted(readings, key=lambda reading: reading.lemma[:1].isupper() != form[:1].isupper()))
        return [
            _Sense(
                uws.quote(r.lemma) if "proper" in r.tags else s.uw,
                r.lemma,
                s.fields | r.form | {"pos": (r.pos,)} | self._stated(r.tags),
                s.name,
            )
            for r in readings
            for s in r.senses[:1]
        ]

    def _stated(self, tags: frozenset[str]) -> Fields:
        fields: Fields = {}
        for name, value, needed in self._values:
            fields |= {name: (*fields.get(name, ()), value)} if needed <= tags else {}
        return fields

    def _labels(self, sense: _Sense) -> Iterator[tuple[str, Features]]:
        every = tuple(sorted((name, frozenset(values)) for name, values in sense.fields.items()))
        names = [*map(category, sense.fields.get("pos", ())), f"<{fold(sense.lemma)}>"]
        names = [name for name in names if name not in self._terminals]
        names += [name for name, rule in self._terminals.items() if rule.advance(0, rule.unbound, every)]
        return ((name, tuple(f for f in every if f[0] in self._features)) for name in dict.fromkeys(names))

    def _lattice(self, text: str) -> tuple[list[Word], dict[int, str], list[tuple[int, int]]]:
        """The words, the kind of gap at each position, and the tokens. A word ends where the next begins."""
        tokens = [token.span() for token in _TOKEN.finditer(text)]
        if len(tokens) > MAX_WORDS:
            raise KbmtError(f"the sentence has more than {MAX_WORDS} words and marks, which is the limit")
        joints = {start: BLANK if text[start - 1 : start].isspace() else BOUNDARY for start, _ in tokens}
        after = {end: following for (_, end), following in zip(tokens, [*joints, len(text)][1:], strict=False)}
        stretches = [(start, end, True) for n, (start, _) in enumerate(tokens) for _, end in tokens[n : n + _LONGEST]]
        for n, (start, end) in enumerate(tokens if self._splits else ()):
            if end - start > MAX_LETTERS or text[start].isdigit():
                continue
            joints |= dict.fromkeys(range(start + 1, end), INSIDE)
            stretches += [
                (a, b, False) for a in range(start, end) for b in range(a + 1, end + 1) if b - a < end - start
            ]
            before = [a for a, _ in tokens[max(0, n + 1 - _LONGEST) : n]]  # "post office" + "s"
            stretches += [(a, b, False) for a in before for b in range(start + 1, end)]
        words, single = [], set(tokens)
        for start, end, whole in stretches:
            form, stop = " ".join(text[start:end].split()), after.get(end, end)
            is_figure = bool(re.fullmatch(_FIGURE, form))
            senses = [] if is_figure and not self.store else self._senses(form, whole)
            quoted = f"'{fold(form)}'" in self._symbols
            if quoted:
                words.append(
                    Word(
                        start,
                        stop,
                        (f"'{fold(form)}'", ()),
                        form,
                        (senses or [_Sense(uws.for_text(form), form, {})])[0],
                    )
                )
            if not senses and not quoted and (start, end) in single and form[0].isalnum():
                senses = [_Sense(uws.for_text(form), form, {"pos": (NUMBER if is_figure else UNKNOWN,)})]
            words += [
                Word(start, stop, label, form, sense)
                for sense in senses
                for label in self._labels(sense)
                if label[0][0] != "<" or label[0] in self._symbols
            ]
        return words, joints, tokens

    def _cover(self, forest: Forest, tokens: list[tuple[int, int]], text: str) -> tuple[list[Tree], bool]:
        """The best parse, with or without the final marks; or else the longest phrases from left to right."""
        assert self.definitions.start
        marks = re.search(rf"(?:(?:{self._marks})\s*)+$", text)
        last = marks.start() if marks else len(text)
        for end in (len(text), last):
            if roots := forest.spanning(self.definitions.start[0], 0, end):
                return [forest.best(roots)], True
        trees, reached, edges = [], 0, {len(text), *(start for start, _ in tokens)}
        for start, _ in tokens:
            options: list[Phrase] = [p for p in forest.phrases if reached <= p.start == start < last and p.end in edges]
            if options:
                reached = max(phrase.end for phrase in options)
                longest = [phrase for phrase in options if phrase.end == reached]
                trees.append(forest.best([phrase for phrase in longest if phrase.label[0] != UNKNOWN] or longest))
        return trees, False

    def _project(self, tree: Tree, graph: Graph, events: list[Event]) -> Node:
        """Add what a tree means to the graph, and return the node of its head."""
        heads: dict[int, Node] = {}
        for _, part in reversed(list(tree.walk())):
            if word := part.word:
                heads[id(part)] = Node(
                    0, word.meaning.uw, (), word.meaning.name, (word.start, word.start + len(word.text))
                )
                if word.meaning.fields.get("pos") == (UNKNOWN,):
                    graph.unknown.insert(0, f"{word.text} (no entry)")
                continue
            assert part.rule
            rule, children = part.rule, [heads[id(child)] for child in part.children]
            heads[id(part)] = head = next(node for node, own in zip(children, rule.parts, strict=True) if own.is_head)
            nodes: dict[int | str, Node] = dict(zip(rule.meaning.places, children, strict=True))
            changes = []
            for projection in rule.meaning.projections:
                nodes |= {end: Node(0, end) for end, _ in projection.ends if isinstance(end, str) and end not in nodes}
                if all(end in nodes for end, _ in projection.ends):  # an optional symbol may be absent
                    for end, attributes in projection.ends:
                        nodes[end].attributes = tuple(
                            dict.fromkeys(nodes[end].attributes + tuple(a for a in attributes if a != "entry"))
                        )
                        changes += [Change(nodes[end].id, nodes[end].uw, "gains", name) for name in attributes]
                    if projection.label:
                        source, target = (_enter(nodes[end], graph) for end, _ in projection.ends)
                        graph.relations.insert(0, Relation(projection.label, source.id, target.id))
                        changes.append(
                            Change(target.id, target.uw, "case", f"{projection.label} of {source.uw}", source.id)
                        )
            words = graph.text[part.phrase.start : part.phrase.end].strip()
            events.append(
                Event(
                    "fired",
                    STAGES[1],
                    rule.category,
                    rule.meaning.written,
                    rule.position.path,
                    rule.position.line,
                    head.id,
                    words,
                    changes=changes,
                )
            )
        return _enter(heads[id(tree)], graph)

    def _analyze(
        self, text: str, last: str, tracer: Tracer | None, umpire: object = None, excerpt: object = None
    ) -> Analysis:
        graph, events = Graph(CONTROL.sub("\ufffd", clean(text)), self.lang), list[Event]()
        try:
            words, joints, tokens = self._lattice(graph.text)
            forest = Forest(self.chart_grammar, words, joints)
            trees, whole = self._cover(forest, tokens, graph.text)
            fired: list[Event] = []
            heads = [self._project(tree, graph, fired) for tree in trees]
            for head in heads[:1]:
                head.attributes = ("entry", *head.attributes)
            if not whole or len(pieces(graph)) > 1:
                graph.incomplete = (
                    "the rules leave parts unrelated"
                    if whole
                    else "no parse covers the sentence"
                    if tokens
                    else "no words"
                )
            if tracer:
                found = [
                    f"{graph.text[p.start : p.end].strip()} ({p.start}): {label_text(p.label, True)}"
                    for p in forest.phrases
                    if p.words or tracer.level == "full" or not whole
                ]
                events = [Event("stage", STAGES[0], state=found)]
                if tracer.level != "minimal":
                    events += fired
                events += [Event("stage", STAGES[1], state=[line for tree in trees for line in drawn(tree, True)])]
                events += [Event("stage", STAGES[2], state=body(graph))]
        except KbmtError as limit:
            if limit.position:
                raise
            graph.incomplete = limit.message
        return Analysis(graph, STAGES[-1], events, None, Sentence(graph.text, self._lexicon), self._inventory)

    def problems(self, whole: bool) -> Iterator[KbmtError]:
        own = self.definitions
        stores = [self.store] if self.store else [store for _, store in self._lexicon.stores]
        given = {
            category(value)
            for store in stores
            for feature in store.features()
            for value in fields_of((feature,)).get("pos", ())
        }
        mapped = {
            category(v)
            for tests in own.terminals.values()
            for test in tests
            if test.name == "pos"
            for v in test.values or ()
        }
        if self.store:  # a word that rules name by its lemma or its string uses its category
            named = [sense for s in self._symbols if s[:1] in "'<" for sense in self._senses(s[1:-1], True)]
            mapped |= {category(value) for sense in named for value in sense.fields.get("pos", ())}
        at = own.start[1] if own.start else Position("")
        lexical: dict[str, Position | None] = {
            name: at if self.store and name not in mapped else None for name in sorted(given)
        }
        lexical |= dict.fromkeys(
            [UNKNOWN, *({NUMBER} - given), *own.terminals, *(s for s in self._symbols if s[:1] in "'<")]
        )
        if own.start:
            features = [field for store in stores for f in store.features() for field in fields_of((f,)).items()]
            features += [(name, (value,)) for name, value, _ in self._values]
            forms = {tag for rule in self._grammar.rules for tag in rule.keys} if not self.store else set()
            yield from self.chart_grammar.problems(*own.start, lexical, whole)
            yield from self.chart_grammar.unknown_features([*features, *((name, ()) for name in forms)])
        for rule in own.rules:
            for projection in rule.meaning.projections:
                names = (
                    [f"relation {projection.label}"] if projection.label not in ("", *self._inventory.relations) else []
                )
                names += [
                    f"attribute @{a}"
                    for _, marks in projection.ends
                    for a in marks
                    if a not in self._inventory.attributes
                ]
                yield from (KbmtError(f"unknown {name}", rule.position) for name in names)


def _enter(node: Node, graph: Graph) -> Node:
    if not node.id:
        graph.nodes.append(node)
        node.id = len(graph.nodes)
    return node
