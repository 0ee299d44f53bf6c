"""Why a rule did not fire.

The analysis is run again, and after every change the rule's conditions are tried at every node,
without its actions. That shows where it came closest, and which firing made it fall back from there.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from kbmt.analysis.result import Analysis
from kbmt.base.errors import KbmtError, did_you_mean, ignore
from kbmt.base.folders import shown
from kbmt.engine.compiling.rules import CompiledPhase, CompiledRule
from kbmt.engine.language.reader import read_rules
from kbmt.engine.language.rules import Evidence, choice_of
from kbmt.engine.language.sexpr import position, written
from kbmt.engine.language.stages import WORDS
from kbmt.engine.running.knowledge import Knowledge
from kbmt.engine.running.stems import state_of
from kbmt.engine.structure.sentence import Node, Sentence, StepFacts
from kbmt.engine.structure.view import name_of
from kbmt.engine.structure.weighing import Choices, Scale
from kbmt.engine.tracing.events import Event, Step, describe_candidates, describe_change
from kbmt.engine.tracing.tracer import Tracer
from kbmt.lexicon.reading import Reading
from kbmt.notations.shared.explaining import cite

MAX_WORDS = 200  # the work grows with the square of the length


@dataclass
class _Trial:
    """The rule's best path at one node, at one moment."""

    word: str
    held: list[Step]
    failed: Step | None  # None if the path reached its actions
    overruled: bool = False  # a project's rule has attached the node, so its choice is not made

    @property
    def closeness(self) -> tuple[bool, int]:
        return self.failed is None, sum(step.function != "once" for step in self.held)


class _Dry(Tracer):
    """Notes the tests, and does nothing for the actions."""

    def __init__(self) -> None:
        super().__init__("full")
        self.steps: list[Step] = []

    def test(self, facts: StepFacts, result: bool) -> bool:
        self.steps.append(Step(*facts[:3], bool(result), False, facts[3]))
        return result

    def choose(self, scale: Scale, candidates: list[Node], sentence: Sentence, node: Node) -> Node | None:
        return Choices[Node]().make(scale, candidates, sentence, node)

    def remember(self, node: Node, once: str) -> None:
        pass

    def act(self, facts: StepFacts, action: Callable[..., bool], sentence: Sentence, *arguments: Any) -> bool:
        self.steps.append(Step(*facts[:3], False, True, facts[3]))
        return False


def _try(rule: CompiledRule, sentence: Sentence, node: Node, word: str) -> _Trial:
    real, sentence.tracer = sentence.tracer, (dry := _Dry())
    choices, sentence.choices = sentence.choices, (copied := Choices[Node]())
    copied.made, copied.settled = choices.made, dict(choices.settled)  # which a dry run sees, and leaves as they are
    rule.run(sentence, node)
    sentence.tracer, sentence.choices = real, choices
    trials, path, previous = [], list[Step](), None
    for step in dry.steps:
        if previous and (not previous.result or step.level < previous.level):  # a new branch
            path = [held for held in path if held.level < step.level]
        if step.action:
            return _Trial(word, path, None)
        if step.result:
            path.append(step)
        else:
            trials.append(_Trial(word, list(path), step, copied.overruled))
        previous = step
    return max(trials, key=lambda trial: trial.closeness)


def would_act(rule: CompiledRule, sentence: Sentence, node: Node) -> bool:
    """Whether the conditions of a traced rule lead to its actions."""
    return _try(rule, sentence, node, "").failed is None


class _Watcher(Tracer):
    def __init__(self, rule: CompiledRule, phases: list[CompiledPhase]) -> None:
        super().__init__("rules")
        self.rule, self.phase = rule, phases[rule.phase]
        self.again = [phase for phase in phases if rule.phase in phase.again]
        self.last = max(phase.index for phase in (self.phase, *self.again))
        self.moments: list[tuple[Event | None, dict[object, _Trial]]] = []  # each after the firing that led to it
        self.stems: dict[object, _Trial] = {}
        self.cause: Event | None = None
        self.changed = True
        self.done = False  # with the last phase that tries the rule

    def looked_up(self, node: Node, readings: list[Reading], via: Iterable[object]) -> None:
        self.cause, self.changed = None, True

    def observe(self, sentence: Sentence) -> None:
        if self.changed and self.phase.direction != "stems":
            whole_tree = any(phase.whole_tree for phase in (self.phase, *self.again))
            nodes = sentence.top_down() if whole_tree else [node for chain in sentence.chains for node in chain]
            self.moments.append(
                (self.cause, {node.id: _try(self.rule, sentence, node, name_of(node)) for node in nodes})
            )
            self.changed = False

    def attempt(self, rule: CompiledRule, phase: CompiledPhase, sentence: Sentence, node: Node) -> bool:
        if phase == self.phase and phase.direction == "stems":
            self.stems[state_of(node)] = _try(self.rule, sentence, node, node.word)
        if self.done or phase.index > self.last or phase.direction == "stems":
            if phase.direction != "stems" and not self.done:
                self.observe(sentence)
                self.done = True
            return super().attempt(rule, phase, sentence, node)
        self.observe(sentence)
        fired = super().attempt(rule, phase, sentence, node)
        if fired:
            self.cause, self.changed = self.events[-1], True
            self.observe(sentence)
        return fired


