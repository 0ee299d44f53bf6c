"""The story of an analysis, and the chain of inference behind one word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from kbmt.analysis.result import Analysis
from kbmt.base.characters import fold
from kbmt.base.errors import KbmtError, did_you_mean
from kbmt.base.folders import shown
from kbmt.engine.functions.wording import spelled
from kbmt.engine.structure.sentence import Node
from kbmt.engine.structure.view import describe_reading, name_of
from kbmt.engine.tracing.events import Change, Event, describe_candidates
from kbmt.generation.generator import Generation
from kbmt.notations.shared.explaining import cite, cite_entry
from kbmt.unl.formats.unl import body, statement

Cause = tuple[Event, Change]
CLEAR = 0.95  # the chance from which a story leaves a choice out
_WEIGHTIEST = 3


def _causes(analysis: Analysis, node: int, *kinds: str) -> list[Cause]:
    """The changes of these kinds to a node. Those to a stem are not the node's own."""
    stripping = {via.partition(" ")[0] for event in analysis.trace for via in event.via}
    return [
        (event, change)
        for event in analysis.trace
        if event.rule not in stripping
        for change in event.changes
        if change.node == node and change.kind in kinds
    ]


def _origins(analysis: Analysis, node: int, feature: str) -> list[Cause]:
    """How a node came by a feature, back through the nodes that handed it on."""
    chain: list[Cause] = []
    while gains := [
        cause for cause in _causes(analysis, node, "gains") if cause[1].detail == feature and cause not in chain
    ]:
        chain.insert(0, gains[-1])
        givers = [change.node for change in gains[-1][0].changes if change.kind == "removed"]
        if not givers:
            break
        node = givers[0]
    return chain


def _in_graph(analysis: Analysis) -> list[Node]:
    return sorted((node for node in analysis._sentence.top_down() if not node.inner), key=lambda node: node.start)


def _choices(analysis: Analysis, width: int) -> Iterator[str]:
    """Those that were in doubt, with the weightiest evidence about the winner and the runner-up."""
    made = [event for event in analysis.trace if len(event.candidates) > 1]
    close = [event for event in made if event.candidates[0].chance < CLEAR]
    for event in close:
        best, second = event.candidates[:2]
        yield f"{event.word:<{width}}  {best.name} ({100 * best.chance:.0f}%), over {second.name}: {cite(event)}"
        for one in (one for one in (best, second) if one.evidence):
            weights = ", ".join(f"{w.weight:+.2f} {w.evidence}" for w in one.evidence[:_WEIGHTIEST])
            yield f"{'':<{width}}    {one.name}: {weights}{', …' if one.evidence[_WEIGHTIEST:] else ''}"
    if clear := len(made) - len(close):
        yield f"Never in doubt, and shown by --why WORD: {clear} of {len(made)}"


def story(analysis: Analysis) -> list[str]:
    """Each word as it was read, and each link with the rules that made and named it."""
    nodes = _in_graph(analysis)
    width = max((len(node.text) for node in nodes), default=0)
    lines = [analysis.text, "", "Words"]
    for node in nodes:
        lines.append(
            f"  {node.text:<{width}}  {'; '.join(map(describe_reading, node.cohort.readings[:1]))} → {node.concept}"
        )
    lines += ["", "Links"]
    for node in nodes:
        for event, change in _causes(analysis, node.id, "case"):
            if "{" not in change.detail or not change.detail.startswith("pp"):
                lines.append(f"  {node.text:<{width}}  {change.detail}: {cite(event)}")
    rated = [statement(analysis.graph, arc) for arc in analysis.graph.relations if arc.confidence is not None]
    sections = {"Choices": list(_choices(analysis, width)), "Confidence": rated, "Meaning": body(analysis.graph)}
    for title, content in sections.items():
        lines += ["", title, *(f"  {line}" for line in content)] if content else []
    return lines


def _reading(analysis: Analysis, node: Node) -> Iterator[str]:
    for event in analysis.trace:
        if event.kind == "look-up" and event.node == node.id and event.state:
            yield from (f"stripped by {shown(rule)}" for rule in event.via)
            yield f"the dictionary has {event.word}: {'; '.join(event.state)}"
    for event, change in _causes(analysis, node.id, "added", "becomes", "readings"):
        done = {"added": "added", "becomes": f"made {change.detail}", "readings": f"narrowed to {change.detail}"}
        yield f"{done[change.kind]}, by {cite(event)}"
        yield from (f"  {line}" for line in describe_candidates(event.candidates))
    for reading in node.cohort.readings[:1]:
        yield from (f"the form is listed at {cite_entry(entry)}" for entry in reading.entries)


