"""The named definitions of all layers, of which a later one replaces an earlier one."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from kbmt.engine.language.forms import name_of
from kbmt.engine.language.renaming import FormerNames
from kbmt.engine.language.sexpr import Atom, Expression, Group, mistake, position


@dataclass
class Definition:
    name: Atom
    form: Group
    layer: int
    phase: Atom | None = None  # the (phase …) that it stands under
    replaced: Definition | None = None

    @property
    def content(self) -> list[Expression]:
        return self.form.items[2:]


class Definitions:
    def __init__(self) -> None:
        self.of: dict[str, dict[str, Definition]] = defaultdict(dict)  # by kind, in the order of the files
        self.former = FormerNames()
        self._seen: dict[tuple[str, str, int], Atom] = {}

    def add(self, form: Group, layer: int, phase: Atom | None = None) -> None:
        kind, name = form.keyword, name_of(form)
        first = self._seen.setdefault((kind, name.text, layer), name)
        if first is not name:
            raise mistake(
                f"there is already {'' if kind == 'evidence' else 'a '}{kind} {name.text}, at {position(first)}", name
            )
        defined = self.of[kind]
        heirs = [] if name.text in defined or not layer else self.former.now(kind, name.text, name)
        key, *others = [heir for heir in heirs if heir in defined] or [name.text]
        for other in others:  # it does the work of all that were split from it
            del defined[other]
        new, old = Definition(name, self.former.take(form), layer, phase), defined.get(key)
        if old is None and layer and (retired := self.former.retired.get((kind, key))):
            old = Definition(name, retired[1], 0, _phase_in(retired[1]))
        new.replaced = old
        if old and old.phase and (not phase or self._is_phase(phase.text, old.phase.text)):
            new.phase, new.layer = old.phase, old.layer  # it takes that rule's place
        elif old and old.phase:
            defined.pop(key, None)
        defined[key] = new

    def is_overruled(self, rule: str) -> bool:
        """The rule is built in, and a project has replaced it, under this name or a former one."""
        now = self.of["rule"].get(rule)
        return ("rule", rule, 0) in self._seen and not (now and now.name is self._seen["rule", rule, 0])

    def _is_phase(self, written: str, name: str) -> bool:
        return written == name or name in self.former.successors.get(("phase", written), ())

    def find(self, kind: str, name: str, use: Atom) -> str | None:
        """The name under which a set or a condition is defined now. A retired one comes back when it is used."""
        defined = self.of[kind]
        if name not in defined or self._is_retired(kind, name):
            name = next(iter(self.former.now(kind, name, use)), name)
        if name not in defined and (retired := self.former.retired.get((kind, name))):
            defined[name] = Definition(name_of(retired[1]), retired[1], 0)
        return name if name in defined else None

    def _is_retired(self, kind: str, name: str) -> bool:
        return self.of[kind][name].form is self.former.retired.get((kind, name), ("", None))[1]

    def rules_named(self, use: Atom) -> list[str]:
        """The rules that a name in `#block` or `#prefer` means now. A retired one means none."""
        rules, name = self.of["rule"], use.text
        heirs = [name] if name in rules else self.former.now("rule", name, use)
        if heirs or ("rule", name) in self.former.retired:
            return [rules[heir].name.text for heir in heirs if heir in rules]
        return [name]


def _phase_in(rule: Group) -> Atom | None:
    """A retired rule says where one that replaces it goes: (rule NAME (phase PHASE))."""
    return next((name_of(item) for item in rule.items if isinstance(item, Group) and item.keyword == "phase"), None)
