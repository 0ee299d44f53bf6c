"""Writing corrections down as native rules."""

from __future__ import annotations

import re
from itertools import pairwise

from kbmt.base.errors import ignore
from kbmt.base.source import source_of, splice
from kbmt.engine.language.sexpr import Group, quoted, read_forms, written
from kbmt.notations.native.correcting import LEARNED, Lesson, NativeCorrector
from kbmt.notations.shared.correcting import Edit, Lessons, on_top, same_graph
from kbmt.unl.compare import differences
from kbmt.unl.graph import Graph

RULES = "learned.rules"
_HEADER = ";; Corrections that were remembered, the latest first. They are ordinary rules: edit them freely.\n"


def _without(text: str, phase: str, condition: str) -> tuple[str, list[str]]:
    """Learned rules, less those that a new one with this condition contradicts; and the names of those."""
    cuts, names = [], []
    forms = list(read_forms(source_of(text), ignore))
    for heading, rule in pairwise(forms):
        bodies = [item for item in rule.items[2:] if isinstance(item, Group) and item.items and not item.keyword]
        if written(heading) == f"(phase {phase})" and [written(body.items[0]) for body in bodies] == [condition]:
            if not re.search("#block|#prefer", written(bodies[0])):  # those add up
                shared = [form.keyword for form in forms if form.start > rule.start][:1] == ["rule"]
                cuts.append((rule.start if shared else heading.start, rule.end, ""))
                names.append(written(rule.items[1]))
    return re.sub(r"\n{3,}", "\n\n", splice(source_of(text).text, cuts)) + "\n" if cuts else text, names


def _rule(lesson: Lesson, name: str, example: str, condition: str, context: bool) -> str:
    reason = f"{'Among such words' if context else 'Wherever it stands'}, {lesson.claim}."
    return f"(rule {name}\n  {quoted(reason)}\n  {example}\n  ({condition}\n    {' '.join(lesson.actions)}))"


def _new_name(claim: str, taken: set[str]) -> str:
    stem = "-".join(re.findall(r"[^\W_]+", re.sub(r"\b(icl|equ|iof)>", "", claim.lower())))
    names = (f"{stem}-{number}" if number > 1 else stem for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


class Learner(NativeCorrector):
    def edits(self, lessons: Lessons) -> list[Edit]:
        wanted, grammar = lessons.wanted, self.analyzer._traced
        briefer = NativeCorrector(self.analyzer, self.corrections, auxiliary=False)
        made = briefer.lessons if same_graph(briefer.run(wanted.text, None).graph, wanted) else self.lessons
        phases, names = {phase.name for phase in grammar.phases}, {rule.name for rule in grammar.compiled}
        expected = differences(lessons.before, wanted)[1] or differences(Graph(), wanted)[1]
        example = "\n    ".join([f"(example {quoted(wanted.text)}", *map(quoted, expected)]) + ")"
        path = lessons.folder / "knowledge_base" / self.analyzer.lang / RULES
        blocks, replaced, text = [], [], lessons.read(path)
        for lesson in (lesson for lesson in made if lesson.actions):
            phase = lesson.phase.name if lesson.phase.name.startswith(LEARNED) else LEARNED + lesson.phase.name
            if phase not in phases:
                phases.add(phase)
                place = f"(before {lesson.phase.name}) (direction top-down)"
                blocks.append(f"(stage {lesson.phase.stage}\n  (phase {phase} {place}))")
            names.add(name := _new_name(lesson.claim, names))
            tests = [*lesson.tests, *(() if lessons.everywhere else lesson.context())]
            condition = tests[0] if len(tests) == 1 else f"(and {' '.join(tests)})"
            text, gone = _without(text, phase, condition)
            replaced += gone
            blocks += [f"(phase {phase})", _rule(lesson, name, example, condition, tests != lesson.tests)]
        added = "\n\n".join(blocks)
        return [Edit(path, on_top(text or _HEADER, added), added, replaced)]