def _sense(analysis: Analysis, node: Node) -> Iterator[str]:
    causes = _causes(analysis, node.id, "sense")
    yield from (f"{change.detail}, by {cite(event)}" for event, change in causes)
    if node.sense and node.sense.entries:
        if not causes:
            yield f"the first of {len(node.cohort.readings[0].senses)} left, ranked by project, priority and frequency"
        yield from (f"from {cite_entry(entry)}" for entry in node.sense.entries)


def _choice_of_a_head(event: Event) -> list[str]:
    if not event.candidates or any(change.kind == "readings" for change in event.changes):
        return []
    return [
        f"{'weighed' if event.candidates[1:] else 'its confidence,'} by {cite(event)}",
        *(f"  {line}" for line in describe_candidates(event.candidates)),
    ]


def _account(analysis: Analysis, node: Node) -> list[str]:
    attributes = [name for name in analysis._inventory.attributes if name in node.features]
    relations = [line for event in analysis.trace if event.node == node.id for line in _choice_of_a_head(event)]
    relations += [f"{change.detail}, by {cite(event)}" for event, change in _causes(analysis, node.id, "case")]
    heads = ", ".join(f"{case.label} of {name_of(case.head)}" for case in node.heads)
    sections = {
        f"Reading: {'; '.join(map(describe_reading, node.cohort.readings)) or 'none'}": list(_reading(analysis, node)),
        f"Sense: {node.concept}": list(_sense(analysis, node)),
        f"Relation: {heads or 'none; it is a head'}": relations,
        f"Attributes: {' '.join('@' + name for name in attributes) or 'none'}": [
            f"@{name} given to {change.word}, by {cite(event)}"
            for name in attributes
            for event, change in _origins(analysis, node.id, name)
        ],
    }
    if not node.exists:
        gone = [f"by {cite(event)}" for event, _ in _causes(analysis, node.id, "removed")]
        effects = [
            f"{change.word} {change.kind} {change.detail}"
            for event, _ in _causes(analysis, node.id, "removed")
            for change in event.changes
            if change.kind in ("gains", "becomes")
        ]
        sections = dict(list(sections.items())[:1]) | {"It is no node of the graph, but was taken in": gone + effects}
    lines = [f"{node.text} (characters {node.start}–{node.end})"]
    for title, reasons in sections.items():
        lines += [f"  {title}", *(f"    {reason}" for reason in reasons)]
    return lines


def why(analyses: Sequence[Analysis], word: str) -> list[str]:
    """The account of each occurrence of a word, which may be given by its lemma."""
    lines, present = [], set()
    for analysis in analyses:
        nodes = analysis._sentence.nodes
        present |= {node.word for node in nodes}
        kept = [
            n
            for n in nodes
            if n.exists
            and (fold(word) in (fold(n.text), *fold(n.text).split()) or f"lemma={fold(word)}" in n.cohort.tags)
        ]
        written = [n for n in nodes if fold(word) in (fold(n.text), n.word)]
        start = fold(analysis.text).find(fold(word))
        pieces = [
            n for n in nodes if n.cohort.readings and start >= 0 and start <= n.start < n.end <= start + len(word)
        ]
        for node in kept or written or pieces:
            lines += [*_account(analysis, node), ""]
    if not lines:
        raise KbmtError(f"the text has no word {word!r}{did_you_mean(fold(word), present)}")
    return lines[:-1]


def _word_history(generation: Generation, node: Node) -> list[str]:
    lines = [f"{spelled(node)}" if node.exists else f"{node.text} (left unsaid)"]
    if node.sense and node.sense.entries and "concept" in node.fields:
        lines.append(f"  for {node.sense.uw}, from {cite_entry(node.sense.entries[0])}")
    causes = [(event, change) for event in generation.trace for change in event.changes if change.node == node.id]
    return lines + [f"  {change.kind} {change.detail}".rstrip() + f", by {cite(event)}" for event, change in causes]


def generation_story(generation: Generation) -> list[str]:
    """The graph, the rules that fired, and the sentence."""
    firings = [f"  {event.word}: {cite(event)}" for event in generation.trace if event.kind == "fired"]
    return [
        "Meaning",
        *(f"  {line}" for line in body(generation.graph) + generation.notes),
        "",
        "Rules",
        *firings,
        "",
        generation.text,
    ]


def why_said(generations: Sequence[Generation], word: str) -> list[str]:
    """The history of each occurrence of a word, which may be given as it came out, by its lemma, or in English."""
    nodes = [
        (generation, node) for generation in generations if generation._sentence for node in generation._sentence.nodes
    ]
    found = [(g, n) for g, n in nodes if fold(word) in (n.word, *n.values("lemma"), *n.values("concept"), fold(n.text))]
    if not found:
        raise KbmtError(
            f"the sentence has no word {word!r}{did_you_mean(fold(word), {node.word for _, node in nodes})}"
        )
    return [line for pair in found for line in _word_history(*pair)]
