"""Turning corrections into rules of the project, and post-edited sentences into its memory."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path

from kbmt import folders
from kbmt.analysis.analyzer import Analyzer
from kbmt.authoring.corrections import LEARNED, Corrector, Lesson
from kbmt.authoring.corrections_trules import TokenCorrector
from kbmt.authoring.outcomes import Outcome, quoted
from kbmt.authoring.replay import Correction
from kbmt.authoring.setups import IAN, NATIVE, Setup, Setups
from kbmt.authoring.workspace import File
from kbmt.engine.sexpr import Group, read_forms, written
from kbmt.generation.profile import meaning_key
from kbmt.loading import paths_of
from kbmt.source import KbmtError, ignore, source_of, splice
from kbmt.trules.pipelines import RuleAnalyzer
from kbmt.unl.compare import differences
from kbmt.unl.formats import unl
from kbmt.unl.graph import Graph
from kbmt.unl.inventory import load_inventory
from kbmt.unl.reader import plain, read_document

RULES, MEMORY, EXAMPLES = "learned.rules", "memory.unl", "analysis.learned.unl"
_HEADER = ";; Corrections that were remembered, the latest first. They are ordinary rules: edit them freely.\n"


@dataclass
class Changed:
    """An example whose result would differ. It `breaks` if it passes now and would then fail."""

    outcome: Outcome
    lost: list[str]
    gained: list[str]
    breaks: bool


@dataclass
class Proposal:
    """`files` are as they would be saved, each with the text that it gains. `analyzer` has read them."""

    files: list[tuple[File, str]]
    replaced: list[str] = field(default_factory=list)  # the names of earlier learned rules that go
    analyzer: Analyzer = field(init=False)

    def drafts(self, setups: Setups) -> dict[Path, str]:
        return {setups.workspace.path_of(file.name, writing=True): file.text for file, _ in self.files}


def corrector_for(setups: Setups, setup: Setup, corrections: list[Correction]) -> Corrector | TokenCorrector:
    analyzer = setups.analyzer(setup)
    if isinstance(analyzer, RuleAnalyzer):
        return TokenCorrector(analyzer, corrections)
    if setup.kind != NATIVE:
        raise KbmtError("a chart grammar takes no corrections; edit its rules or their weights")
    return Corrector(analyzer, corrections)


def _same(one: Graph, other: Graph) -> bool:
    return unl.body(one) == unl.body(other)


def _on_top(file: File, added: str, header: str = "") -> tuple[File, str]:
    """Below the comment that the file opens with, so that it goes ahead of the rules there."""
    text = file.text or header
    opening = re.match(r"(?:;.*\n)*", text)
    assert opening
    parts = [opening[0].strip(), added.strip(), text[opening.end() :].strip()]
    return replace(file, text="\n\n".join(filter(None, parts)) + "\n"), added


def _at_end(file: File, added: str) -> tuple[File, str]:
    return replace(file, text=f"{file.text}{added}\n"), added


def _without(text: str, phase: str, condition: str) -> tuple[str, list[str]]:
    """Learned rules, less those that a new one with this condition contradicts; and the names of those."""
    cuts, names = [], []
    forms = list(read_forms(source_of(text), ignore))
    for heading, rule in pairwise(forms):
        bodies = [item for item in rule.items[2:] if isinstance(item, Group) and item.items and not item.keyword]
        if written(heading) == f"(phase {phase})" and [written(body.items[0]) for body in bodies] == [condition]:
            if not re.search("#block|#prefer", written(bodies[0])):  # those add up
                shared = [form.keyword for form in forms if form.start > rule.start][:1] == ["rule"]
                cuts.append((rule.start if shared else heading.start, rule.end, ""))
                names.append(written(rule.items[1]))
    return re.sub(r"\n{3,}", "\n\n", splice(source_of(text).text, cuts)) + "\n" if cuts else text, names


def _rule(lesson: Lesson, name: str, example: str, condition: str, context: bool) -> str:
    reason = f"{'Among such words' if context else 'Wherever it stands'}, {lesson.claim}."
    return f"(rule {name}\n  {quoted(reason)}\n  {example}\n  ({condition}\n    {' '.join(lesson.actions)}))"


def _native(
    setups: Setups, setup: Setup, corrector: Corrector, wanted: Graph, gained: list[str], everywhere: bool
) -> Proposal:
    briefer = Corrector(corrector.analyzer, corrector.corrections, auxiliary=False)
    lessons = briefer.lessons if _same(briefer.run(wanted.text, None).graph, wanted) else corrector.lessons
    grammar = corrector.analyzer._traced
    phases, names = {phase.name for phase in grammar.phases}, {rule.name for rule in grammar.compiled}
    expected = gained or differences(Graph(), wanted)[1]
    example = "\n    ".join([f"(example {quoted(wanted.text)}", *map(quoted, expected)]) + ")"
    blocks, replaced, file = [], [], setups.workspace.read(f"knowledge_base/{setup.name}/{RULES}")
    for lesson in (lesson for lesson in lessons if lesson.actions):
        phase = lesson.phase.name if lesson.phase.name.startswith(LEARNED) else LEARNED + lesson.phase.name
        if phase not in phases:
            phases.add(phase)
            place = f"(before {lesson.phase.name}) (direction top-down)"
            blocks.append(f"(stage {lesson.phase.stage}\n  (phase {phase} {place}))")
        stem = "-".join(re.findall(r"[^\W_]+", re.sub(r"\b(icl|equ|iof)>", "", lesson.claim.lower())))
        name = next(one for n in range(1, len(names) + 2) if (one := stem + f"-{n}" * (n > 1)) not in names)
        names.add(name)
        tests = [*lesson.tests, *(() if everywhere else lesson.context())]
        condition = tests[0] if len(tests) == 1 else f"(and {' '.join(tests)})"
        file.text, gone = _without(file.text, phase, condition)
        replaced += gone
        blocks += [f"(phase {phase})", _rule(lesson, name, example, condition, tests != lesson.tests)]
    return Proposal([_on_top(file, "\n\n".join(blocks), _HEADER)], replaced)


def _passage(graph: Graph) -> str:
    return "\n".join(unl.write(replace(graph, label="", tags=[]), 1, load_inventory([folders.BUILT_IN]))[1:-1])


def _ian(
    setups: Setups, setup: Setup, corrector: TokenCorrector, wanted: Graph, before: Graph, everywhere: bool
) -> Proposal:
    """What a D-rule cannot say goes in a T-rule or an entry."""
    lines: dict[str, list[str]] = {"d_rules": [], "t_rules": [], "dictionary": []}
    why = f" learned from: {wanted.text}"
    for one in corrector.corrections:
        text = wanted.text[one.start : one.end]
        if one.kind == "reading":
            lines["d_rules"].append(corrector.disambiguation(one, everywhere) + why)
        elif one.kind == "split":
            lines["d_rules"].append(f'("{one.value}",^TEMP)=0;{why}')
        elif one.kind == "disregard":
            lines["t_rules"].append(f'("{text}"):=;{why}')
        elif one.kind in ("join", "temporary"):
            lines["dictionary"].append(f'[{text}]{{}}""(TEMP)<{corrector.analyzer.lang or "eng"},255,0>;{why}')
    if any(one.kind in ("block", "prefer") for one in corrector.corrections):
        lines["d_rules"] += [f"{r}([[{a}]];[[{b}]])=0;{why}" for r, a, b in sorted(_arcs(before) - _arcs(wanted))]
    workspace, grammar = setups.workspace, setup.grammar()

    def read(path: Path | str) -> File:
        return workspace.read(workspace.name_of(path))

    files = [
        _on_top(read([*paths_of(getattr(grammar, kind)), str(setup.path / "analysis.drules")][0]), "\n".join(added))
        for kind, added in lines.items()
        if added
    ]
    return Proposal([*files, _at_end(read(setup.path / EXAMPLES), _passage(wanted))])


def _arcs(graph: Graph) -> set[tuple[str, str, str]]:
    uws = {node.id: node.uw for node in graph.nodes if not node.is_scope and not node.uw.startswith('"')}
    return {(r.label, uws[r.source], uws[r.target]) for r in graph.relations if {r.source, r.target} <= uws.keys()}


def propose(setups: Setups, setup: Setup, text: str, corrections: list[Correction], everywhere: bool) -> Proposal:
    """The rules are tried, unsaved: they must give what the corrections gave."""
    for fault in setups.faults(setup) if setup.kind != IAN else ():
        raise KbmtError(f"mend this first: {fault.message}", fault.position)
    before = corrector_for(setups, setup, []).run(text, None).graph
    corrector = corrector_for(setups, setup, corrections)
    wanted = corrector.replay(text).analysis.graph
    if _same(before, wanted):
        raise KbmtError("the corrections do not change the result, so there is nothing to remember")
    if not wanted.complete:
        raise KbmtError("the corrected analysis is incomplete, so it cannot be a rule's example")
    if isinstance(corrector, Corrector):
        proposal = _native(setups, setup, corrector, wanted, differences(before, wanted)[1], everywhere)
    else:
        proposal = _ian(setups, setup, corrector, wanted, before, everywhere)
    with setups.workspace.reading(proposal.drafts(setups)):
        proposal.analyzer = setups.load(setup, report=ignore)
    if not _same(proposal.analyzer.analyze(text, lines=True)[0].graph, wanted):
        raise KbmtError("no rule of the kind that is learnt gives just this result; write one in the editor")
    return proposal


def changes_by(setups: Setups, setup: Setup, proposal: Proposal) -> tuple[list[Changed], int]:
    """The examples whose results would differ, and the number of all."""
    old = {outcome.text: outcome for outcome in setups.examples(setup).outcomes}
    with setups.workspace.reading(proposal.drafts(setups)):
        new = {outcome.text: outcome for outcome in setups.examples(setup, proposal.analyzer).outcomes}
    changed = [
        Changed(outcome, *differences(outcome.actual, new[text].actual), outcome.passed and not new[text].passed)
        for text, outcome in old.items()
        if text in new and not _same(outcome.actual, new[text].actual)
    ]
    return changed, len(old)


def memorise(setups: Setups, language: str, graph: Graph, sentence: str) -> tuple[str, int]:
    """Makes this the language's sentence for the graph. Returns the name of the file, and the line."""
    if not (sentence := " ".join(sentence.split())) or not graph.nodes:
        raise KbmtError("the memory needs a graph and a sentence for it")
    file = setups.workspace.read(f"dictionaries/{language}/{MEMORY}")
    source = plain(source_of(file.text))
    known = [p for p in read_document(source) if not p.error and meaning_key(p.graph) == meaning_key(graph)]
    if known:
        line, text = known[-1].position.line, splice(source.text, [known[-1].translated(language, sentence)]) + "\n"
    else:
        passage = _passage(replace(graph, translations={language: sentence}))
        line, text = file.text.count("\n") + 1, f"{file.text}[S]\n{passage}\n[/S]\n"
    setups.workspace.save(file.name, text, file.version)
    return file.name, line
