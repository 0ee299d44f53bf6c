"""What the names in a rule stand for: sets, named conditions and other rules."""

from __future__ import annotations

from dataclasses import replace

from kbmt.base.errors import did_you_mean
from kbmt.engine.language.definitions import Definitions
from kbmt.engine.language.sexpr import Atom, mistake

MAX_REFERENCES = 50  # how deep sets, or named conditions, may use one another


class Names:
    def __init__(self, definitions: Definitions) -> None:
        self.definitions = definitions
        self._sets: dict[str, list[Atom]] = {}

    def members(self, use: Atom, trail: tuple[str, ...] = ()) -> list[Atom]:
        """What `$name` stands for."""
        sets = self.definitions.of["set"]
        if not (name := self.definitions.find("set", use.text[1:], use)):
            raise mistake(f"unknown set {use.text}{did_you_mean(use.text, (f'${known}' for known in sets))}", use)
        if name in trail or len(trail) > MAX_REFERENCES:
            raise mistake(f"the set {name} holds itself, or sets nest over {MAX_REFERENCES} deep", use)
        if name not in self._sets:
            found: dict[str, Atom] = {}
            for item in sets[name].content:
                if not isinstance(item, Atom):
                    raise mistake("a set holds only words, features and other $sets", item)
                found |= {atom.text: atom for atom in self.expanded(item, (*trail, name))}
            self._sets[name] = list(found.values())
        return self._sets[name]

    def expanded(self, atom: Atom, trail: tuple[str, ...] = ()) -> list[Atom]:
        return self.members(atom, trail) if atom.text.startswith("$") and not atom.quoted else [atom]

    def condition(self, name: str, use: Atom) -> str | None:
        return self.definitions.find("condition", name, use)

    def rules(self, use: Atom) -> list[Atom]:
        return [replace(use, text=name) for name in self.definitions.rules_named(use)]
