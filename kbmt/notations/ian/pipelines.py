"""IAN and EUGENE: the two ways into and out of the one machine."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from kbmt.analysis.analyzer import Analyzer
from kbmt.analysis.result import Analysis
from kbmt.base import folders
from kbmt.base.characters import CONTROL
from kbmt.base.errors import KbmtError, Report
from kbmt.documents import excerpts
from kbmt.documents.document import PLAIN, Document
from kbmt.documents.excerpts import Excerpt
from kbmt.engine.language.stages import STAGES
from kbmt.engine.running.choices import ask
from kbmt.engine.running.knowledge import Folder
from kbmt.engine.tracing.tracer import Tracer
from kbmt.generation.generator import Generation, Generator
from kbmt.lexicon.lexicon import Lexicon
from kbmt.notations.ian.engine.board import Board, Token, View, draw
from kbmt.notations.ian.engine.choosing import Chooser, Options
from kbmt.notations.ian.engine.content import TEMP, Content
from kbmt.notations.ian.engine.events import describe_entry, look_up_event, rule_event
from kbmt.notations.ian.engine.graphs import graph_of, load_graph, open_complex_uw
from kbmt.notations.ian.engine.machine import Grammar, Machine
from kbmt.notations.ian.engine.matching import Match
from kbmt.notations.ian.engine.rules import Rule
from kbmt.notations.ian.engine.tokenizer import Tokenizer, temporary
from kbmt.unl import uw as uws
from kbmt.unl.formats.unl import body
from kbmt.unl.graph import Graph, Node
from kbmt.unl.inventory import load_inventory

MAX_CHARACTERS, MAX_NODES = 2000, 500  # of a sentence, and of a graph
MAX_REWORDINGS = 20  # times that generation starts again with another word
TEMPORARY, DISREGARD = "a temporary word", "disregard it"


class Pipeline:
    """The files are the dictionaries, the T-rules and the D-rules. The attributes let a user step into a run."""

    watch: Callable[[View], None] | None = None
    allows: Callable[[Rule, Match], bool] | None = None
    recut: Callable[[Tokenizer], None] | None = None

    def __init__(self, lang: str | None, kb: Iterable[Folder], *files: tuple[str, ...], report: Report) -> None:
        self._inventory, self._lexicon = load_inventory(folders.layers(kb)), Lexicon([], "")
        self.grammar = Grammar(*(list(map(Path, paths)) for paths in files), report=report)
        self.lang = lang or self.grammar.dictionary.store.language

    def _record(self, chooser: Chooser, options: Options, tracer: Tracer | None) -> None:
        if tracer and tracer.level != "minimal":
            tracer.events += [look_up_event(tracer, token, found) for token, found in options.items()]
            tracer.events += [rule_event(tracer, rule, match) for rule, match in chooser.reasons]
        if tracer:
            tracer.end_stage(draw(View(chooser.board)))
            tracer.stage = STAGES[1]


def _best_first(token: Token, options: list[Content]) -> list[Content]:
    return [token.content, *(option for option in options if option is not token.content)]


class IanAnalyzer(Pipeline, Analyzer):
    def _cut(self, document: Document, lines: bool) -> Iterator[Excerpt]:
        """As in IAN, only the end of a line ends a sentence. Where there is markup, that of a block does."""
        if lines or document.markup == PLAIN:
            return (excerpt for excerpt in excerpts.lines(document) if excerpt.text or lines)
        return excerpts.sentences(document, lambda text: [])

    def _ask_for_entries(self, board: Board, options: Options) -> None:
        for token in (token for token in options if not token.text.isspace()):
            entries = [content for content in _best_first(token, options[token]) if content.entry]
            answer = ask(self._choose, "entry", token.text, [*map(describe_entry, entries), TEMPORARY, DISREGARD])
            if answer > len(entries):
                board.unlist(token)
            else:
                token.content = entries[answer] if answer < len(entries) else temporary(token.text)

    def _tokenize(self, text: str, tracer: Tracer | None) -> Board:
        tokenizer = Tokenizer(text, self.grammar.dictionary, self.grammar.disambiguation)
        if self.recut:
            self.recut(tokenizer)
        chooser = tokenizer.fill(lambda: Board(tokenizer.text, self._lexicon))
        if self._choose:
            self._ask_for_entries(chooser.board, chooser.offered)
        for token in (token for token in chooser.offered if uws.is_complex(token.content.uw)):
            open_complex_uw(chooser.board, token)
        self._record(chooser, chooser.offered, tracer)
        return chooser.board

    def _analyze(
        self, text: str, last: str, tracer: Tracer | None, umpire: object = None, excerpt: object = None
    ) -> Analysis:
        if last != STAGES[-1]:
            raise KbmtError("T-rules have no stages to stop after; a trace shows the tokens")
        graph, error = Graph(CONTROL.sub("\ufffd", text), self.lang), None
        board = Board(graph.text, self._lexicon)
        if len(text) > MAX_CHARACTERS:
            graph.incomplete = f"the sentence has more than {MAX_CHARACTERS:,} characters, which is the limit"
        else:
            try:
                if tracer:
                    tracer.stage = STAGES[0]
                board = self._tokenize(graph.text, tracer)
                view = Machine(self.grammar, board, tracer, self._choose, self.watch, self.allows).run()
                graph = graph_of(board, view, self.lang, self._inventory)
                self._lexicon.name_senses([graph])
                if tracer:
                    tracer.end_stage(draw(view))
                    tracer.stage = STAGES[2]
                    tracer.end_stage(body(graph))
            except KbmtError as failure:
                if not failure.position:  # the mistake is the caller's, not the grammar's
                    raise
                graph.incomplete, error = failure.message, failure
        return Analysis(graph, last, tracer.events if tracer else [], error, board, self._inventory)


class EugeneGenerator(Pipeline, Generator):
    def _words(self, node: Node, given: Content) -> list[Content]:
        """An entry for x.@a takes that attribute in, and those that take in most come first."""
        found = []
        for content in self.grammar.dictionary.meaning(node.uw):
            taken = uws.without_attributes(content.entry.uw)[1] if content.entry else []
            if set(taken) <= set(node.attributes):
                word = content.plus(*given.features)
                if taken:
                    word = word.but(features=tuple(f for f in word.features if f[1][1:] not in taken or f[1][0] != "@"))
                found.append((-len(taken), word))
        unknown = temporary(uws.headword(node.uw)).but(uw=node.uw).plus(*given.features)
        return [word for _, word in sorted(found, key=lambda pair: pair[0])] or [unknown]

    def _attempt(
        self, graph: Graph, skipped: dict[int, list[Content]], tracer: Tracer | None
    ) -> tuple[Machine, View, dict[Token, Content]]:
        board = Board(graph.text, self._lexicon)
        nodes = load_graph(board, graph, board.root)
        options = {
            token: [word for word in self._words(node, token.content) if word not in skipped.get(token.id, ())]
            for token, node in nodes.items()
        }
        chooser = Chooser(board, self.grammar.disambiguation, options)
        if not chooser.choose() and chooser.conflict:
            board.problems.append(f"no choice of words avoids {chooser.conflict[0]}")
        for token, node in nodes.items():
            words = _best_first(token, options[token])
            token.content = words[ask(self._choose, "word", node.uw, list(map(describe_entry, words)))]
        replaceable = {token: token.content for token in nodes if len(options[token]) > 1}
        if tracer:
            tracer.events.clear()
            tracer.stage = "transfer"
        self._record(chooser, options, tracer)
        machine = Machine(self.grammar, board, tracer, self._choose, self.watch)
        return machine, machine.run(), replaceable

    def _say(self, graph: Graph, tracer: Tracer | None) -> tuple[Board, View]:
        """If the run ends with a step that a D-rule forbids, another word may let it through."""
        skipped: dict[int, list[Content]] = {}
        for _ in range(0 if self._choose else MAX_REWORDINGS):
            machine, view, replaceable = self._attempt(graph, skipped, tracer)
            if not machine.blocked:
                return machine.board, view
            blamed = [token for _, match in machine.blocked for token in match.tokens[::-1] if token in replaceable]
            if not blamed:
                break
            skipped.setdefault(blamed[0].id, []).append(replaceable[blamed[0]])
        machine, view, _ = self._attempt(graph, {}, tracer)
        return machine.board, view

    def _generate(self, source: Graph, last: str, tracer: Tracer | None) -> Generation:
        if last != STAGES[0]:  # which is the last of generation
            raise KbmtError("T-rules have no phases to stop after; a trace shows the words")
        result = Generation(source, trace=tracer.events if tracer else [])
        if not 0 < len(source.nodes) <= MAX_NODES:
            result.error = KbmtError(f"a graph has from 1 to {MAX_NODES} nodes, and this has {len(source.nodes)}")
            return result
        try:
            board, view = self._say(source, tracer)
        except KbmtError as failure:
            if not failure.position:
                raise
            result.error = failure
            return result
        words = board.words()
        left = [t for t in view.state if t.content.text.strip() and not t.is_scope and t not in words]
        labels = sorted(view.labels)
        said = left if labels or not words else []
        pieces = ["".join(token.content.text for token in words), *(token.content.text for token in said)]
        result.text, result._sentence = " ".join(pieces).strip(), board
        result.notes += board.problems
        if labels:
            result.notes.append(f"incomplete: no rule lays out {', '.join(labels)}")
        result.notes += [f"{token.name} is in no list, and is left unsaid" for token in left if not said]
        result.notes += [
            f"{content.uw} has no entry, and passes through"
            for content in (token.content for token in words + said)
            if TEMP in content.keys and not content.entry and content.uw[:1].isalpha()
        ]
        if tracer:
            tracer.end_stage(draw(view))
        return result
