"""The order of work: the phases that the `(stage …)` forms of all layers list."""

from __future__ import annotations

from kbmt.base.errors import Advice, did_you_mean
from kbmt.engine.language.forms import name_of, without_reason
from kbmt.engine.language.renaming import FormerNames
from kbmt.engine.language.rules import Phase
from kbmt.engine.language.sexpr import Atom, Expression, Group, mistake, position
from kbmt.engine.language.stages import ANALYSIS_STAGES

DIRECTIONS = ("left-to-right", "right-to-left", "top-down", "bottom-up", "text-order", "stems")


class Phases:
    """A project's phase may have the name of one that a later release built in. Each layer then means its own."""

    def __init__(self, stages: tuple[str, ...], former: FormerNames) -> None:
        self.stages, self.former = stages, former
        self.order: list[Phase] = []
        self._named: dict[str, dict[int, Phase]] = {}  # by the layer that lists it

    def find(self, name: Atom, layer: int) -> Phase:
        """The phase that a name means in a layer. A retired one comes back, empty, when it is used."""
        text = name.text
        if text not in self._named or (self._named[text].keys() == {0} and ("phase", text) in self.former.retired):
            text = next(iter(self.former.now("phase", text, name)), text)
        if text not in self._named and (retired := self.former.retired.get(("phase", text))):
            self.add("", retired[1], 0)
        if text not in self._named:
            raise mistake(f"unknown phase {text}{did_you_mean(text, self._named)}", name)
        found = self._named[text]
        return found[max((own for own in found if own <= layer), default=min(found))]

    def stage_of(self, form: Group) -> str:
        stage = name_of(form)
        if stage.text not in self.stages:
            raise mistake(f"unknown stage {stage.text}; the stages are {', '.join(self.stages)}", stage)
        return stage.text

    def add(self, stage: str, form: Expression, layer: int) -> None:
        """With no `stage`, it is that of the phase which it is placed beside."""
        if not (isinstance(form, Group) and form.keyword == "phase"):
            raise mistake("a stage lists (phase …) forms", form)
        phase = Phase(name_of(form).text, stage)
        if (others := self._named.get(phase.name, {})) and (max(others) or not layer):
            raise mistake(f"there is already a phase {phase.name}", form.items[1])
        if others:
            message = f"a built-in phase is named {phase.name} too; here the name means this one"
            self.former.advice.append(Advice(message, position(form.items[1])))
        place = None
        for option in without_reason(self.former.take(form).items[2:])[1]:
            match option:
                case Group(items=[Atom(text="repeat")]):
                    phase.repeat = True
                case Group(items=[Atom(text="direction"), Atom() as direction]):
                    phase.direction = self._direction(direction)
                case Group(items=[Atom(text="before" | "after" as side), Atom() as name]):
                    other = self.find(name, layer)
                    phase.stage = phase.stage or other.stage
                    if other.stage != phase.stage:
                        raise mistake(f"{name.text} is a phase of the stage {other.stage}", name)
                    place = next(n for n, one in enumerate(self.order) if one is other) + (side == "after")
                case Group(items=[Atom(text="again"), Atom() as name]):
                    phase.again.append(self.find(name, layer))
                    if phase.again[-1].direction == "stems":
                        raise mistake("the rules of a stems phase work on stems alone", name)
                case _:
                    raise mistake(
                        "a phase takes (direction D), (repeat), (again PHASE), (before PHASE) and (after PHASE)", option
                    )
        if not phase.stage:
            raise mistake("a retired phase says where it stood, by (before PHASE) or (after PHASE)", form)
        if place is None:
            place = sum(self.stages.index(one.stage) <= self.stages.index(stage) for one in self.order)
        for later in (one for one in self.order[place:] if any(one is other for other in phase.again)):
            raise mistake(f"(again …) names an earlier phase, but {later.name} comes after {phase.name}", form)
        self.order.insert(place, phase)
        self._named.setdefault(phase.name, {})[layer] = phase

    def _direction(self, direction: Atom) -> str:
        if direction.text not in DIRECTIONS:
            raise mistake(f"unknown direction; the directions are {', '.join(DIRECTIONS)}", direction)
        if direction.text == "stems" and self.stages != ANALYSIS_STAGES:
            raise mistake("only analysis looks words up", direction)
        return direction.text
