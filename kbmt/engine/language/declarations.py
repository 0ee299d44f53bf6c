"""What features and cases mean.

(feature number "Of a noun." (values singular (plural "More than one.")))
(case EATER "Who eats." (relation agt))     an arc of the graph, under its own name
(case sub "The subject." (syntactic))       one that rules must map before there is a graph
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path

from kbmt.base import folders
from kbmt.base.characters import fold
from kbmt.base.errors import attempt, ignore
from kbmt.base.files import read_source
from kbmt.engine.language.forms import name_of, without_reason
from kbmt.engine.language.sexpr import Atom, Expression, Group, mistake, position, read_forms
from kbmt.unl.inventory import Inventory, load_inventory

KINDS = ("feature", "case")
_FORMS = {
    "feature": 'a feature reads (feature NAME "meaning"), perhaps with (values VALUE…)',
    "case": 'a case reads (case NAME "meaning"), perhaps with (relation RELATION) or (syntactic)',
}


@dataclass
class Declaration:
    name: Atom
    meaning: str
    layer: int
    values: dict[str, str] = field(default_factory=dict)  # each with its meaning, if it has one
    relation: Atom | None = None
    syntactic: bool = False


def _value(item: Expression) -> tuple[str, str]:
    match item:
        case Atom():
            return fold(item.text), ""
        case Group(items=[Atom() as value, Atom(quoted=True) as meaning]):
            return fold(value.text), " ".join(meaning.text.split())
    raise mistake('expected a value, or (VALUE "meaning")', item)


def read_declaration(form: Group, layer: int) -> Declaration:
    meaning, options = without_reason(form.items[2:])
    found = Declaration(name_of(form), meaning, layer)
    if not meaning or len(options) > 1:
        raise mistake(_FORMS[form.keyword], form)
    for option in options:
        match form.keyword, option:
            case "feature", Group(items=[Atom(text="values"), *values]):
                found.values = dict(map(_value, values))
            case "case", Group(items=[Atom(text="relation"), Atom() as relation]):
                found.relation = relation
            case "case", Group(items=[Atom(text="syntactic")]):
                found.syntactic = True
            case _:
                raise mistake(_FORMS[form.keyword], option)
    return found


@dataclass
class Declarations:
    """By name, in lower case. A later layer's word counts, and within a layer a language's before its family's."""

    features: dict[str, Declaration] = field(default_factory=dict)
    cases: dict[str, Declaration] = field(default_factory=dict)

    def add(self, form: Group, layer: int) -> None:
        new = read_declaration(form, layer)
        known, name = self.features if form.keyword == "feature" else self.cases, fold(new.name.text)
        old = known.get(name)
        if old is None or old.layer < layer:
            known[name] = new
        elif folders.knowledge_folder(old.name.source.path) == folders.knowledge_folder(form.source.path):
            raise mistake(f"the {form.keyword} {name} is already declared, at {position(old.name)}", new.name)

    def over(self, other: Declarations) -> Declarations:
        return Declarations(other.features | self.features, other.cases | self.cases)


def declared_in(layers: list[list[Path]]) -> Declarations:
    """The declarations of some files, without reading their rules. Mistakes are reported where those are read."""
    found = Declarations()

    def read(path: Path, layer: int) -> None:
        source = read_source(path)
        for form in read_forms(source, ignore) if any(f"({kind} " in source.text for kind in KINDS) else ():
            if form.keyword in KINDS:
                attempt(ignore, found.add, form, layer)

    for layer, paths in enumerate(layers):
        for path in paths:
            attempt(ignore, read, path, layer)
    return found


def inventory_of(layers: list[Path], language: str | None = None) -> Inventory:
    """With the cases that the project folders declare: for analysing one language, or else for any."""
    files = [
        folders.rule_files(layer, language) if language else folders.files(layer / "knowledge_base", ".rules")
        for layer in layers[1:]
    ]
    inventory = load_inventory(layers)
    cases = {
        name: fold(case.relation.text) if case.relation else name
        for name, case in declared_in(files).cases.items()
        if not case.syntactic and name not in inventory.relations
    }
    return replace(inventory, cases=cases)
