"""From the rule files of all layers to one rule base."""

from __future__ import annotations

from functools import lru_cache, partial
from pathlib import Path

from kbmt.base.errors import KbmtError, Report, attempt, did_you_mean
from kbmt.base.files import read_source
from kbmt.base.folders import knowledge_folder
from kbmt.base.source import Source
from kbmt.engine.language import declarations
from kbmt.engine.language.bodies import BodyReader
from kbmt.engine.language.definitions import Definition, Definitions
from kbmt.engine.language.evidence import read_evidence
from kbmt.engine.language.examples import read_example
from kbmt.engine.language.forms import name_of, without_reason
from kbmt.engine.language.names import MAX_REFERENCES, Names
from kbmt.engine.language.phases import Phases
from kbmt.engine.language.rules import Choice, Condition, Named, Phase, Rule, RuleBase, Search, bodies_in, parts_of
from kbmt.engine.language.sexpr import Atom, Expression, Group, mistake, read_forms
from kbmt.engine.language.stages import ANALYSIS_STAGES

_FORMS = ("rule", "set", "evidence", "table", "condition", "level", "phase", "stage", *declarations.KINDS)
_NO_BODY = ("example", "once", "right")


@lru_cache(maxsize=500)
def _forms_of(source: Source) -> tuple[list[Group], list[KbmtError]]:
    """Remembered, since an edit changes one file of many."""
    errors: list[KbmtError] = []
    return list(read_forms(source, errors.append)), errors


def _group(once: Group) -> str:
    if len(once.items) > 2:
        raise mistake("expected (once), or (once NAME) with a name that several rules share", once)
    return name_of(once).text if len(once.items) == 2 else ""


