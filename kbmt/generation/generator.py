"""Runs the phases of the deconverter over graphs."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from kbmt.base.errors import KbmtError
from kbmt.engine.functions.wording import spelled
from kbmt.engine.language.stages import GENERATION_STAGES
from kbmt.engine.running.chaining import run_phases
from kbmt.engine.running.choices import ask
from kbmt.engine.running.knowledge import Folder, Knowledge, require_choices
from kbmt.engine.running.loops import RuleLoop
from kbmt.engine.structure.cohort import Cohort
from kbmt.engine.structure.sentence import Node as TreeNode
from kbmt.engine.structure.sentence import Sentence
from kbmt.engine.structure.view import draw_sentence
from kbmt.engine.tracing.events import Event
from kbmt.engine.tracing.tracer import Tracer
from kbmt.generation.editions import normalised
from kbmt.generation.localise import Equivalents, Localiser, likely_categories
from kbmt.generation.memory import load_memory
from kbmt.generation.profile import load_profile
from kbmt.generation.tree import Word, build_tree
from kbmt.lexicon.lexicon import WORDNET, Lexicon
from kbmt.lexicon.names import NUMERIC_UW
from kbmt.lexicon.reading import Reading, invented
from kbmt.unl import uw as uws
from kbmt.unl.formats.unl import body, labels
from kbmt.unl.graph import Graph, Node
from kbmt.unl.interlingua import adopt
from kbmt.unl.reader import Passage
from kbmt.unl.shape import meaning_key
from kbmt.unl.validation import problems

STAGES = ("validation", "localisation", "transfer", "tree", *GENERATION_STAGES)
MAX_NODES = 2000
_FIGURE = re.compile(r"-?\d[\d.,/:-]*s?")


@dataclass
class Generation:
    """`text` is empty if `error` says why nothing could be generated. If generation was stopped
    early, it shows the work as that stage left it. `notes` report substitutions and the like."""

    graph: Graph = field(repr=False)
    text: str = ""
    notes: list[str] = field(default_factory=list)
    error: KbmtError | None = None
    trace: list[Event] = field(default_factory=list, repr=False)
    _sentence: Sentence | None = field(default=None, repr=False, compare=False)
    _nodes: dict[int, TreeNode] = field(default_factory=dict, repr=False, compare=False)  # by their ids in the graph

    def _spans(self) -> dict[int, tuple[int, int]]:
        """Where in the text each node of the graph is said."""
        if not (self._sentence and self._nodes):
            return {}
        spans, at = {}, 0
        for node in self._sentence.chain:
            if (start := self.text.find(word := spelled(node), at)) >= 0 and word:
                spans[node], at = (start, start + len(word)), start + len(word)
        for gone in reversed(self._sentence.absorbed):
            if gone.joined and gone.host in spans:
                spans.setdefault(gone.node, spans[gone.host])
        return {number: spans[node] for number, node in self._nodes.items() if node in spans}

    def __str__(self) -> str:
        return self.text


def placed(passage: Passage, result: Generation) -> Generation:
    """The result for a sentence of a document, with that sentence's warnings and the place of its error."""
    if passage.error:
        return Generation(passage.graph, error=passage.error)
    result.notes[:0] = passage.warnings
    if result.error and not result.error.position:
        result.error = KbmtError(result.error.message, passage.place_of(result.error.message))
    return result


def _counts(node: Node, graph: Graph) -> bool:
    """Nine digits are a numeric UW, unless they count something in a graph that is mostly of words."""
    is_numeric = sum(bool(NUMERIC_UW.fullmatch(other.uw)) for other in graph.nodes) * 2 > len(graph.nodes)
    return not is_numeric and any(arc.target == node.id and arc.label in ("qua", "fmt") for arc in graph.relations)


def _written(sentence: Sentence) -> str:
    return "".join(("" if "glued" in node.features else " ") + spelled(node) for node in sentence.chain).strip()


