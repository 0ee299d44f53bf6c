"""Subject areas, such as engineering or law, and the senses that belong to them.

A sense belongs to an area if its entry says `subject-area=law`, or if it is a kind of something that a class with that
field covers. A class that has `always` as well makes its area that of every text.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Protocol

from kbmt.base.errors import KbmtError, did_you_mean
from kbmt.lexicon.reading import Fields, Sense

AREA, ALWAYS = "subject-area", "always"
RARE = 10  # a sense is rare if the word's first is so many times as frequent
NONE = "none"  # as the name of a subject: no sense is preferred


class Classes(Protocol):
    def class_names(self, projects_only: bool = False) -> list[str]: ...
    def class_fields(self, name: str) -> Fields: ...


class Subjects:
    def __init__(self, classes: Classes, is_a: Callable[[Sense, tuple[str, ...]], bool]) -> None:
        self._classes, self._is_a = classes, is_a

    @cached_property
    def covers(self) -> dict[str, tuple[str, ...]]:
        """Each area, with the concepts that it covers."""
        found: dict[str, tuple[str, ...]] = {}
        for fields in map(self._classes.class_fields, dict.fromkeys(self._classes.class_names())):
            for area in fields.get(AREA, ()):
                found[area] = found.get(area, ()) + fields.get("covers", ())
        return found

    @cached_property
    def always(self) -> tuple[str, ...]:
        named = map(self._classes.class_fields, self._classes.class_names(projects_only=True))
        return tuple(dict.fromkeys(area for fields in named if ALWAYS in fields for area in fields.get(AREA, ())))

    def named(self, names: Iterable[str]) -> tuple[str, ...]:
        areas = tuple(name.lower() for name in names if name.lower() != NONE)
        for name in (name for name in areas if name not in self.covers):
            hint = did_you_mean(name, self.covers) or f"; choose from {', '.join([*sorted(self.covers), NONE])}"
            raise KbmtError(f"unknown subject {name!r}{hint}")
        return areas

    def states(self, sense: Sense, areas: tuple[str, ...]) -> bool:
        return any(area in areas for area in sense.fields.get(AREA, ()))

    def cover(self, sense: Sense, areas: tuple[str, ...]) -> bool:
        return any(self._is_a(sense, self.covers.get(area, ())) for area in areas)

    def among(self, senses: tuple[Sense, ...], areas: tuple[str, ...]) -> tuple[Sense, ...]:
        """Those whose entries name the first of the areas that any does or, with none such, those that one covers.

        A rare sense of an everyday word is not meant for being covered: even in a manual, a dog is seldom a pawl.
        """
        for area in areas:
            if stated := tuple(sense for sense in senses if self.states(sense, (area,))):
                return stated
        likely = (sense for sense in senses if (sense.frequency + 1) * RARE > senses[0].frequency)
        return tuple(sense for sense in likely if self.cover(sense, areas))