class _Reader:
    def __init__(self, report: Report, stages: tuple[str, ...], folders: set[str]) -> None:
        self.report, self.folders = report, folders
        self.attempt = partial(attempt, report)
        self.defined, self.declared = Definitions(), declarations.Declarations()
        self.phases = Phases(stages, self.defined.former)
        self.names = Names(self.defined)
        self.bodies = BodyReader(self.names, report)
        self.headings: list[tuple[Atom, int]] = []
        self.forms: list[tuple[int, Group, Atom | None]] = []  # with the layer, and the phase above it
        self.choices: dict[str, list[Choice]] = {}  # of each rule: one, or none
        self.homeless: list[Rule] = []  # kept, so that a check still looks into them

    def collect(self, source: Source, layer: int) -> None:
        phase = None
        forms, errors = _forms_of(source)
        for error in errors:
            self.report(error)
        for form in forms:
            try:
                if form.keyword == "retired":
                    self.defined.former.retire(form, self.folders)
                elif form.keyword not in _FORMS:
                    hint = did_you_mean(form.keyword, _FORMS)
                    raise mistake(f"expected one of {', '.join(f'({kind} …)' for kind in _FORMS)}{hint}", form)
                elif form.keyword in declarations.KINDS:
                    self.declared.add(form, layer)
                elif form.keyword != "phase":
                    self.forms.append((layer, form, phase))
                else:
                    self.headings.append((phase := name_of(form), layer))
                    if len(form.items) > 2:
                        raise mistake("(phase NAME) stands alone above its rules; a new phase goes in (stage …)", form)
            except KbmtError as error:
                self.report(error)

    def add_stage(self, form: Group, layer: int) -> None:
        stage = self.phases.stage_of(form)
        for item in form.items[2:]:
            self.attempt(self.phases.add, stage, item, layer)

    def add_rule(self, definition: Definition) -> None:
        reason, items = without_reason(definition.content)
        rule = Rule(definition.name.text, reason, [], [], definition.form, layer=definition.layer)
        for item in items:
            if isinstance(item, Group) and item.keyword == "example":
                self.attempt(lambda form: rule.examples.append(read_example(form)), item)
            elif isinstance(item, Group) and item.keyword == "once":
                rule.once = (_group(item) or f"rule {rule.name}"), item
            elif not (isinstance(item, Group) and item.keyword == "right"):
                self.attempt(lambda body: rule.bodies.append(self.bodies.body(body)), item)
        if all(isinstance(item, Group) and item.keyword in _NO_BODY for item in items) and not definition.replaced:
            raise mistake(
                "this rule has no body; only one that switches off a built-in rule may be empty", definition.form
            )
        self.attempt(self.note_choice, rule, items)
        self.homeless.append(rule)
        if definition.phase is None:
            raise mistake("this rule is in no phase; write (phase NAME) above it", definition.form)
        phase = self.phases.find(definition.phase, definition.layer)
        rule.stage = phase.stage
        phase.rules.append(rule)
        self.homeless.pop()

    def note_choice(self, rule: Rule, items: list[Expression]) -> None:
        parts = (part for body in bodies_in(rule.bodies) for part in parts_of(body.condition))
        choices = [part.choice for part in parts if isinstance(part, Search) and part.choice]
        if len(choices) > 1:
            raise mistake("a rule makes one choice at most", rule.source)
        self.choices[rule.name] = choices
        for right in (item for item in items if isinstance(item, Group) and item.keyword == "right"):
            if not choices or len(right.items) != 2:
                raise mistake("(right CONDITION) goes in a rule that has a (choose …) or a (rate …)", right)
            choices[0].right = self.bodies.plain_condition(right.items[1], choices[0].names)

    def choices_named(self, name: Atom) -> list[Choice]:
        """If a later layer has replaced the rule by one that makes no choice, its evidence has nothing to weigh."""
        rules = [atom.text for atom in self.names.rules(name)]
        found = [choice for rule in rules for choice in self.choices.get(rule, ())]
        definitions = [self.defined.of["rule"].get(rule) for rule in rules]
        replaced = self.defined.is_overruled(name.text) or any(one and one.replaced for one in definitions)
        if rules and not found and not replaced:
            hint = did_you_mean(name.text, (rule for rule, choices in self.choices.items() if choices))
            raise mistake(f"there is no rule {name.text} that makes a choice{hint}", name)
        return found

    def conditions(self) -> dict[str, Condition]:
        """Reading one may bring a retired one back, which is then read too."""
        found: dict[str, Condition] = {}
        defined, read = self.defined.of["condition"], set[str]()
        while unread := [name for name in defined if name not in read]:
            read.update(unread)
            for name in unread:
                items = without_reason(defined[name].content)[1]
                try:
                    if len(items) != 1:
                        raise mistake('a condition reads (condition NAME "reason" CONDITION)', defined[name].form)
                    found[name] = self.bodies.plain_condition(items[0])
                except KbmtError as error:
                    self.report(error)
        return found

    def finish(self) -> RuleBase:
        stages = [(layer, form) for layer, form, _ in self.forms if form.keyword == "stage"]
        # Within a layer, phases.rules comes first, so that other files can place phases around its own.
        for layer, form in sorted(stages, key=lambda s: (s[0], Path(s[1].source.path).name != "phases.rules")):
            self.attempt(self.add_stage, form, layer)
        for layer, form, phase in self.forms:
            if form.keyword != "stage":
                self.attempt(self.defined.add, form, layer, phase)
        for name, definition in list(self.defined.of["set"].items()):
            self.attempt(self.names.members, Atom(f"${name}", definition.name.source, definition.name.start, 0))
        for name, definition in list(self.defined.of["table"].items()):
            self.attempt(self.names.table, name, definition.name)
        for definition in list(self.defined.of["level"].values()):
            self.attempt(self.names.percentage, definition.name)
        for heading, layer in self.headings:
            self.attempt(self.phases.find, heading, layer)
        for definition in sorted(self.defined.of["rule"].values(), key=lambda definition: -definition.layer):
            self.attempt(self.add_rule, definition)
        for definition in self.defined.of["evidence"].values():
            self.attempt(read_evidence, definition, self.bodies, self.choices_named)
        conditions = self.conditions()
        self.attempt(_refuse_cycles, conditions)
        phases = [*self.phases.order, Phase("", "", rules=self.homeless)] if self.homeless else self.phases.order
        return RuleBase(phases, conditions, self.defined.former, self.declared)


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
    reader = _Reader(errors.append, stages, {knowledge_folder(source.path) for _, source in sources})
    for layer, source in sources:
        reader.collect(source, layer)
    return reader.finish(), errors


def read_rules(layers: list[list[Path]], report: Report, stages: tuple[str, ...] = ANALYSIS_STAGES) -> RuleBase:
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
