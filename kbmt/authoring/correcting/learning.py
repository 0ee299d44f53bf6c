"""Turning corrections into a change to the project, which is tried before it is saved."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from kbmt.authoring.editing.setups import Setups
from kbmt.authoring.editing.workspace import File
from kbmt.base.errors import KbmtError, ignore
from kbmt.notations.protocol import Loaded, Setup
from kbmt.notations.shared.correcting import Lessons, same_graph
from kbmt.notations.shared.outcomes import Outcome
from kbmt.notations.shared.replay import Correction
from kbmt.unl.compare import differences


@dataclass
class Changed:
    """An example whose result would differ. It `breaks` if it passes now and would then fail."""

    outcome: Outcome
    lost: list[str]
    gained: list[str]
    breaks: bool


@dataclass
class Proposal:
    """`files` are as they would be saved, each with the text that it gains. `loaded` has read them."""

    files: list[tuple[File, str]]
    replaced: list[str] = field(default_factory=list)  # the names of earlier learned rules that go
    loaded: Loaded = field(init=False)

    def drafts(self, setups: Setups) -> dict[Path, str]:
        return {setups.workspace.path_of(file.name, writing=True): file.text for file, _ in self.files}


def propose(setups: Setups, setup: Setup, text: str, corrections: list[Correction], everywhere: bool) -> Proposal:
    """The rules are tried, unsaved: they must give what the corrections gave."""
    workspace, loaded = setups.workspace, setups.loaded(setup)
    for fault in () if setups.is_current(setup) else setups.faults(setup):
        raise KbmtError(f"mend this first: {fault.message}", fault.position)
    before, corrector = loaded.corrector([]).run(text, None).graph, loaded.corrector(corrections)
    wanted = corrector.replay(text).analysis.graph
    read = cache(lambda path: workspace.read(workspace.name_of(path)))
    edits = corrector.edits(Lessons(before, wanted, everywhere, workspace.folder, lambda path: read(path).text))
    if same_graph(before, wanted):
        raise KbmtError("the corrections do not change the result, so there is nothing to remember")
    if not wanted.complete:
        raise KbmtError("the corrected analysis is incomplete, so it cannot be a rule's example")
    files = [(replace(read(edit.path), text=edit.text), edit.added) for edit in edits]
    proposal = Proposal(files, [name for edit in edits for name in edit.replaced])
    with workspace.reading(proposal.drafts(setups)):
        proposal.loaded = setup.load(setups.kb, ignore)
    if not same_graph(proposal.loaded.analyzer.analyze(text, lines=True)[0].graph, wanted):
        raise KbmtError("no rule of the kind that is learnt gives just this result; write one in the editor")
    return proposal


def changes_by(setups: Setups, setup: Setup, proposal: Proposal) -> tuple[list[Changed], int]:
    """The examples whose results would differ, and the number of all."""
    old = {outcome.text: outcome for outcome in setups.examples(setup).outcomes}
    with setups.workspace.reading(proposal.drafts(setups)):
        new = {outcome.text: outcome for outcome in setups.examples(setup, proposal.loaded).outcomes}
    changed = [
        Changed(outcome, *differences(outcome.actual, new[text].actual), outcome.passed and not new[text].passed)
        for text, outcome in old.items()
        if text in new and not same_graph(outcome.actual, new[text].actual)
    ]
    return changed, len(old)
