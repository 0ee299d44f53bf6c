"""From the rule files of all layers to one rule base."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

from kbmt.base.errors import KbmtError, Report, attempt, did_you_mean
from kbmt.base.files import read_source
from kbmt.base.source import Source
from kbmt.engine.language.bodies import BodyReader
from kbmt.engine.language.rules import Condition, Example, Named, Phase, Rule, RuleBase, parts_of
from kbmt.engine.language.sexpr import Atom, Expression, Group, mistake, position, read_forms
from kbmt.engine.language.stages import STAGES

DIRECTIONS = ("left-to-right", "right-to-left", "top-down", "bottom-up", "stems")
MAX_REFERENCES = 50  # how deep sets, or named conditions, may use one another
_FORMS = ("rule", "set", "condition", "phase", "stage")


@dataclass
class _Definition:
    name: Atom
    form: Group
    layer: int
    phase: Atom | None  # the (phase …) that it stands under
    replaces: bool = False

    @property
    def content(self) -> list[Expression]:
        return self.form.items[2:]


def name_of(form: Group) -> Atom:
    name = form.items[1] if len(form.items) > 1 else None
    if not (isinstance(name, Atom) and not name.quoted and re.fullmatch(r"\w[\w'-]*", name.text)):
        raise mistake(f"a {form.keyword} needs a name of letters, digits and hyphens", name or form)
    return name


def without_reason(items: list[Expression]) -> tuple[str, list[Expression]]:
    if items and isinstance(items[0], Atom) and items[0].quoted:
        return " ".join(items[0].text.split()), items[1:]
    return "", items


class _Reader:
    def __init__(self, report: Report, order: tuple[str, ...]) -> None:
        self.order = order  # of the stages
        self.report = report
        self.attempt = partial(attempt, report)
        self.phases: list[Phase] = []
        self.defined: dict[str, dict[str, _Definition]] = {"rule": {}, "set": {}, "condition": {}}
        self.seen: dict[tuple[str, str, int], Atom] = {}
        self.headings: list[Atom] = []
        self.stages: list[tuple[int, Group]] = []
        self.sets: dict[str, list[Atom]] = {}
        self.homeless: list[Rule] = []  # kept, so that a check still looks into them

    def collect(self, source: Source, layer: int) -> None:
        phase = None
        for form in read_forms(source, self.report):
            try:
                if form.keyword not in _FORMS:
                    hint = did_you_mean(form.keyword, _FORMS)
                    raise mistake(f"expected (rule …), (set …), (condition …), (phase …) or (stage …){hint}", form)
                name = name_of(form)
                if form.keyword == "stage":
                    self.stages.append((layer, form))
                elif form.keyword != "phase":
                    self.define(_Definition(name, form, layer, phase))
                else:
                    self.headings.append(phase := name)
                    if len(form.items) > 2:
                        raise mistake("(phase NAME) stands alone above its rules; a new phase goes in (stage …)", form)
            except KbmtError as error:
                self.report(error)

    def define(self, definition: _Definition) -> None:
        kind, name = definition.form.keyword, definition.name
        first = self.seen.setdefault((kind, name.text, definition.layer), name)
        if first is not name:
            raise mistake(f"there is already a {kind} {name.text}, at {position(first)}", name)
        replaced = self.defined[kind].get(name.text)
        definition.replaces = replaced is not None
        if replaced and replaced.phase and (not definition.phase or definition.phase.text == replaced.phase.text):
            definition.phase, definition.layer = replaced.phase, replaced.layer  # it takes that rule's place
        elif replaced:
            del self.defined[kind][name.text]
        self.defined[kind][name.text] = definition

    def phase_index(self, name: Atom) -> int:
        names = [phase.name for phase in self.phases]
        if name.text not in names:
            raise mistake(f"unknown phase {name.text}{did_you_mean(name.text, names)}", name)
        return names.index(name.text)

    def add_stage(self, form: Group) -> None:
        stage = name_of(form)
        if stage.text not in self.order:
            raise mistake(f"unknown stage {stage.text}; the stages are {', '.join(self.order)}", stage)
        for item in form.items[2:]:
            self.attempt(self.add_phase, stage.text, item)

    def add_phase(self, stage: str, form: Expression) -> None:
        if not (isinstance(form, Group) and form.keyword == "phase"):
            raise mistake("a stage lists (phase …) forms", form)
        phase = Phase(name_of(form).text, stage)
        if any(other.name == phase.name for other in self.phases):
            raise mistake(f"there is already a phase {phase.name}", form.items[1])
        place = sum(self.order.index(other.stage) <= self.order.index(stage) for other in self.phases)
        for option in without_reason(form.items[2:])[1]:
            match option:
                case Group(items=[Atom(text="repeat")]):
                    phase.repeat = True
                case Group(items=[Atom(text="direction"), Atom() as direction]):
                    if direction.text not in DIRECTIONS:
                        raise mistake(f"unknown direction; the directions are {', '.join(DIRECTIONS)}", direction)
                    if direction.text == "stems" and self.order != STAGES:
                        raise mistake("only analysis looks words up", direction)
                    phase.direction = direction.text
                case Group(items=[Atom(text="before" | "after" as side), Atom() as other]):
                    place = self.phase_index(other)
                    if self.phases[place].stage != stage:
                        raise mistake(f"{other.text} is a phase of the stage {self.phases[place].stage}", other)
                    place += side == "after"
                case _:
                    raise mistake("a phase takes (direction D), (repeat), (before PHASE) and (after PHASE)", option)
        self.phases.insert(place, phase)

    def members(self, use: Atom, trail: tuple[str, ...] = ()) -> list[Atom]:
        """What `$name` stands for."""
        name, sets = use.text[1:], self.defined["set"]
        if name not in sets:
            raise mistake(f"unknown set {use.text}{did_you_mean(use.text, (f'${known}' for known in sets))}", use)
        if name in trail or len(trail) > MAX_REFERENCES:
            raise mistake(f"the set {name} holds itself, or sets nest over {MAX_REFERENCES} deep", use)
        if name not in self.sets:
            found: dict[str, Atom] = {}
            for item in sets[name].content:
                if not isinstance(item, Atom):
                    raise mistake("a set holds only words, features and other $sets", item)
                nested = item.text.startswith("$") and not item.quoted
                found |= {atom.text: atom for atom in (self.members(item, (*trail, name)) if nested else [item])}
            self.sets[name] = list(found.values())
        return self.sets[name]

    def add_rule(self, definition: _Definition, bodies: BodyReader) -> None:
        reason, items = without_reason(definition.content)
        rule = Rule(definition.name.text, reason, [], [], definition.form)
        for item in items:
            if isinstance(item, Group) and item.keyword == "example":
                texts = [part.text for part in item.items[1:] if isinstance(part, Atom) and part.quoted]
                language = "".join(part.text for part in item.items[1:2] if isinstance(part, Atom) and not part.quoted)
                named = bool(re.fullmatch("[a-z]{2,3}", language))
                if not texts or len(texts) < len(item.items) - 1 - named:
                    self.report(mistake('an example reads (example "sentence" "expected UNL")', item))
                else:
                    rule.examples.append(Example(texts[0], texts[1:], item, language))
            else:
                self.attempt(lambda body: rule.bodies.append(bodies.body(body)), item)
        if all(isinstance(item, Group) and item.keyword == "example" for item in items) and not definition.replaces:
            raise mistake(
                "this rule has no body; only one that switches off a built-in rule may be empty", definition.form
            )
        self.homeless.append(rule)
        if definition.phase is None:
            raise mistake("this rule is in no phase; write (phase NAME) above it", definition.form)
        self.phases[self.phase_index(definition.phase)].rules.append(self.homeless.pop())

    def finish(self) -> RuleBase:
        # Within a layer, phases.rules comes first, so that other files can place phases around its own.
        for _, form in sorted(self.stages, key=lambda s: (s[0], Path(s[1].source.path).name != "phases.rules")):
            self.attempt(self.add_stage, form)
        for name, definition in self.defined["set"].items():
            self.attempt(self.members, Atom(f"${name}", definition.name.source, definition.name.start, 0))
        bodies = BodyReader(self.members, frozenset(self.defined["condition"]), self.report)
        conditions: dict[str, Condition] = {}
        for name, definition in self.defined["condition"].items():
            items = without_reason(definition.content)[1]
            try:
                if len(items) != 1:
                    raise mistake('a condition reads (condition NAME "reason" CONDITION)', definition.form)
                conditions[name] = bodies.condition(items[0])
            except KbmtError as error:
                self.report(error)
        self.attempt(_refuse_cycles, conditions)
        for heading in self.headings:
            self.attempt(self.phase_index, heading)
        for definition in sorted(self.defined["rule"].values(), key=lambda definition: -definition.layer):
            self.attempt(self.add_rule, definition, bodies)
        if self.homeless:
            self.phases.append(Phase("", "", rules=self.homeless))
        return RuleBase(self.phases, conditions)


def _refuse_cycles(conditions: dict[str, Condition]) -> None:
    depths: dict[str, int] = {}

    def depth(name: str, trail: tuple[str, ...]) -> int:
        if name not in depths:
            deepest = 0
            for use in (part for part in parts_of(conditions.get(name)) if isinstance(part, Named)):
                if use.name in trail:
                    raise mistake(f"the condition {use.name} uses itself: {' → '.join((*trail, use.name))}", use.source)
                if (
                    len(trail) > MAX_REFERENCES
                    or (deepest := max(deepest, depth(use.name, (*trail, use.name)))) > MAX_REFERENCES
                ):
                    raise mistake(f"named conditions may nest at most {MAX_REFERENCES} deep", use.source)
            depths[name] = deepest + 1
        return depths[name]

    for name in conditions:
        depth(name, (name,))


@lru_cache(maxsize=2)
def _read(sources: tuple[tuple[int, Source], ...], stages: tuple[str, ...]) -> tuple[RuleBase, list[KbmtError]]:
    """Remembered, since the two compilations, the checker and the tester each want the same rules."""
    errors: list[KbmtError] = []
    reader = _Reader(errors.append, stages)
    for layer, source in sources:
        reader.collect(source, layer)
    return reader.finish(), errors


def read_rules(layers: list[list[Path]], report: Report, stages: tuple[str, ...] = STAGES) -> RuleBase:
    """Read the files of each layer, lowest first. Every mistake goes to `report`, and reading goes on."""
    sources = []
    for layer, paths in enumerate(layers):
        for path in paths:
            try:
                sources.append((layer, read_source(path)))
            except KbmtError as error:
                report(error)
    base, errors = _read(tuple(sources), stages)
    for found in errors:
        report(found)
    return base
