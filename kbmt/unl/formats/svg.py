"""A picture of each graph, as a tree from the entry down. An arc to a node that is already drawn curves."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from html import escape
from textwrap import wrap

from kbmt.unl.formats.unl import remarks
from kbmt.unl.graph import Graph, Node, Relation
from kbmt.unl.inventory import Inventory
from kbmt.unl.layout import Step, lay_out

_MARGIN, _GAP, _ROW, _HEIGHT, _LINE = 20, 22, 118, 56, 21
Point = tuple[float, float]
_NOT_XML = re.compile("[\x00-\x1f\ufffe\uffff]")
_STYLE = """<style>
text { font: 11px sans-serif; fill: #566; text-anchor: middle }
.caption { font-size: 16px; fill: #122; text-anchor: start }
.remark { font-size: 13px; fill: #a31; text-anchor: start }
.word { font-size: 15px; font-weight: bold; fill: #122 }
.attributes { fill: #850 }
.label { font-size: 13px; fill: #147 }
.node { fill: #f2f6fb; stroke: #68a }
.entry { fill: #fff6dc; stroke: #b80; stroke-width: 2 }
.scope { fill: #68a; fill-opacity: .06; stroke: #68a; stroke-dasharray: 5 4 }
.plate { fill: #fff }
.arc { fill: none; stroke: #68a; stroke-width: 1.4 }
</style>
<marker id="tip" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="7" markerHeight="7" orient="auto">\
<path d="M0 0L10 5L0 10z" fill="#68a"/></marker>
<rect width="100%" height="100%" fill="#fff"/>"""


def _width(text: str, size: float) -> float:
    """An estimate that errs on the wide side, as there is no font to measure."""
    return size * sum(1.05 if unicodedata.east_asian_width(c) in "WF" or c in "MWmw@" else 0.64 for c in text)


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" class="{style}">{escape(_NOT_XML.sub(" ", text))}</text>' if text else ""


def _rectangle(left: float, top: float, width: float, height: float, style: str) -> str:
    return f'<rect x="{left:.0f}" y="{top:.0f}" width="{width:.0f}" height="{height:.0f}" rx="9" {style}/>'


def _rows(node: Node) -> tuple[str, str, str]:
    word, _, restrictions = (node.uw, "", "") if node.uw.startswith('"') else node.uw.partition("(")
    return word, restrictions.removesuffix(")"), " ".join("@" + name for name in node.attributes)


@dataclass
class _Box:
    step: Step
    width: float
    children: list[_Box] = field(default_factory=list)
    room: float = 0  # the width of its whole subtree
    x: float = 0  # of its middle
    y: float = 0  # of its top
    levels: int = 1


def _arc(start: Point, end: Point, arc: Relation | None, bend: Point) -> list[str]:
    """`bend` is how far the middle of the arc lies from that of a straight line."""
    (x1, y1), (x2, y2) = start, end
    x, y = (x1 + x2) / 2 + bend[0], (y1 + y2) / 2 + bend[1]
    label, dashes = arc.label if arc else "", 'stroke-dasharray="5 4"'
    tip = 'marker-end="url(#tip)"' + (f" {dashes}" if arc.doubtful else "") if arc else dashes
    path = f'<path d="M{x1:.0f} {y1:.0f}Q{x + bend[0]:.0f} {y + bend[1]:.0f} {x2:.0f} {y2:.0f}" class="arc" {tip}/>'
    plate = _rectangle(x - _width(label, 13) / 2 - 3, y - 9, _width(label, 13) + 6, 18, 'class="plate"')
    return [path, plate, _text(x, y + 4, label, "label")] if label else [path]


def _route(head: _Box, box: _Box, repeated: bool) -> tuple[list[Point], Point]:
    """The ends of an arc, and its bend. One that skips rows goes round the right of the boxes between."""
    rows = round((box.y - head.y) / _ROW)
    if not repeated:
        return [(head.x, head.y + _HEIGHT), (box.x, box.y)], (0, 0)
    if not rows:
        return [(head.x, head.y + _HEIGHT), (box.x, box.y + _HEIGHT)], (0, 34)
    if abs(rows) == 1 and abs(box.x - head.x) > head.width / 2:
        return [(head.x, head.y + (_HEIGHT if rows > 0 else 0)), (box.x, box.y + (_HEIGHT if rows < 0 else 0))], (0, 0)
    return [(end.x + end.width / 2, end.y + _HEIGHT / 2) for end in (head, box)], (30 * abs(rows), 0)


def _place(graph: Graph, top: float) -> tuple[dict[int, _Box], list[tuple[_Box, Step]]]:
    """The boxes by node id, and each arc with the box that it is drawn from."""
    boxes: dict[int, _Box] = {}
    arcs: list[tuple[_Box, Step]] = []
    roots: list[_Box] = []
    path: list[_Box] = []
    for step in lay_out(graph):
        del path[step.depth :]
        arcs += [(path[-1], step)] if path else []
        if not step.repeated:
            box = boxes[step.node.id] = _Box(step, 20 + max(map(_width, _rows(step.node), (15.5, 10, 10))))
            (path[-1].children if path else roots).append(box)
            path.append(box)
    for box in reversed(boxes.values()):
        box.room = max(box.width + _GAP, sum(child.room for child in box.children)) + (
            _GAP if box.step.node.is_scope else 0
        )
        box.levels = 1 + max((child.levels for child in box.children), default=0)
    whole = sum(root.room for root in roots)
    rows = [(_MARGIN + whole / 2, top, roots)]
    for middle, y, row in rows:
        left = middle - sum(box.room for box in row) / 2
        for box in row:
            box.x, box.y = left + box.room / 2, y
            left += box.room
            rows.append((box.x, y + _ROW, box.children))
    return boxes, arcs


def _picture(graph: Graph, top: float) -> tuple[list[str], float, float]:
    """The elements, and where they end on the right and at the bottom."""
    captions = [(line, "caption") for line in wrap(graph.text, 90)]
    captions += [(line, "remark") for remark in remarks(graph) for line in wrap(remark[2:], 100)]
    elements = [_text(_MARGIN, top + _LINE * row, *caption) for row, caption in enumerate(captions, 1)]
    top += _LINE * len(captions) + _MARGIN
    boxes, arcs = _place(graph, top)
    for box in boxes.values():
        for inner in (child for child in box.children if not child.step.relation):
            frame = (inner.x - inner.room / 2, inner.y - 12, inner.room, (inner.levels - 1) * _ROW + _HEIGHT + 24)
            elements.append(_rectangle(*frame, 'class="scope"'))
    reach, numbers = 0.0, {id(relation): number for number, relation in enumerate(graph.relations)}
    for head, step in arcs:
        box = boxes[step.node.id]
        ends, bend = _route(head, box, step.repeated)
        start, end = ends[::-1] if step.inverse else ends
        mark = f' data-relation="{numbers[id(step.relation)]}"' if step.relation else ""
        elements += [f"<g{mark}>", *_arc(start, end, step.relation, bend), "</g>"]
        reach = max(reach, max(start[0], end[0]) + bend[0] + _GAP)
    for box in boxes.values():
        style = "entry" if "entry" in box.step.node.attributes else "node"
        elements.append(f'<g data-node="{box.step.node.id}">')
        elements.append(_rectangle(box.x - box.width / 2, box.y, box.width, _HEIGHT, f'class="{style}"'))
        rows = [row for row in zip(_rows(box.step.node), ("word", "", "attributes"), strict=True) if row[0]]
        elements += [_text(box.x, box.y + 41 - 7.5 * len(rows) + 15 * n, *row) for n, row in enumerate(rows)]
        elements.append("</g>")
    right = max(
        [box.x + box.room / 2 for box in boxes.values()]
        + [_MARGIN + _width(line, 15) for line, _ in captions]
        + [reach]
    )
    return elements, right + _MARGIN, max([box.y + _HEIGHT + 30 for box in boxes.values()] + [top]) + _MARGIN


def document(graphs: Iterable[Graph], inventory: Inventory) -> Iterator[list[str]]:
    """One picture with the sentences one below another. Its size must be known before it is written."""
    elements, width, height = [], 0.0, 0.0
    for graph in graphs:
        drawn, right, height = _picture(graph, height + _MARGIN / 2)
        elements += ["<g>", *filter(None, drawn), "</g>"]
        width = max(width, right)
    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    yield [f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', _STYLE, *elements, "</svg>"]
