"""The meaning of one sentence."""

from __future__ import annotations

from dataclasses import dataclass, field

from kbmt.base.source import Place

VAGUEST = "mod"  # the relation that is written where none is known


@dataclass(slots=True)
class Node:
    """A concept. A node whose UW is `:01` stands for the whole of the scope `01`."""

    id: int
    uw: str
    attributes: tuple[str, ...] = ()
    sense: str | None = None
    span: tuple[int, int] | None = None
    scope: str | None = None

    @property
    def is_scope(self) -> bool:
        return self.uw.startswith(":")


@dataclass(slots=True)
class Relation:
    """An arc between the nodes with the ids `source` and `target`.

    `feature` is the word that expressed it, as in the interlingua's `[LOC{at}]`. `case` is the arc's own name, if a
    knowledge base declared one. The label is then the relation that it stands for or, with none, that name again.
    `confidence` is the chance that the two nodes belong together, if rules have rated it, and `doubtful` says that it is
    below what the user asked for.
    """

    label: str
    source: int
    target: int
    scope: str | None = None
    feature: str | None = None
    case: str | None = None
    confidence: float | None = field(default=None, compare=False)
    doubtful: bool = field(default=False, compare=False, repr=False)

    @property
    def is_unmapped(self) -> bool:
        return self.case == self.label


@dataclass(slots=True)
class Word:
    """A word of the text. `head` is the id of a word, and 0 for the one root.

    `node` is the id of the node that it became, or that it is part of. If a rule removed it or joined it to another word,
    that one is `absorbed_by`, and `attributes` are those that it became there.
    """

    id: int
    text: str
    span: tuple[int, int]
    lemma: str
    category: str | None
    upos: str | None
    features: dict[str, str]
    head: int
    relation: str
    node: int | None = None
    attributes: tuple[str, ...] = ()
    absorbed_by: int | None = None
    fused: bool = False  # it is written as one token with the word before it


@dataclass(frozen=True, slots=True)
class Difference:
    """The choice in which an alternative analysis differs from the best one, and the chance that its rule gave it."""

    rule: str
    word: str
    span: tuple[int, int]
    chosen: str
    instead_of: str
    chance: float

    def __str__(self) -> str:
        return (
            f"at {self.word}, {self.rule} takes {self.chosen} ({100 * self.chance:.0f}%) instead of {self.instead_of}"
        )


@dataclass(slots=True)
class Graph:
    """`incomplete` says why the graph is partial; `unknown` lists the words that were guessed.

    A graph from a document also keeps its `translations` by language, the `label` of its [S:…] tag,
    and the `tags` of any document or paragraph that opens before it.
    """

    text: str = ""
    language: str = ""
    nodes: list[Node] = field(default_factory=list)
    relations: list[Relation] = field(default_factory=list)
    incomplete: str | None = None
    unknown: list[str] = field(default_factory=list)
    translations: dict[str, str] = field(default_factory=dict)
    label: str = ""
    tags: list[str] = field(default_factory=list)
    words: list[Word] | None = field(default=None, compare=False, repr=False)  # if they have been asked for
    alternatives: list[Graph] | None = field(default=None, compare=False, repr=False)  # likewise
    differs: Difference | None = field(default=None, compare=False, repr=False)  # if it is an alternative
    place: Place | None = field(default=None, compare=False, repr=False)  # if it is the analysis of a text

    @property
    def complete(self) -> bool:
        return self.incomplete is None

    @property
    def is_ranked(self) -> bool:
        """It is one of several analyses of its sentence, so that its place in a document is not the sentence's number."""
        return self.alternatives is not None or self.differs is not None

    def scope_entries(self) -> dict[int, int]:
        """The id of each node that stands for a scope, with the id of that scope's entry."""
        entries = {
            f":{node.scope}": node.id for node in reversed(self.nodes) if node.scope and "entry" in node.attributes
        }
        return {node.id: entries[node.uw] for node in self.nodes if node.uw in entries}
