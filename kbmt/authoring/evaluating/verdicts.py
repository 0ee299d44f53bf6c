"""What comparing one sentence with its gold gives."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Fault:
    """`subject` tells it from the other faults of its sentence, and stays the same from run to run."""

    kind: str
    subject: str
    detail: str
    rule: str | None = None  # to blame


@dataclass
class Verdict:
    text: str
    line: int
    counts: Counter[str] = field(default_factory=Counter)
    faults: list[Fault] = field(default_factory=list)
    fired: Counter[str] = field(default_factory=Counter)  # by rule
    judged: Counter[str] = field(default_factory=Counter)  # the decisions of each rule that the gold can judge

    def judge(self, rule: str | None, fault: Fault | None) -> None:
        if rule:
            self.judged[rule] += 1
        if fault:
            self.faults.append(Fault(fault.kind, fault.subject, fault.detail, rule))
