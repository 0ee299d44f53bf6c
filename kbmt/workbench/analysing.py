"""The page's routes for one sentence: its analysis and trace, corrections, and learning from them."""

from __future__ import annotations

import hashlib
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import partial
from itertools import islice

from flask import Blueprint

from kbmt.authoring.correcting import learning
from kbmt.authoring.correcting.memorising import memorise
from kbmt.authoring.editing.workspace import Conflict
from kbmt.base.errors import KbmtError
from kbmt.base.source import source_of, split_lines
from kbmt.engine.tracing.events import describe_candidates, describe_change
from kbmt.notations.protocol import Parses, Setup
from kbmt.notations.shared.correcting import Corrector
from kbmt.notations.shared.replay import Correction, Replay, State, Step
from kbmt.unl.formats import write_document
from kbmt.unl.formats.unl import body
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import load_inventory
from kbmt.unl.reader import Passage, is_unl, read_document
from kbmt.unl.validation import problems
from kbmt.workbench.bench import Bench, Data, field, route
from kbmt.workbench.public import MAX_TEXT, said

MAX_SENTENCE = 600  # characters; each step of a trace holds the whole sentence
MAX_NODES = 300  # of a pasted graph
MAX_STEPS, MAX_LISTED, MAX_CORRECTIONS, MAX_PARSES = 1500, 200, 50, 20

routes = Blueprint("analysing", __name__, url_prefix="/ui")


@dataclass
class Asked:
    """The chosen one of the `sentences` that were typed. It has a `passage` if they are UNL."""

    setup: Setup
    sentences: list[str]
    text: str
    corrections: list[Correction]
    passage: Passage | None = None

    @property
    def refusal(self) -> str:
        if self.passage and len(self.passage.graph.nodes) > MAX_NODES:
            return f"the workbench takes graphs of up to {MAX_NODES} nodes"
        if not self.passage and len(self.text) > MAX_SENTENCE:
            return f"the workbench takes sentences of up to {MAX_SENTENCE} characters"
        return ""


def _any_asked(bench: Bench, data: Data) -> Asked:
    setup = bench.setups.named(field(data, "setup", str))
    lines, index = split_lines(field(data, "text", str, limit=MAX_TEXT)), field(data, "sentence", int, 0)
    corrections = [
        Correction(
            field(one, "kind", str), field(one, "start", int), field(one, "end", int), field(one, "value", str, "")
        )
        for one in field(data, "corrections", list, [], MAX_CORRECTIONS)
    ]
    passages = read_document(source_of(whole)) if is_unl(whole := "\n".join(lines)) else []
    if passages:
        found = [p.graph.text or " ".join(body(p.graph))[:80] or "(unreadable)" for p in passages[:MAX_LISTED]]
    else:
        found = list(islice(bench.setups.loaded(setup).sentences(lines), MAX_LISTED))
    if not found:
        raise KbmtError("type a sentence, or paste UNL")
    index = index if 0 <= index < len(found) else 0
    return Asked(setup, found, found[index], corrections, passages[index] if passages else None)


def _asked(bench: Bench, data: Data) -> Asked:
    if (asked := _any_asked(bench, data)).refusal:
        raise KbmtError(asked.refusal)
    return asked


def _corrector(bench: Bench, asked: Asked) -> Corrector:
    return bench.setups.loaded(asked.setup).corrector(asked.corrections)


def _graph(bench: Bench, graph: Graph, replay: Replay | None = None) -> Data:
    bare = replace(graph, text="", incomplete=None, unknown=[])
    return {
        "nodes": [asdict(node) for node in graph.nodes],
        "relations": [asdict(r) | {"steps": replay.steps_behind(graph, r) if replay else []} for r in graph.relations],
        "svg": "".join(write_document([bare], "svg", load_inventory(bench.setups.layers))),
        "unl": "\n".join(body(bare)),
        "incomplete": graph.incomplete and bench.relative(graph.incomplete),
        "unknown": graph.unknown,
    }


def _translations(bench: Bench, setup: Setup, graph: Graph) -> list[Data]:
    found = []
    for name, target in bench.setups.writers(setup).items() if graph.nodes else ():
        try:
            result = said(bench, bench.setups.generator(target).say(graph))
            result["problems"] = list(map(bench.problem, bench.setups.faults(target, generation=True)))
        except KbmtError as error:
            result = {"text": "", "notes": [], "error": None, "problems": [bench.problem(error)]}
        found.append(result | {"to": name, "editable": bool(target.memory())})
    return found


def _state(state: State | None) -> Data | None:
    return {"words": list(map(vars, state.words)), "links": list(map(vars, state.links))} if state else None


def _step(bench: Bench, step: Step, reasons: dict[str, str]) -> Data:
    event = step.event
    return {
        **{name: getattr(event, name) for name in ("kind", "stage", "phase", "rule", "word", "node")},
        "reason": reasons.get(event.rule or "", ""),
        "place": bench.place(event.path, event.line),
        "changes": [{"node": c.node, "kind": c.kind, "text": describe_change(c)} for c in event.changes],
        "lines": list(map(bench.linked, [*event.state, *describe_candidates(event.candidates)])),
        "state": _state(step.state),
        "choices": list(map(asdict, step.choices)),
    }


def _parses(found: Parses) -> Data:
    listed = {"trees": list(islice(found.trees, MAX_PARSES)), "phrases": list(islice(found.phrases, MAX_LISTED))}
    return {"text": found.text, "count": f"{found.count:,}", "unknown": found.unknown, "error": found.error} | listed


