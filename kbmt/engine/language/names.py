"""What the names in a rule stand for: sets, tables, levels of frequency, named conditions and other rules."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from kbmt.base.errors import did_you_mean
from kbmt.engine.language.definitions import Definition, Definitions
from kbmt.engine.language.forms import without_reason
from kbmt.engine.language.rules import Row, Table
from kbmt.engine.language.sexpr import Atom, Expression, Group, mistake

MAX_REFERENCES = 50  # how deep sets, or named conditions, may use one another
OTHERWISE = "otherwise"
_ROW = "a row reads (KEY VALUE…), or ((KEY KEY…) VALUE…)"


def _extends(item: Expression, definition: Definition) -> Definition | None:
    """In a set or a table that replaces another, its own name stands for that one."""
    own = isinstance(item, Atom) and not item.quoted and item.text == f"${definition.name.text}"
    return definition.replaced if own else None


class Names:
    def __init__(self, definitions: Definitions) -> None:
        self.definitions = definitions
        self._sets: dict[str, list[Atom]] = {}
        self._tables: dict[str, Table] = {}

    def members(self, use: Atom, trail: tuple[str, ...] = ()) -> list[Atom]:
        """What `$name` stands for."""
        sets = self.definitions.of["set"]
        if not (name := self.definitions.find("set", use.text[1:], use)):
            raise mistake(f"unknown set {use.text}{did_you_mean(use.text, (f'${known}' for known in sets))}", use)
        if name in trail or len(trail) > MAX_REFERENCES:
            raise mistake(f"the set {name} holds itself, or sets nest over {MAX_REFERENCES} deep", use)
        if name not in self._sets:
            self._sets[name] = self._members(sets[name], (*trail, name))
        return self._sets[name]

    def _members(self, definition: Definition, trail: tuple[str, ...]) -> list[Atom]:
        found: dict[str, Atom] = {}
        for item in definition.content:
            if not isinstance(item, Atom):
                raise mistake("a set holds only words, features and other $sets", item)
            below = _extends(item, definition)
            found |= {a.text: a for a in (self._members(below, trail) if below else self.expanded(item, trail))}
        return list(found.values())

    def expanded(self, atom: Atom, trail: tuple[str, ...] = ()) -> list[Atom]:
        return self.members(atom, trail) if atom.text.startswith("$") and not atom.quoted else [atom]

    def table(self, written: str, use: Atom) -> Table | None:
        if (name := self.definitions.find("table", written, use)) and name not in self._tables:
            rows = self._rows(self.definitions.of["table"][name])
            self._tables[name] = Table(name, sorted(rows, key=lambda row: not row.keys))
        return self._tables[name] if name else None

    def _rows(self, definition: Definition) -> list[Row]:
        rows = []
        for item in without_reason(definition.content)[1]:
            if below := _extends(item, definition):
                rows += self._rows(below)
            elif isinstance(item, Group) and len(item.items) > 1:
                first, *values = item.items
                keys = first.items if isinstance(first, Group) else [first]
                rows.append(
                    Row([] if item.keyword == OTHERWISE else self._atoms(keys, item), self._atoms(values, item))
                )
            else:
                raise mistake(_ROW, item)
        if not rows:
            raise mistake(f"this table is empty; {_ROW}", definition.form)
        return rows

    def _atoms(self, items: Sequence[Expression], row: Group) -> list[Atom]:
        atoms = [atom for item in items if isinstance(item, Atom) for atom in self.expanded(item)]
        if not (atoms and all(isinstance(item, Atom) for item in items) and all(atom.text for atom in atoms)):
            raise mistake(_ROW, row)
        return atoms

    def percentage(self, use: Atom) -> Atom:
        """The number that a level of frequency stands for. A number stands for itself."""
        if re.fullmatch("[0-9]{1,3}", use.text):
            return use
        levels = self.definitions.of["level"]
        if not (name := self.definitions.find("level", use.text, use)):
            hint = did_you_mean(use.text, levels) or f"; the levels are {', '.join(levels)}"
            raise mistake(f"expected a percentage or a level of frequency first{hint}", use)
        match without_reason(levels[name].content)[1]:
            case [Atom(text=number)] if re.fullmatch("[0-9]{1,2}|100", number):
                return replace(use, text=number)
        raise mistake('a level reads (level NAME "meaning" PERCENTAGE)', levels[name].form)

    def condition(self, name: str, use: Atom) -> str | None:
        return self.definitions.find("condition", name, use)

    def rules(self, use: Atom) -> list[Atom]:
        return [replace(use, text=name) for name in self.definitions.rules_named(use)]
