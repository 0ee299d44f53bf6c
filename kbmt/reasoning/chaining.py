"""Playing a text forward. After each statement the rules run until nothing new follows.

A later statement replaces an earlier one that it contradicts, and what rested on that one goes with it.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import replace

from kbmt.reasoning.discourse import Told
from kbmt.reasoning.logic import Logic
from kbmt.reasoning.memory import Fact, Memory, Solution, Support
from kbmt.reasoning.relevance import Relevance
from kbmt.reasoning.rete import Network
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
from kbmt.source import KbmtError

MAX_DERIVED = 5_000  # firings, beyond FIRINGS for each fact that is told
FIRINGS = 10
GENERATIONS = 3  # of things that one rule may invent, each for the one before


def _named(rules: list[Rule]) -> str:
    names = (f'"{rule.name}"' if rule.sentence is not None else rule.name for rule in rules)
    places = (f" ({rule.position.path}:{rule.position.line})" if rule.position else "" for rule in rules)
    return ", ".join(dict.fromkeys(map("".join, zip(names, places, strict=True))))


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
        self._networks: list[Network] = []
        self._slots: dict[tuple[object, ...], list[tuple[Network, int]]] = {}
        self._entries: dict[Fact, list[tuple[Network, int]]] = defaultdict(list)
        self._astir: dict[Network, None] = {}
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
        if rule in self._relevance.slots:
            self._networks.append(network := Network(rule))
            self._slots.clear()
            for fact in list(self.memory.facts.values()):
                self._offer(fact, [(network, number) for number in range(rule.trigger, len(rule.premises))])

    def _slots_for(self, statement: Statement) -> list[tuple[Network, int]]:
        """The premises that its concept can match."""
        key = statement.concept, statement.negated, statement.marks
        if key not in self._slots:
            bare = replace(statement, roles=(), tenses=ALWAYS)
            self._slots[key] = [
                (network, number)
                for network in self._networks
                for number, premise in enumerate(network.rule.premises)
                if any(True for _ in matches(replace(premise, roles=()), bare, {}))
            ]
        return self._slots[key]

    def _offer(self, fact: Fact, slots: Sequence[tuple[Network, int]]) -> list[tuple[Network, int]]:
        entries = [
            (network, network.add(number, fact, binding))
            for network, number in slots
            for binding in matches(network.rule.premises[number], fact.statement, {})
            if self._relevance.admits(self._relevance.slots[network.rule][number], fact)
        ]
        self._astir.update((network, None) for network, _ in entries if not network.rule.trigger)
        self._entries[fact] += entries
        return entries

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
            self._offer(fact, [slot for slot in self._slots_for(statement) if slot[1] or not slot[0].rule.trigger])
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
            for network, entry in self._entries.pop(one, ()):
                network.remove(entry)
        if was_firm and not fact.live and PAST <= fact.statement.tenses - tenses and not fact.statement.negated:
            self._echoes.append(Fact(replace(fact.statement, tenses=PAST), fact.proof, fact.step))  # it did hold

    def _settle(self) -> None:
        while self._astir or self._events:
            if self._astir:
                network = next(iter(self._astir))
                del self._astir[network]
                for solution in network.run():
                    if all(fact.live for fact in solution[1]):
                        self._conclude(network.rule, solution)
            elif (event := self._events.popleft()).live:
                self._react(event)

    def _react(self, event: Fact) -> None:
        """Every rule sees the state before the event. Then facts end, and then the new ones begin."""
        firings: list[tuple[Rule, Solution]] = []
        slots = [
            (n, number) for n, number in self._slots_for(event.statement) if n.rule.trigger and not number and n.ready
        ]
        for network, entry in self._offer(event, slots):
            firings += [(network.rule, solution) for solution in network.run()]
            network.remove(entry)
            self._entries[event].remove((network, entry))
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