def _test(step: Step) -> str:
    separator = ", " if step.function.startswith("#") and not step.value.startswith(("=", "<>")) else " "
    return f"({step.function}{separator}{step.value})" if step.value else f"({step.function})"


def _verdict(watcher: _Watcher) -> list[str]:
    moments = watcher.moments or [(None, watcher.stems)]
    ranked = [(trial.closeness, time, key) for time, (_, trials) in enumerate(moments) for key, trial in trials.items()]
    if not ranked:
        return ["Its phase had no node to try it at."]
    _, time, key = max(ranked, key=lambda item: item[:2])
    best, path = moments[time][1][key], shown(watcher.rule.path)
    if not best.held and best.failed and best.failed.function != "once":
        return [f"Its first condition held at no word: {_test(best.failed)}, {path}:{best.failed.line}"]
    lines = [
        f"It came closest at {best.word!r}:",
        *(f"  held    {_test(step)}, {path}:{step.line}" for step in best.held),
    ]
    if best.failed:
        lines.append(f"  failed  {_test(best.failed)}, {path}:{best.failed.line}")
    after = None
    if time + 1 < len(moments):
        cause, after = moments[time + 1][0], moments[time + 1][1].get(key)
        if cause:
            lines += [f"Then an earlier rule took its material: {cite(cause)}, in the phase {cause.phase}"]
            lines += [f"  {describe_change(change)}" for change in cause.changes]
        if after and after.failed:
            lines.append(f"After that, {_test(after.failed)} failed, {path}:{after.failed.line}")
    elif not best.failed:
        lines.append(
            "Every condition held, but its actions changed nothing, or the phase had already passed that word."
        )
    if (after or best).overruled:
        lines.append("A project's rule has attached that word, which overrules the choice.")
    return lines


def _run(run: Callable[[Tracer], object], tracer: Tracer, stage: str) -> None:
    result = run(tracer)
    if stage == WORDS and isinstance(result, Analysis):
        result.words  # noqa: B018  (that stage runs only now)


def _weighed(event: Event) -> list[str]:
    return [f"  {line}" for line in describe_candidates(event.candidates)]


def _of_evidence(evidence: Evidence, rule: str, events: list[Event]) -> list[str]:
    at = position(evidence.source)
    lines = [f"{evidence.name} ({shown(at.path)}:{at.line}), evidence for {rule}"]
    choices = [event for event in events if event.rule == rule and event.candidates]
    counted = [
        f"  at {event.word!r}, {weight.weight:+.2f} for {one.name}: {one.score:+.2f} in all, {100 * one.chance:.0f}%"
        for event in choices
        for one in event.candidates
        for weight in one.evidence
        if weight.evidence == evidence.name
    ]
    if counted:
        return [*lines, "It did count:", *counted]
    if not choices:
        return [*lines, f"It did not count, since its rule had nothing to weigh; see --why-not {rule}"]
    needs = [f"{written(evidence.condition.source)} holds"] if evidence.condition else []
    needs += [f"{written(evidence.measure.source)} is not 0"] if evidence.measure else []
    lines += [f"It did not count. It counts where {' and '.join(needs)}, which was so of none of these candidates:"]
    return lines + [f"  at {event.word!r}: {' | '.join(one.name for one in event.candidates)}" for event in choices]


def why_not(knowledge: Knowledge, run: Callable[[Tracer], object], text: str, name: str) -> list[str]:
    """`run` does the analysis or the generation of `text` again, with the tracer that it is given."""
    grammar = knowledge._traced
    rule = next((rule for rule in grammar.compiled if rule.name == name), None)
    if rule is None:
        base = read_rules(knowledge._rule_files, ignore, knowledge._stages)
        former = base.former
        for owner, choice in ((owner, choice) for owner in base.rules if (choice := choice_of(owner))):
            for evidence in (one for one in choice.evidence if one.name == name):
                _run(run, tracer := Tracer("rules"), owner.stage)
                return [text, *_of_evidence(evidence, owner.name, tracer.events)]
        if heirs := former.successors.get(("rule", name)):
            return [line for heir in heirs for line in why_not(knowledge, run, text, heir)]
        if retired := former.retired.get(("rule", name)):
            return [text, f"The rule {name} is retired. {retired[0]}"]
        known = [rule.name for rule in grammar.compiled] + [one.name for one in base.evidence]
        raise KbmtError(f"there is no rule {name}{did_you_mean(name, known)}")
    if len(text.split()) > MAX_WORDS:
        raise KbmtError(f"--why-not takes sentences of up to {MAX_WORDS} words")
    watcher = _Watcher(rule, grammar.phases)
    _run(run, watcher, watcher.phase.stage)
    again = "".join(f", and again in {phase.name}" for phase in watcher.again)
    lines = [text, f"{rule.name} ({shown(rule.path)}:{rule.line}), in the phase {watcher.phase.name}{again}"]
    own = [event for event in watcher.events if event.rule == name]
    firings = [event for event in own if event.kind == "fired"]
    lines.append(f"It did fire, at {', '.join(repr(e.word) for e in firings)}:" if firings else "It did not fire.")
    for event in firings:
        lines += [*_weighed(event), *(f"  {describe_change(change)}" for change in event.changes)]
    for event in (event for event in own if event.kind == "weighed"):
        lines += [f"At {event.word!r} it weighed its candidates, and left things as they were:", *_weighed(event)]
    return lines if own else [*lines, *_verdict(watcher)]
