"""A whole evaluation as data, which is also its JSON, and how it differs from an earlier one."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from kbmt.authoring.evaluating.graphs import graph_scores
from kbmt.authoring.evaluating.running import TREEBANK
from kbmt.authoring.evaluating.trees import tree_scores
from kbmt.authoring.evaluating.verdicts import Verdict
from kbmt.base.errors import KbmtError, Position
from kbmt.base.files import read_source
from kbmt.base.folders import shown
from kbmt.engine.compiling.rules import CompiledRule

Data = dict[str, Any]
VERSION = 1  # of the JSON


def summary(gold: Path, kind: str, verdicts: Iterable[Verdict], rules: list[CompiledRule]) -> Data:
    counts, fired, judged, wrong, kinds = (Counter[str]() for _ in range(5))
    sentences = []
    for verdict in verdicts:
        counts.update(verdict.counts)
        fired.update(verdict.fired)
        judged.update(verdict.judged)
        wrong.update(fault.rule for fault in verdict.faults if fault.rule)
        kinds.update(fault.kind for fault in verdict.faults)
        sentences.append({"text": verdict.text, "line": verdict.line, "errors": list(map(vars, verdict.faults))})
    scores = (tree_scores if kind == TREEBANK else graph_scores)(counts)
    scores |= {name.capitalize(): 100 * counts[name] / counts["sentences"] for name in ("complete", "right")}
    blame = [
        {
            "rule": r.name,
            "path": shown(r.path),
            "line": r.line,
            "fired": fired[r.name],
            "judged": judged[r.name],
            "wrong": wrong[r.name],
        }
        for r in sorted(rules, key=lambda rule: (-wrong[rule.name], -fired[rule.name], rule.name))
        if fired[r.name]
    ]
    return {
        "version": VERSION,
        "gold": str(gold),
        "kind": kind,
        "scores": {name: round(score, 2) for name, score in scores.items()},
        "errors": [
            {"kind": name, "count": count} for name, count in sorted(kinds.items(), key=lambda k: (-k[1], k[0]))
        ],
        "blame": blame,
        "sentences": sentences,
    }


def _faults(run: Data) -> dict[tuple[str, int], dict[str, Data]]:
    """The faults of each sentence, by their subjects. A sentence is known by its text, so the file may have grown."""
    seen: Counter[str] = Counter()
    found = {}
    for sentence in run["sentences"]:
        seen[text := sentence["text"]] += 1
        found[text, seen[text]] = {
            f["subject"]: f | {"text": text, "line": sentence["line"]} for f in sentence["errors"]
        }
    return found


def read_run(path: Path) -> Data:
    source = read_source(path)
    try:
        run: Data = json.loads(source.text)
        well_formed = all(
            isinstance(fault["kind"] + fault["detail"], str) for f in _faults(run).values() for fault in f.values()
        )
        well_formed &= all(isinstance(sentence["text"], str) for sentence in run["sentences"])
        if well_formed and run["kind"] and all(0 <= score <= 100 for score in run["scores"].values()):
            return run
    except json.JSONDecodeError as error:
        raise KbmtError(f"this is not JSON: {error.msg}; save a run with -o", source.position(error.pos)) from None
    except (KeyError, TypeError, AttributeError, RecursionError, ValueError):
        pass
    raise KbmtError("this is not a run that kbmt evaluate saved with -o", Position(str(path)))


def require_comparable(earlier: Data, path: Path, kind: str, texts: Iterable[str]) -> None:
    if earlier["kind"] != kind or {sentence["text"] for sentence in earlier["sentences"]}.isdisjoint(texts):
        raise KbmtError(
            f"this run is of another gold file: it has none of the sentences of this {kind}", Position(str(path))
        )


def difference(run: Data, earlier: Data) -> Data:
    """What is mended and what is broken, in the sentences that both runs have."""
    now, before = _faults(run), _faults(earlier)
    shared = [key for key in now if key in before]
    return {
        "sentences": len(shared),
        "scores": {
            name: round(score - earlier["scores"][name], 2)
            for name, score in run["scores"].items()
            if name in earlier["scores"]
        },
        "mended": [fault for key in shared for subject, fault in before[key].items() if subject not in now[key]],
        "broken": [fault for key in shared for subject, fault in now[key].items() if subject not in before[key]],
    }


def by_kind(faults: Iterable[Data]) -> list[tuple[str, list[Data]]]:
    """The commonest kind first."""
    groups = defaultdict(list)
    for fault in faults:
        groups[fault["kind"]].append(fault)
    return sorted(groups.items(), key=lambda group: (-len(group[1]), group[0]))


def faults_of(run: Data) -> list[Data]:
    return [fault | {"text": s["text"], "line": s["line"]} for s in run["sentences"] for fault in s["errors"]]
