"""Names that definitions once had, and that users' files may still use.

    (set clause-marks (formerly stops) "." "?")              a new name
    (retired en "Use $clause-marks." (set commas ","))       no successor; in knowledge_base/retired.rules

A file that says `$stops` gets `$clause-marks`, and one that defines `stops` replaces it. A file that
says `$commas` gets the retired definition. Either way there is advice on what to write now.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from kbmt.base.errors import Advice
from kbmt.engine.language.forms import name_of
from kbmt.engine.language.sexpr import Atom, Group, mistake, position

Key = tuple[str, str]  # the kind of a definition, and its name


def _within(atom: Atom, form: Group) -> bool:
    return atom.source is form.source and form.start <= atom.start < form.end


class FormerNames:
    def __init__(self) -> None:
        self.successors: dict[Key, list[str]] = defaultdict(list)  # several, if a rule was split
        self.retired: dict[Key, tuple[str, Group]] = {}  # with the advice and the definition
        self.advice: list[Advice] = []

    def take(self, form: Group) -> Group:
        """Note the former names of a definition, and return it without them."""
        marks = [item for item in form.items[2:] if isinstance(item, Group) and item.keyword == "formerly"]
        for mark in marks:
            names = [item.text for item in mark.items[1:] if isinstance(item, Atom)]
            if not names or len(names) < len(mark.items) - 1:
                raise mistake("expected (formerly OLD-NAME)", mark)
            for old in names:
                if name_of(form).text not in self.successors[form.keyword, old]:
                    self.successors[form.keyword, old].append(name_of(form).text)
        return (
            replace(form, items=[item for item in form.items if not any(item is m for m in marks)]) if marks else form
        )

    def retire(self, form: Group, folders: Collection[str]) -> None:
        """Note the definitions of a `(retired …)`, if they are of one of the folders that are being read."""
        match form.items:
            case [_, Atom(text=folder), Atom(text=advice, quoted=True), *items] if items:
                for item in items if folder in folders else ():
                    if not isinstance(item, Group):
                        raise mistake("expected a definition, such as (rule NAME)", item)
                    self.retired[item.keyword, name_of(item).text] = " ".join(advice.split()), item
            case _:
                raise mistake('expected (retired FOLDER "advice" DEFINITION…)', form)

    def now(self, kind: str, name: str, use: Atom) -> list[str]:
        """What a name that nothing defines stands for. If it is retired or unknown, that is nothing."""
        successors = self.successors.get((kind, name), [])
        if successors:
            verb = "is now named" if len(successors) == 1 else "is now split into"
            self._advise(f"the {kind} {name} {verb} {', '.join(successors)}", use)
        elif (kind, name) in self.retired:
            self._advise(f"the {kind} {name} is retired. {self.retired[kind, name][0]}", use)
        return successors

    def _advise(self, message: str, use: Atom) -> None:
        if not any(_within(use, form) for _, form in self.retired.values()):
            self.advice.append(Advice(message, position(use)))
