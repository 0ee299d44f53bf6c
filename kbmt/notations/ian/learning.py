"""Writing corrections down as lines of an IAN grammar. What a D-rule cannot say goes in a T-rule or an entry."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from kbmt.notations.ian.correcting import TokenCorrector
from kbmt.notations.ian.files import DIRECTIONS, folder_files
from kbmt.notations.ian.pipelines import IanAnalyzer
from kbmt.notations.shared.correcting import Edit, Lessons, on_top, passage_text
from kbmt.notations.shared.files import paths_of
from kbmt.notations.shared.replay import Correction
from kbmt.unl.graph import Graph

EXAMPLES = "analysis.learned.unl"


def _arcs(graph: Graph) -> set[tuple[str, str, str]]:
    uws = {node.id: node.uw for node in graph.nodes if not node.is_scope and not node.uw.startswith('"')}
    return {(r.label, uws[r.source], uws[r.target]) for r in graph.relations if {r.source, r.target} <= uws.keys()}


class Learner(TokenCorrector):
    def __init__(self, analyzer: IanAnalyzer, corrections: Sequence[Correction], folder: Path) -> None:
        super().__init__(analyzer, corrections)
        self._folder = folder

    def _lines(self, lessons: Lessons) -> dict[str, list[str]]:
        wanted = lessons.wanted
        lines: dict[str, list[str]] = {"d_rules": [], "t_rules": [], "dictionary": []}
        why = f" learned from: {wanted.text}"
        for one in self.corrections:
            text = wanted.text[one.start : one.end]
            if one.kind == "reading":
                lines["d_rules"].append(self.disambiguation(one, lessons.everywhere) + why)
            elif one.kind == "split":
                lines["d_rules"].append(f'("{one.value}",^TEMP)=0;{why}')
            elif one.kind == "disregard":
                lines["t_rules"].append(f'("{text}"):=;{why}')
            elif one.kind in ("join", "temporary"):
                lines["dictionary"].append(f'[{text}]{{}}""(TEMP)<{self.analyzer.lang or "eng"},255,0>;{why}')
        if any(one.kind in ("block", "prefer") for one in self.corrections):
            lines["d_rules"] += [
                f"{r}([[{a}]];[[{b}]])=0;{why}" for r, a, b in sorted(_arcs(lessons.before) - _arcs(wanted))
            ]
        return {kind: added for kind, added in lines.items() if added}

    def edits(self, lessons: Lessons) -> list[Edit]:
        files, edits = folder_files(self._folder, DIRECTIONS[0]), []
        for kind, lines in self._lines(lessons).items():
            path = Path(next(iter(paths_of(getattr(files, kind))), self._folder / "analysis.drules"))
            edits.append(Edit(path, on_top(lessons.read(path), "\n".join(lines)), "\n".join(lines)))
        path, example = self._folder / EXAMPLES, passage_text(lessons.wanted)
        return [*edits, Edit(path, f"{lessons.read(path)}{example}\n", example)]
