"""The meaning of one sentence."""

from __future__ import annotations

from dataclasses import dataclass, field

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
    """

    label: str
    source: int
    target: int
    scope: str | None = None
    feature: str | None = None
    case: str | None = None

    @property
    def is_unmapped(self) -> bool:
        return self.case == self.label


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

    @property
    def complete(self) -> bool:
        return self.incomplete is None

    def scope_entries(self) -> dict[int, int]:
        """The id of each node that stands for a scope, with the id of that scope's entry."""
        entries = {
            f":{node.scope}": node.id for node in reversed(self.nodes) if node.scope and "entry" in node.attributes
        }
        return {node.id: entries[node.uw] for node in self.nodes if node.uw in entries}