class Generator(Knowledge):
    def __init__(self, lang: str, kb: Folder | Iterable[Folder] = ()) -> None:
        super().__init__(lang, kb, generation=True)
        self._profile = load_profile(self._layers, lang)
        self._memory = load_memory(self._layers, lang)
        english = self._lexicon if self._lexicon.has_wordnet else Lexicon(self._layers, WORDNET.parent.name)
        self._localiser = Localiser(self._lexicon, english, self._profile.first)
        self._phases = {stage: [p for p in self._grammar.phases if p.stage == stage] for stage in GENERATION_STAGES}

    def say_passage(self, passage: Passage, stop_after: str | None = None, trace: str | None = None) -> Generation:
        """The same as `say` for a sentence of a document."""
        return placed(
            passage, Generation(passage.graph) if passage.error else self.say(passage.graph, stop_after, trace)
        )

    def say(self, graph: Graph, stop_after: str | None = None, trace: str | None = None) -> Generation:
        require_choices(stop_after, STAGES, trace)
        return self._generate(adopt(graph, self._inventory), stop_after or STAGES[-1], Tracer(trace) if trace else None)

    def _validate(self, graph: Graph, result: Generation) -> None:
        if len(graph.nodes) > MAX_NODES:
            raise KbmtError(f"the graph has more than {MAX_NODES:,} nodes, which is the limit")
        # A graph that says it is partial is generated piece by piece.
        found = [p for p in problems(graph, self._inventory) if graph.complete or not p.startswith("the graph is")]
        if found:
            raise KbmtError("; ".join(found))
        if not graph.complete:
            result.notes.append(f"incomplete: {graph.incomplete}")

    def _localise(self, node: Node, graph: Graph, notes: list[str]) -> Equivalents:
        """The node's words. It is given the UW that they stand for, and the profile's defaults."""
        word = uws.headword(node.uw)
        is_amount = not NUMERIC_UW.fullmatch(word) or _counts(node, graph)
        found = None if is_amount and NUMERIC_UW.fullmatch(node.uw) else self._localiser.exact(node.uw)
        if found is None and (_FIGURE.fullmatch(word) and is_amount or node.uw.startswith('"')):
            found = Equivalents(node.uw, "num" if _FIGURE.fullmatch(word) else "proper")
        elif found is None:
            found = self._localiser.nearest(node.uw, likely_categories(node, graph))
            if not found.readings:
                notes.append(f"{node.uw} has no equivalent, and passes through")
            else:
                notes.append(f"{node.uw} is replaced by {found.uw}")
        node.uw = found.uw if found.readings else node.uw
        if found.category == "proper" and (known := self._localiser.name(uws.headword(node.uw))):
            node.attributes += known.values("sex")[:1]
        for default in self._profile.defaults:
            if default.choices.isdisjoint(node.attributes) and not default.of.isdisjoint((found.uw, found.category)):
                node.attributes += (default.value,)
        return found

    def _transfer(self, node: Node, found: Equivalents) -> Word:
        features = (*(a for a in node.attributes if a != "entry"), f"concept={uws.headword(node.uw).lower()}")
        readings: tuple[Reading, ...] = found.readings
        if self._choose and len(options := list(dict.fromkeys(r.lemma for r in readings if r.senses[0].name))) > 1:
            chosen = options[ask(self._choose, "word", node.uw, options)]
            readings = tuple(reading for reading in readings if reading.lemma == chosen)
        if readings:
            return Word(readings[0].lemma, Cohort(readings), features)
        text = uws.headword(found.uw) or found.uw
        fields = {"pos": ("noun",), "subcat": ("proper",)} if found.category == "proper" else {"pos": (found.category,)}
        if found.category == "proper" and (known := self._localiser.name(text)):
            return Word(text, Cohort((known.spelled(text),)), features)
        marks = ("untranslated",) if found.category not in ("proper", "num") else ()
        return Word(text, Cohort((invented(text, node.uw, dict(fields)),)), features + marks)

    def _generate(self, source: Graph, last: str, tracer: Tracer | None) -> Generation:
        sentence = Sentence(source.text, self._lexicon, tracer)
        result = Generation(source, trace=tracer.events if tracer else [], _sentence=sentence)

        def stops(stage: str, view: Callable[[], list[str]]) -> bool:
            if tracer:
                tracer.stage = stage
                tracer.end_stage(view())
            if stage == last:
                result.text = "\n".join(view())
            return stage == last

        try:
            self._validate(source, result)
            if stops("validation", lambda: body(source)):
                return result
            if self._memory and (remembered := self._memory.get(meaning_key(source))):
                result.text, at = remembered
                result.notes.append(f"taken from the memory at {at.path}:{at.line}")
                return result
            graph = normalised(source)
            found = {node.id: self._localise(node, graph, result.notes) for node in graph.nodes if not node.is_scope}
            if stops("localisation", lambda: body(graph)):
                return result
            words = {node.id: self._transfer(node, found[node.id]) for node in graph.nodes if node.id in found}
            if stops(
                "transfer", lambda: [f"{name} → {words[n].text}" for n, name in labels(graph).items() if n in words]
            ):
                return result
            result._nodes = build_tree(graph, words, sentence)
            if stops("tree", lambda: draw_sentence(sentence)):
                return result
            for stage, phases in self._phases.items():
                run_phases(self._grammar_for(tracer), phases, sentence, len(graph.nodes) + len(graph.relations))
                if stops(stage, lambda: [_written(sentence)] if stage == STAGES[-1] else draw_sentence(sentence)):  # noqa: B023
                    break
        except RuleLoop as loop:
            result.error = loop
        except KbmtError as error:
            if error.position:  # a file of the knowledge base has gone bad, which no other sentence would escape
                raise
            result.error = error
        return result
