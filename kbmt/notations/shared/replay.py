"""An analysis as a series of steps, each with the state in which it left the sentence."""

from __future__ import annotations

from dataclasses import dataclass, field

from kbmt.analysis.result import Analysis
from kbmt.engine.tracing.events import Event
from kbmt.unl.graph import Graph, Relation

HOLDS = "holds"  # the label of the link from a scope to what is in it


@dataclass(frozen=True)
class Word:
    """A node at one moment. It is `listed` until it is attached."""

    id: int
    text: str
    start: int
    end: int
    readings: tuple[str, ...] = ()
    concept: str = ""
    features: tuple[str, ...] = ()
    listed: bool = True
    lemma: str = ""


@dataclass(frozen=True)
class Link:
    """`id` stays the same while rules rename and move it."""

    id: int
    label: str
    head: int
    depender: int


@dataclass(frozen=True)
class State:
    words: tuple[Word, ...] = ()
    links: tuple[Link, ...] = ()


@dataclass(frozen=True)
class Correction:
    """A user's choice about the characters from `start` to `end`. docs/workbench.md lists the kinds."""

    kind: str
    start: int
    end: int
    value: str = ""


@dataclass
class Step:
    """`choices` are the corrections that can be made here: to block its rule, or to prefer another."""

    event: Event
    state: State | None
    choices: list[Correction] = field(default_factory=list)


@dataclass
class Replay:
    """`words` are those of the text, as they were last read. `tree` is the state when the syntax was done."""

    analysis: Analysis
    steps: list[Step]
    words: list[Word] = field(default_factory=list)
    tree: State | None = None

    def steps_behind(self, graph: Graph, relation: Relation) -> list[int]:
        """Those that made the link that became this relation, and those that renamed or moved it."""
        final = next((step.state for step in reversed(self.steps) if step.state), None)
        if final is None:
            ends = (relation.target, relation.source)
            return [n for n, s in enumerate(self.steps) if any((c.node, c.other) == ends for c in s.event.changes)]
        spans = {word.id: (word.start, word.end) if word.start < word.end else None for word in final.words}
        wanted = {node.span for node in graph.nodes if node.id in (relation.source, relation.target)}
        links = [link for link in final.links if {spans.get(link.head), spans.get(link.depender)} == wanted]
        links = [link for link in links if link.label == relation.label] or links
        found, last = [], None
        for number, step in enumerate(self.steps if links else ()):
            now = next((link for link in step.state.links if link.id == links[0].id), None) if step.state else last
            if now is not None and now != last:
                found.append(number)
            last = now
        return found
