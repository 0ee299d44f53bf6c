"""Playing a text forward. After each statement the rules run until nothing new follows.

A later statement replaces an earlier one that it contradicts, and what rested on that one goes with it.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from kbmt.base.errors import KbmtError
from kbmt.reasoning.discourse import Told
from kbmt.reasoning.logic import Logic
from kbmt.reasoning.memory import Fact, Memory, Solution, Support
from kbmt.reasoning.relevance import Demand, Relevance
from kbmt.reasoning.rete import Entry, Matches, Network, entry_of
from kbmt.reasoning.rules import Rule
from kbmt.reasoning.statements import (
    ALWAYS,
    FUTURE,
    PAST,
    PRESENT,
    SUBJECT,
    Binding,
    Concept,
    Statement,
    Thing,
    matches,
)

MAX_DERIVED = 5_000  # firings, beyond FIRINGS for each fact that is told
FIRINGS = 10
GENERATIONS = 3  # of things that one rule may invent, each for the one before


def _named(rules: list[Rule]) -> str:
    names = (f'"{rule.name}"' if rule.sentence is not None else rule.name for rule in rules)
    places = (f" ({rule.position.path}:{rule.position.line})" if rule.position else "" for rule in rules)
    return ", ".join(dict.fromkeys(map("".join, zip(names, places, strict=True))))


@dataclass
class Inlet:
    """A premise, with its place in each rule that has it. The variants of a rule share most of theirs."""

    premise: Statement
    demands: dict[Demand, None]
    trigger: bool
    matches: Matches = field(default_factory=Matches)
    slots: list[tuple[Network, int]] = field(default_factory=list)  # those to wake; a trigger wakes its rule's others


class World:
    """What holds at the end of a timeline, so far as it bears on some goals."""

    def __init__(
        self, logic: Logic, rules: list[Rule], timeline: list[Told | Rule], goals: list[list[Statement]]
    ) -> None:
        told = [item.statement for item in timeline if isinstance(item, Told)]
        self.logic, self.memory = logic, Memory()
        self.endless: KbmtError | None = None  # set if rules were stopped
        self.spent: set[Fact] = set()  # denials of having what was never said to be had: a share of some stock
        self.fired: set[str] = set()
        self._relevance = Relevance(goals, [*rules, *(item for item in timeline if isinstance(item, Rule))], told)
        self._inlets: dict[tuple[object, ...], Inlet] = {}
        self._fitting: dict[tuple[object, ...], list[Inlet]] = {}
        self._entries: dict[Fact, list[tuple[Matches, Entry]]] = defaultdict(list)
        self._astir: deque[tuple[Network, int, Entry]] = deque()
        self._events: deque[Fact] = deque()
        self._echoes: list[Fact] = []
        self._recent: deque[Rule] = deque(maxlen=200)
        self._step, self._budget = 0, MAX_DERIVED + FIRINGS * len(self._relevance.told)
        for item in (*rules, *timeline):
            self._step += 1
            if isinstance(item, Rule):
                self._adopt(item)
            elif item.statement in self._relevance.told:
                self._add(item.statement, item.support)
            self._settle()
        for echo in (echo for echo in self._echoes if echo.statement not in self.memory.facts):
            self.memory.add(echo)

    def _adopt(self, rule: Rule) -> None:
        if rule not in self._relevance.slots:
            return
        inlets = []
        for number, (premise, demands) in enumerate(zip(rule.premises, self._relevance.slots[rule], strict=True)):
            trigger = rule.trigger and not number
            key = premise, trigger, rule.premises[:number].count(premise), *demands
            if key not in self._inlets:
                self._inlets[key] = Inlet(premise, demands, trigger)
                self._fitting.clear()
                for fact in self.memory.facts.values() if not trigger else ():
                    self._offer(fact, [self._inlets[key]])
            inlets.append(self._inlets[key])
        network = Network(rule, [inlet.matches for inlet in inlets])
        for number, inlet in enumerate(inlets[:1] if rule.trigger else inlets):
            inlet.slots.append((network, number))
            self._astir += ((network, number, entry) for entry in inlet.matches.all)

    def _inlets_for(self, statement: Statement, triggers: bool) -> list[Inlet]:
        """Those that its concept can match."""
        key = statement.concept, statement.negated, statement.marks, triggers
        if key not in self._fitting:
            bare = replace(statement, roles=(), tenses=ALWAYS, in_progress=True)
            self._fitting[key] = [
                inlet
                for inlet in self._inlets.values()
                if inlet.trigger == triggers and any(True for _ in matches(replace(inlet.premise, roles=()), bare, {}))
            ]
        return self._fitting[key]

    def _entries_of(self, fact: Fact, inlets: list[Inlet]) -> Iterator[tuple[Inlet, Entry]]:
        for inlet in inlets:
            bindings = list(matches(inlet.premise, fact.statement, {}))
            if bindings and self._relevance.admits(inlet.demands, fact):
                yield from ((inlet, entry_of(fact, binding)) for binding in bindings)

    def _offer(self, fact: Fact, inlets: list[Inlet]) -> None:
        for inlet, entry in self._entries_of(fact, inlets):
            inlet.matches.add(entry)
            self._entries[fact].append((inlet.matches, entry))
            self._astir += ((network, number, entry) for network, number in inlet.slots)

    def _add(self, statement: Statement, support: Support) -> Fact | None:
        contraries = self.memory.contraries(statement)
        if not all(_prevails(support, old) for old in contraries):
            return None
        for old in (old for old in contraries if old.live):
            self._drop(old, statement.tenses, forced=True)
        if not (support.firm or all(premise.live for premise in support.premises)):
            return None
        fact = self.memory.facts.get(statement)
        stated = support.firm or (support.rule is not None and support.rule.sentence is not None and not fact)
        if fact is None:
            chained = frozenset().union(*(premise.chained for premise in support.premises))
            chained |= {support.rule} if support.rule and support.rule.transitive else set()
            self.memory.add(fact := Fact(statement, support, 0, False, True, frozenset() if support.firm else chained))
            self._offer(fact, self._inlets_for(statement, triggers=False))
        if support.firm:
            fact.firm, fact.proof = True, support if fact.step < self._step else fact.proof
        else:
            fact.supports.append(support)
            for premise in support.premises:
                premise.dependents.append(fact)
        if stated and fact.step < self._step and not statement.unfinished and statement.tenses != FUTURE:
            self._events.append(fact)
        fact.step = self._step if stated or not fact.step else fact.step
        return fact

    def _drop(self, fact: Fact, tenses: frozenset[str], forced: bool) -> None:
        """Withdraws a fact and what rests on it. Unless `forced`, it stays if it still follows from others."""
        was_firm, fact.firm, doomed = fact.firm, False, {fact: None}
        queue = [fact]
        for one in queue:
            for dependent in (d for d in one.dependents if d.live and not d.firm and d not in doomed):
                doomed[dependent] = None
                queue.append(dependent)
        while queue:
            one = queue.pop()
            sound = (s for s in one.supports if all(p.live and p not in doomed for p in s.premises))
            if one in doomed and not (forced and one is fact) and (support := next(sound, None)):
                one.proof = support
                del doomed[one]
                queue += one.dependents
        for one in doomed:
            self.memory.remove(one)
            for shelf, entry in self._entries.pop(one, ()):
                shelf.remove(entry)
        if was_firm and not fact.live and PAST <= fact.statement.tenses - tenses and not fact.statement.negated:
            self._echoes.append(Fact(replace(fact.statement, tenses=PAST), fact.proof, fact.step))  # it did hold

    def _settle(self) -> None:
        while self._astir or self._events:
            if self._astir:
                network, number, entry = self._astir.popleft()
                for solution in network.join(number, entry) if entry.fact.live else ():
                    if all(fact.live for fact in solution[1]):
                        self._conclude(network.rule, solution)
            elif (event := self._events.popleft()).live:
                self._react(event)

    def _react(self, event: Fact) -> None:
        """Every rule sees the state before the event. Then facts end, and then the new ones begin."""
        firings = [
            (network.rule, solution)
            for inlet, entry in self._entries_of(event, self._inlets_for(event.statement, triggers=True))
            for network, number in inlet.slots
            for solution in network.join(number, entry)
        ]
        for denying in (False, True):
            for rule, (binding, premises) in firings:
                for pattern in rule.ends if denying else rule.forgets:
                    self._end(replace(pattern.under(binding), tenses=PRESENT), Support(rule, premises), denying)
        for rule, solution in firings:
            self._conclude(rule, solution)

    def _end(self, pattern: Statement, support: Support, denying: bool) -> None:
        found = [facts[0] for _, facts in self.memory.solve([pattern], {})]
        for fact in (fact for fact in found if fact.live and fact.firm and fact.step < self._step):
            self._drop(fact, PRESENT, forced=False)
            if denying and not fact.live:
                self._add(
                    replace(fact.statement.opposite, tenses=PRESENT),
                    replace(support, premises=(*support.premises, fact)),
                )
        if denying and not (found or pattern.variables) and (denial := self._add(pattern.opposite, support)):
            self.spent.add(denial)

    def _conclude(self, rule: Rule, solution: Solution) -> None:
        binding, premises = solution
        self._budget -= 1
        self._recent.append(rule)
        self.fired.add(rule.name)
        if self._budget < 0:
            raise KbmtError(f"these rules derive more facts than the limit allows: {_named(list(self._recent))}")
        tenses = self._tenses(rule, premises)
        conclusions = [replace(s, tenses=tenses) if s.tenses == ALWAYS else s for s in rule.conclusions]
        if tenses and (not rule.invented or self._invent(rule, conclusions, binding)):
            for conclusion in conclusions:
                self._add(conclusion.under(binding), Support(rule, premises))

    def _tenses(self, rule: Rule, premises: tuple[Fact, ...]) -> frozenset[str]:
        """A conclusion holds when its premises all do. What an event brings about holds from then on."""
        if rule.trigger:
            return premises[0].statement.tenses & PAST | PRESENT
        pairs = zip(rule.premises, premises, strict=True)
        states, events = [ALWAYS], list[frozenset[str]]()
        for statement in (fact.statement for pattern, fact in pairs if pattern.tenses == ALWAYS):
            happened = statement.tenses == PAST and self.logic.is_event(statement.concept)
            (events if happened else states).append(statement.tenses)
        tenses = frozenset.intersection(*states)
        return tenses & (PAST | PRESENT) if events else tenses

    def _invent(self, rule: Rule, conclusions: list[Statement], binding: Binding) -> bool:
        """Binds the rule's new things, unless there are such things already, or it has run away."""
        if any(self.memory.solve(conclusions, binding)):
            return False
        lineage = max((value.lineage for value in binding.values() if isinstance(value, Thing)), key=len, default=())
        if lineage.count(rule) >= GENERATIONS:
            cycle = list(lineage[lineage.index(rule) :])
            self.endless = KbmtError(f"these rules derive without end, and were stopped: {_named(cycle)}")
            return False
        for variable in rule.invented:
            kinds = [s.concept for s in conclusions if s.filler(SUBJECT) is variable and isinstance(s.concept, Concept)]
            label, count = kinds[0].word if kinds else variable.name, getattr(variable, "count", 1)
            sort = self.logic.sort_of(kinds[0]) if kinds else ""
            source = variable if rule.sentence is not None else kinds[0]
            binding[variable] = Thing(label, source, sort, count=count, lineage=(*lineage, rule))
        return True


def _narrower(one: Support, other: Support) -> bool:
    """Whether a rule speaks of a narrower kind than the other does: of penguins, and not of birds."""
    assert one.rule and other.rule
    mine, theirs = ([s.concept for s in r.premises if isinstance(s.concept, Concept)] for r in (one.rule, other.rule))
    if any(premise in one.premises for fact in other.premises for premise in fact.proof.premises):
        return True
    return all(any(broad.accepts(narrow) for narrow in mine) for broad in theirs)


def _prevails(new: Support, old: Fact) -> bool:
    """What is told beats what follows from a rule. Of two rules the narrower wins, or else the later."""
    if new.firm:
        return not new.supposed
    assert new.rule
    if old.firm or not old.proof.rule:
        changed = any(fact.proof.rule and fact.proof.firm and fact.step > old.step for fact in new.premises)
        return new.rule.sentence is None and (changed or old.proof.rule is not None)
    if _narrower(new, old.proof) != _narrower(old.proof, new):
        return _narrower(new, old.proof)
    return (new.rule.sentence or 0) > (old.proof.rule.sentence or 0)
