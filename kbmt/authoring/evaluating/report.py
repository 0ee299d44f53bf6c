"""An evaluation as text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from kbmt.authoring.evaluating.results import Data, by_kind, faults_of

_TELLING = 25  # characters; a shorter sentence is seldom a good example


@dataclass(frozen=True)
class Shown:
    top: int  # kinds of error, and rules
    examples: int  # for each kind
    only: str | None = None  # a rule, or words of a kind

    def wants(self, fault: Data) -> bool:
        return self.only is None or self.only == fault.get("rule") or self.only.lower() in fault["kind"].lower()


def _kinds(title: str, faults: list[Data], gold: str, shown: Shown) -> Iterator[str]:
    faults = list(filter(shown.wants, faults))
    groups = by_kind(faults)
    yield from ("", f"{title}: {len(faults):,}" + (f", in {len(groups)} kinds" if len(groups) > 1 else ""))
    for kind, found in groups[: shown.top]:
        rules = Counter(fault["rule"] for fault in found if fault.get("rule")).most_common(2)
        yield f"{len(found):>7,}  {kind}" + (f" ({', '.join(f'{rule} {n:,}' for rule, n in rules)})" if rules else "")
        shortest = sorted(found, key=lambda fault: (len(fault["text"]) < _TELLING, len(fault["text"])))
        for fault in list({fault["text"]: fault for fault in shortest[: 10 * shown.examples]}.values())[
            : shown.examples
        ]:
            yield from (f"         {gold}:{fault['line']}: {fault['text']}", f"           {fault['detail']}")


def _blame(run: Data, shown: Shown) -> Iterator[str]:
    rows = [row for row in run["blame"] if row["wrong"] and shown.only in (None, row["rule"])][: shown.top]
    if rows:
        yield from ("", "Blame:", f"{'wrong':>7} {'judged':>7} {'fired':>7}  rule")
    for row in rows:
        yield f"{row['wrong']:>7,} {row['judged']:>7,} {row['fired']:>7,}  {row['rule']} ({row['path']}:{row['line']})"


def report(run: Data, shown: Shown) -> Iterator[str]:
    against, count = run.get("against"), len(run["sentences"])
    yield f"{run['gold']}: {count:,} sentence{'' if count == 1 else 's'}"
    for name, score in run["scores"].items():
        change = against["scores"].get(name) if against else None
        yield f"  {name:<11}{score:6.2f}" + ("" if change is None else f"  {change:+.2f}")
    if not shown.top:
        return
    if against:
        if against["sentences"] != count:
            yield f"The earlier run has {against['sentences']:,} of these sentences, and only those are compared below."
        yield from _kinds("Mended", against["mended"], run["gold"], shown)
        yield from _kinds("Broken", against["broken"], run["gold"], shown)
    else:
        yield from _kinds("Errors", faults_of(run), run["gold"], shown)
    yield from _blame(run, shown)
