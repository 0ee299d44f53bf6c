"""UNL 2005 in table form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from kbmt.unl.graph import VAGUEST, Graph, Relation
from kbmt.unl.inventory import Inventory
from kbmt.unl.uw import headword

OPENING = ["[D]"]  # of graphs that have no tags of their own
CLOSING = ["[/D]"]


def escape(text: str) -> str:
    """Keep a user's text on one line, and from being taken for a tag."""
    return text.replace("\\", "\\\\").replace("{", "\\{").replace("}", "\\}").replace("\n", " ")


def labels(graph: Graph) -> dict[int, str]:
    """Each node as it is written: its UW, an id if another node shares that, and its attributes."""
    shared: dict[str, bool] = {}
    for node in graph.nodes:
        shared[node.uw] = node.uw in shared
    ids = 0
    written = {}
    for node in graph.nodes:
        label = node.uw
        if shared[label]:
            ids += 1
            label += f":{ids:02}"
        written[node.id] = f"{label}.@{'.@'.join(node.attributes)}" if node.attributes else label
    return written


def statement(graph: Graph, arc: Relation) -> str:
    """A relation in short, with its confidence."""
    source, target = (next(headword(n.uw) for n in graph.nodes if n.id == end) for end in (arc.source, arc.target))
    return f"{arc.label}({source}, {target}) {'not rated' if arc.confidence is None else f'{arc.confidence:.2f}'}"


def doubts(graph: Graph) -> list[tuple[str, str]]:
    """What a format says of an alternative, and of doubtful relations, as keys and texts."""
    found = [("alternative", str(graph.differs))] if graph.differs else []
    return found + [("doubtful", statement(graph, arc)) for arc in graph.relations if arc.doubtful]


def remarks(graph: Graph) -> list[str]:
    lines = [f"; incomplete: {escape(graph.incomplete)}"] if graph.incomplete is not None else []
    lines += [f"; {key}: {escape(text)}" for key, text in doubts(graph)]
    return lines + [f"; unknown: {escape(word)}" for word in graph.unknown]


def body(graph: Graph) -> list[str]:
    """The lines between {unl} and {/unl}."""
    return remarks(graph) + statements(graph)


def statements(graph: Graph) -> list[str]:
    written, lines = labels(graph), []
    for case in dict.fromkeys([arc.label for arc in graph.relations if arc.case and arc.is_unmapped]):
        lines.append(f"; unmapped: the case {case.upper()} has no UNL relation, and is written as {VAGUEST}")
    linked = set()
    for arc in graph.relations:
        linked.add(arc.source)
        linked.add(arc.target)
        label = VAGUEST if arc.case and arc.is_unmapped else arc.label
        lines.append(f"{label}{':' + arc.scope if arc.scope else ''}({written[arc.source]}, {written[arc.target]})")
    for node in graph.nodes:
        if node.id not in linked:
            lines += [f"[W:{node.scope}]" if node.scope else "[W]", written[node.id], "[/W]"]
    return lines


def write(graph: Graph, number: int, inventory: Inventory) -> list[str]:
    lines = [f"[S:{graph.label or number}]"]
    if graph.text or graph.language:
        lines += [f"{{org:{graph.language}}}" if graph.language else "{org}", escape(graph.text), "{/org}"]
    lines += ["{unl}", *body(graph), "{/unl}"]
    for language, text in graph.translations.items():
        lines += [f"{{{language}}}", escape(text), f"{{/{language}}}"]
    return [*lines, "[/S]"]


def document(graphs: Iterable[Graph], inventory: Inventory) -> Iterator[list[str]]:
    closing: list[str] = []  # the tags that are open, innermost first
    for number, graph in enumerate(graphs, 1):
        lines = []
        opens_document = any(tag[1] in "Dd" for tag in graph.tags)
        for tag in graph.tags if closing or opens_document else ["[D]", *graph.tags]:
            close = f"[/{tag[1].upper()}]"
            while close in closing:
                lines.append(closing.pop(0))
            lines.append(tag)
            closing.insert(0, close)
        yield lines + write(graph, number, inventory)
    yield closing