def _pasted(bench: Bench, passage: Passage) -> list[Data]:
    found = [passage.error] if passage.error else []
    inventory = load_inventory(bench.setups.layers)
    found += [KbmtError(p, passage.place_of(p)) for p in problems(passage.graph, inventory) if not passage.error]
    return [{"message": error.message, "line": error.position and error.position.line} for error in found]


@route(routes, "/analyse")
def analyse(bench: Bench, data: Data) -> Data:
    asked = _any_asked(bench, data)
    setup, result = asked.setup, {"sentences": asked.sentences, "text": asked.text, "listed": MAX_LISTED}
    if asked.refusal:  # the text's other sentences can still be chosen
        return result | {"refusal": asked.refusal}
    if passage := asked.passage:
        invalid = _pasted(bench, passage)
        spoken = [] if invalid and passage.graph.complete else _translations(bench, setup, passage.graph)
        shown = {"graph": _graph(bench, passage.graph), "translations": spoken}
        return result | shown | {"invalid": invalid, "warnings": passage.warnings, "problems": []}
    faults = {
        "whole": bench.setups.runs_whole(setup),
        "problems": list(map(bench.problem, bench.setups.faults(setup))),
    }
    if (parses := bench.setups.loaded(setup).parses(asked.text)) is not None:
        return result | faults | {"parses": list(map(_parses, parses))}
    replay, rules = _corrector(bench, asked).replay(asked.text), setup.rules(bench.setups.analyzer(setup))
    reasons = {rule.traced: rule.reason for rule in rules}
    analysis = replay.analysis
    return {
        **result,
        **faults,
        "text": analysis.text,
        "words": list(map(vars, replay.words)),
        "tree": _state(replay.tree),
        "graph": _graph(bench, analysis.graph, replay),
        "translations": _translations(bench, setup, analysis.graph),
        "steps": [_step(bench, step, reasons) for step in replay.steps[:MAX_STEPS]],
        "rules": {rule.key: rule.name for rule in rules if rule.key},
    }


@route(routes, "/prepare")
def prepare(bench: Bench, data: Data) -> Data:
    """Loads what the first sentence will need, while it is being typed."""
    with suppress(KbmtError):  # the sentence will tell
        bench.setups.faults(setup := bench.setups.named(field(data, "setup", str)))
        for target in bench.setups.writers(setup).values():
            bench.setups.generator(target)
    return {}


@route(routes, "/word")
def word(bench: Bench, data: Data) -> Data:
    asked = _asked(bench, data)
    corrector = _corrector(bench, asked)
    return {
        "readings": [
            {
                "label": label,
                "correction": asdict(reading),
                "senses": [{"correction": asdict(sense), "uw": uw, "gloss": gloss} for sense, uw, gloss in senses],
            }
            for reading, label, senses in corrector.options(corrector.replay(asked.text), field(data, "start", int))
        ]
    }


@route(routes, "/why-not")
def missed(bench: Bench, data: Data) -> Data:
    asked = _asked(bench, data)
    corrector = _corrector(bench, asked)
    corrector.replay(asked.text)  # which finds the rules that a split blocks
    lines = asked.setup.why_not(
        corrector.analyzer, partial(corrector.run, asked.text), asked.text, field(data, "rule", str)
    )
    return {"lines": list(map(bench.linked, lines[1:]))}


def _proposal(bench: Bench, data: Data) -> tuple[learning.Proposal, str]:
    """With a digest, by which a save is known to be of what was shown."""
    asked = _asked(bench, data)
    proposal = learning.propose(
        bench.setups, asked.setup, asked.text, asked.corrections, field(data, "everywhere", bool, False)
    )
    return proposal, hashlib.sha256(ascii(proposal.files).encode()).hexdigest()


@route(routes, "/propose")
def propose(bench: Bench, data: Data) -> Data:
    proposal, digest = _proposal(bench, data)
    changes, examples = learning.changes_by(bench.setups, _asked(bench, data).setup, proposal)
    changed = [
        {"text": c.outcome.text, "lost": c.lost, "gained": c.gained, "breaks": c.breaks}
        | {"place": bench.place(c.outcome.position.path, c.outcome.position.line)}
        for c in changes
    ]
    files = [{"name": file.name, "added": added, "syntax": file.syntax} for file, added in proposal.files]
    return {"files": files, "changed": changed, "examples": examples, "replaced": proposal.replaced, "digest": digest}


@route(routes, "/learn", writes=True)
def learn(bench: Bench, data: Data) -> Data:
    proposal, digest = _proposal(bench, data)
    if digest != field(data, "digest", str):
        raise Conflict("the project has changed since the rule was shown; look at it again")
    for file, _ in proposal.files:
        bench.workspace.save(file.name, file.text, file.version)
    return {"names": [file.name for file, _ in proposal.files]}


@route(routes, "/memorise", writes=True)
def post_edit(bench: Bench, data: Data) -> Data:
    asked, target = _asked(bench, data), bench.setups.named(field(data, "to", str), generation=True)
    graph = asked.passage.graph if asked.passage else _corrector(bench, asked).replay(asked.text).analysis.graph
    name, line = memorise(bench.workspace, target, graph, field(data, "translation", str, limit=MAX_TEXT))
    return {"name": name, "line": line}


@route(routes, "/sentences")
def sentences(bench: Bench, data: Data) -> Data:
    """Those of a document, each with whether it is understood."""
    setup, text = bench.setups.named(field(data, "setup", str)), field(data, "text", str)[:MAX_TEXT]
    found = bench.setups.loaded(setup).verdicts(text)
    listed = [{"text": text, "complete": complete} for text, complete in islice(found, MAX_LISTED + 1)]
    return {"sentences": listed[:MAX_LISTED], "more": len(listed) > MAX_LISTED}
