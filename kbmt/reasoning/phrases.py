"""Saying a thing in the language of the question.

The generator writes sentences, so a phrase is generated as the place or the object of a placeholder,
which is then cut off: plc("§", kitchen.@def) gives "§ in the kitchen."
"""

from __future__ import annotations

from collections.abc import Callable

from kbmt.generation.generator import Generator
from kbmt.reasoning.forms import Mention
from kbmt.reasoning.parts import JOINERS, Part
from kbmt.reasoning.statements import SUBJECT, Concept, Statement, Thing
from kbmt.unl import uw as uws
from kbmt.unl.graph import Graph, Node, Relation

_PLACEHOLDER = "§"
_DROPPED = frozenset(["topic", "inside", "interrogative", "exclamative"])


class Phrase:
    """A graph that is being put together from the parts of sentences."""

    def __init__(self, shades: frozenset[str]) -> None:
        self.graph, self._shades, self._seen = Graph(), shades, set[Part]()

    def node(self, uw: str, attributes: frozenset[str] = frozenset()) -> Node:
        self.graph.nodes.append(node := Node(len(self.graph.nodes) + 1, uw, tuple(sorted(attributes))))
        return node

    def link(self, label: str, head: Node, depender: Node) -> None:
        self.graph.relations.append(Relation(label, head.id, depender.id))

    def thing(self, thing: Thing, new: bool = False) -> Node:
        """As the text first said it. Unless it is `new`, a thing that has been spoken of is definite."""
        if thing.named:
            return self.node(uws.quote(thing.label))
        if isinstance(thing.mention, Concept):
            return self.node(thing.mention.uw, frozenset(["indef"]))
        node = self._part(thing.mention.part, thing.mention)
        kept = set(node.attributes) - self._shades
        known = "indef" in kept and not (new or thing.lineage or thing.context)
        node.attributes = tuple(sorted(kept - {"indef"} | {"def"} if known else kept))
        return node

    def _part(self, part: Part, top: Mention) -> Node:
        self._seen.add(part)
        node, whole = self.node(part.uw, part.attributes - _DROPPED), top.how == "value"
        for link in part.out:
            mention = top.sentence.get(link.part)
            referent = mention.referent[0] if mention and mention.referent else None
            shared = mention and mention.clause and not part.scoped  # the subject of "wants to leave"
            if (
                link.part in self._seen
                or (whole and shared)
                or (link.label in JOINERS and part is top.part and not part.scoped)
            ):
                continue
            if link.label in JOINERS and part is top.part and not whole:
                continue
            if isinstance(referent, Thing) and mention and mention.how == "pronoun" and referent.named:
                self.link(link.written, node, self.thing(referent))
            else:
                self.link(link.written, node, self._part(link.part, top))
        return node

    def predicate(self, statement: Statement) -> Node:
        """What a statement says that its subject is."""
        assert isinstance(statement.concept, Concept)
        roles = [role for role in statement.roles if role.label != SUBJECT and isinstance(role.term, Thing)]
        counted = statement.concept.category != "adj" and all(role.label != "pos" for role in roles)
        node = self.node(statement.concept.uw, frozenset(["indef"] if counted else []))
        for role in roles:
            self.link(role.label, node, self.thing(role.term))  # type: ignore[arg-type]
        return node

    def say(self, node: Node, generator: Callable[[], Generator], label: str = "", shade: str = "") -> str:
        if node.uw.startswith('"') and not label:
            return uws.headword(node.uw)
        node.attributes += tuple(shade.split())
        self.link(label or "cnt", self.node(uws.quote(_PLACEHOLDER), frozenset(["entry"])), node)
        text = generator().say(self.graph).text.replace(_PLACEHOLDER, "").strip(" ,.:")
        first = text.partition(" ")[0]
        return (
            text
            if not label or any(uws.headword(one.uw).startswith(first) for one in self.graph.nodes)
            else first.lower() + text[len(first) :]
        )
