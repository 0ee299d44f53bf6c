"""From a rule base to Python source, one function a rule.

    ((#cat.0, det)                      def r0(s, n):
      ((#cat.1, noun)                       if n.bits & k0:
        (#feature.1, def)                       if n.next.bits & k1:
        (#remove.0)))                               changed = k2(s, n.next, ('def',))
                                                    changed |= k3(s, n)
                                                    return changed
                                            return False

Every identifier in the source is made up here. Text from a rule file gets there only through
`ascii()`, as a constant, so a rule file cannot run code of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache

from kbmt.base.characters import fold
from kbmt.base.source import Source
from kbmt.engine.compiling.guards import (
    Guards,
    guard,
    is_conjunction,
    is_written,
    keys_of,
    literals,
    rule_guard,
    tags_in,
)
from kbmt.engine.language.bodies import bound_by
from kbmt.engine.language.registry import FUNCTIONS, Function
from kbmt.engine.language.rules import (
    LINKS,
    Address,
    Body,
    Call,
    Choice,
    Condition,
    Logic,
    Named,
    Phase,
    Reference,
    Rule,
    RuleBase,
    Search,
    Value,
    branches_of,
    parts_of,
)
from kbmt.engine.language.sexpr import Group, position
from kbmt.engine.language.values import spelt
from kbmt.engine.structure.weighing import RATE

_NO_SOURCE = Group([], Source("", ""), 0, 0)
_SEARCHED = 100  # nodes that a search may try
_CHEAP = 200  # tests that are made without being counted


def _is_composite(condition: Condition) -> bool:
    return any(isinstance(part, Named) for part in parts_of(condition))


class _Compiler:
    def __init__(self, base: RuleBase, traced: bool) -> None:
        self.base = base
        self.traced = traced
        self.lines: list[str] = []
        self.constants: dict[str, str] = {}
        self.variables: dict[str, str] = {"": "n"}
        self.named = {name: f"c{number}" for number, name in enumerate(base.conditions)}
        self.helpers = 0
        self.current = Rule("", "", [], [], _NO_SOURCE)  # the one that is being compiled
        self.guard_of: Guards = cache(lambda name: guard(base.conditions[name], self.guard_of))
        self.cost_of: Callable[[str], int] = cache(lambda name: self.cost(base.conditions[name]))

    def cost(self, condition: Condition | None) -> int:
        """The most tests that a condition can make."""
        if isinstance(condition, Search):
            nodes = 1 if condition.call.function.name == "let" else _SEARCHED
            return nodes * (1 + self.cost(condition.match) + self.cost(condition.stop))
        if isinstance(condition, Named):
            return self.cost_of(condition.name)
        return sum(map(self.cost, condition.parts)) if isinstance(condition, Logic) else int(condition is not None)

    def counted(self, *conditions: Condition | None) -> str:
        """A statement that counts the work, if it can multiply, so that it is stopped in time."""
        return "s.count_test(); " if sum(map(self.cost, conditions)) >= _CHEAP else ""

    def constant(self, code: str) -> str:
        return self.constants.setdefault(code, f"k{len(self.constants)}")

    def bits(self, tags: Iterable[str]) -> str:
        return self.constant(f"assign({sorted(tags)!a})")

    def variable(self, name: str) -> str:
        return self.variables.setdefault(name, f"v{len(self.variables)}")

    def node(self, address: Address) -> str:
        code = self.variable(address.name)
        for step in address.steps:
            if isinstance(step, int):
                code += ".next" * step + ".prev" * -step
            else:
                code += LINKS.get(step) or f".depender({step!a})"
        return code

    def case(self, address: Address) -> str:
        last = address.steps[-1] if address.steps else 0
        if isinstance(last, int) or last in LINKS:
            return self.node(address) + ".up"
        return f"{self.node(Address(address.name, address.steps[:-1]))}.case({last!a})"

    def reference(self, reference: Reference, function: Function) -> str:
        """An expression that gives a tuple of values."""
        node, table = self.node(reference.address), reference.table
        if table is None:
            return f"{node}.values({reference.field!a})"
        rows = [(row.keys, tuple(spelt(atom, function) for atom in row.values)) for row in table.rows]
        default = next((values for keys, values in rows if not keys), ())
        if reference.field:
            keyed = {fold(key.text): values for keys, values in reversed(rows) for key in keys}
            return f"row_for({self.constant(ascii(keyed))}, {node}.values({reference.field!a}), {default!a})"
        tests = [
            (
                Call(
                    FUNCTIONS["feature", "test"],
                    Address(),
                    [Value(fold(k.text), k) for k in keys],
                    Address(),
                    _NO_SOURCE,
                ),
                v,
            )
            for keys, v in rows
            if keys
        ]
        self.helpers += 1
        self.lines += [f"def t{self.helpers}(n):", *(f" if {self.test(t)}: return {v!a}" for t, v in tests)]
        self.lines.append(f" return {default!a}")
        return f"t{self.helpers}({node})"

    def values(self, call: Call) -> str:
        as_set = call.function.values == "features"
        if is_written(call):
            return self.constant(f"frozenset({tags_in(call)!a})") if as_set else ascii(tuple(literals(call)))
        parts = []
        for value in call.values:
            prefix = (call.function.prefix or "") + (value.prefix if isinstance(value, Reference) else "")
            if isinstance(value, Value):
                parts.append(ascii(prefix + value.text))
            else:
                found = self.reference(value, call.function)
                parts.append(f"*[{prefix!a} + x for x in ({found})]" if prefix else f"*{found}")
        return f"{'frozenset' if as_set else ''}(({', '.join(parts)},))"

    def invocation(self, call: Call) -> tuple[str, str]:
        """The function to call, and its arguments."""
        function = call.function
        if isinstance(call.subject, Address):
            arguments = ["s", self.case(call.subject) if function.subject == "case" else self.node(call.subject)]
        else:
            arguments = ["s", "n", ascii(call.subject)]
        if function.values:
            arguments.append(self.values(call))
        if function.other:
            arguments.append(self.node(call.other))
        name = self.constant(f"FUNCTIONS[{function.name!a}, {function.role!a}].run")
        if function.values not in ("", "features") and not is_written(call):
            # Another node's field may turn out to hold too few values.
            name = self.constant(
                f"needing({name}, {max(function.count, 1)}, {len(arguments) - 1 - bool(function.other)})"
            )
        return name, ", ".join(arguments)

    def test(self, call: Call) -> str:
        tags = tags_in(call)
        if not (call.function.exact and is_written(call) and isinstance(call.subject, Address)):
            return "{}({})".format(*self.invocation(call))
        node, simple = self.node(call.subject), [tag for tag in tags if not is_conjunction(tag)]
        if simple == tags:
            return f"({node}.bits & {self.bits(tags)})"
        both = f"{node}.bits & {self.bits(keys_of(call))} and {node}.cohort.having({self.values(call)}).readings"
        return f"({node}.bits & {self.bits(simple)} or {both})" if simple else f"({both})"

    def search(self, search: Search, names: frozenset[str]) -> str:
        if search.choice:
            return self.choice(search, search.choice, names)
        found, inner = self.variable(search.name), names | {search.name}
        parameters = ", ".join(["s", "n", *sorted(map(self.variable, names))])
        lines = ["    for {} in {}({}):".format(found, *self.invocation(search.call))]
        lines += [f"        {count}"] if (count := self.counted(search.match, search.stop)) else []
        lines += [f"        if {self.condition(search.match, inner) if search.match else True}: return {found}"]
        lines += [f"        if {self.condition(search.stop, inner)}: break"] if search.stop else []
        self.helpers += 1
        self.lines += [f"def s{self.helpers}({parameters}):", *lines]
        return f"(({found} := s{self.helpers}({parameters})) is not None)"

    def scale(self, choice: Choice, candidate: str, parameters: str) -> str:
        """One function adds up all the evidence for a candidate."""
        lines = [" t = 0.0"]
        for number, one in enumerate(choice.evidence):
            test = self.condition(one.condition, choice.names) if one.condition else "True"
            measure = "{}({})".format(*self.invocation(one.measure)) if one.measure else "1"
            lines += [f" if {test}:", f"  x = {measure}", f"  t += {one.weight!r} * x"]
            lines.append(f"  if out is not None and x: out.append(({number}, x))")
        right = self.condition(choice.right, choice.names) if choice.right else ""
        self.helpers += 1
        name, places = f"w{self.helpers}", [position(one.source) for one in choice.evidence]
        facts = tuple((one.name, one.weight, at.path, at.line) for one, at in zip(choice.evidence, places, strict=True))
        self.lines += [f"def {name}s({parameters}, out):", *lines, " return t"]
        self.lines += [f"def {name}r({parameters}):", f" return {right}"] if right else [f"{name}r = None"]
        about = f"{self.current.name!a}, {choice.kind!a}, {candidate!a}"
        self.lines.append(f"{name} = Scale({about}, {facts!a}, {name}s, {name}r)")
        return name

    def choice(self, search: Search, choice: Choice, names: frozenset[str]) -> str:
        found, inner = self.variable(search.name), names | {search.name}
        parameters = ", ".join(["s", "n", *sorted(map(self.variable, names))])
        layer = None if choice.kind == RATE else self.current.layer
        lines = [
            f"    if not s.choices.is_open(n, {self.current.name.lower()!a}, {layer}): return None",
            "    all = []",
            "    for {} in {}({}):".format(found, *self.invocation(search.call)),
            "        s.count_test()",
        ]
        lines += [f"        if {self.condition(search.match, inner) if search.match else True}: all.append({found})"]
        lines += [f"        if {self.condition(search.stop, inner)}: break"] if search.stop else []
        lines += ["        if all: break"] if choice.kind == RATE else []
        scale = self.scale(choice, search.name, f"{parameters}, {found}")
        choose = "s.tracer.choose" if self.traced else "s.choices.make"
        self.helpers += 1
        self.lines += [
            f"def s{self.helpers}({parameters}):",
            *lines,
            f"    return {choose}({scale}, all, {parameters})",
        ]
        return f"(({found} := s{self.helpers}({parameters})) is not None)"

    def condition(self, condition: Condition, names: frozenset[str], level: int = 0) -> str:
        """An expression. From level 1 up, each conjunct reports to the tracer."""
        if isinstance(condition, Logic) and condition.operator == "and":
            parts = []
            for part in condition.parts:
                parts.append(self.condition(part, names, level))
                names |= bound_by(part)
            return f"({' and '.join(parts)})"
        if isinstance(condition, Call):
            code = self.test(condition)
        elif isinstance(condition, Search):
            code = self.search(condition, names)
        elif isinstance(condition, Named):
            code = f"{self.named[condition.name]}(s, {self.node(condition.address)})"
        else:
            parts = [self.condition(part, names) for part in condition.parts]
            code = f"(not {parts[0]})" if condition.operator == "not" else f"({' or '.join(parts)})"
        return f"s.tracer.test({_step(condition.source, level)!a}, {code})" if level else code

    def actions(self, actions: list[Call], level: int) -> list[str]:
        """Where a rule both gives features and removes nodes, the sentence is told what became of those."""
        removals = [n for n, call in enumerate(actions) if call.function.name in ("remove", "merge")]
        gifts = [n for n, call in enumerate(actions) if call.function.name == "feature"] if removals else []
        host = max((n for n in gifts if n < removals[0]), default=gifts[0]) if gifts else None
        lines = ["since = len(s.absorbed)"] if gifts else []
        for index, action in enumerate(actions):
            name, arguments = self.invocation(action)
            if index in gifts and isinstance(action.subject, Address):
                lines.append(f"n{index}, g{index} = {self.node(action.subject)}, {self.values(action)}")
                arguments = f"s, n{index}, g{index}"
            if self.current.layer and action.function.name == "attach" and isinstance(action.subject, Address):
                lines.append(f"s.choices.settled[{self.node(action.subject)}] = {self.current.layer}")
            step = _step(action.source, level)
            call = f"s.tracer.act({step!a}, {name}, {arguments})" if self.traced else f"{name}({arguments})"
            lines.append(f"changed {'|=' if index else '='} {call}")
        if gifts:
            lines.append(f"s.credit(since, n{host}, {' + '.join(f'g{n}' for n in gifts)})")
        return [*lines, "return changed"]

    def body(self, body: Body, names: frozenset[str], level: int, once: str) -> list[str]:
        lines = []
        if body.actions and self.traced:
            lines.append(f"TAKEN.add({(body.condition.source.source.path, body.condition.source.start)!a})")
        if body.actions and once:
            lines.append(f"s.tracer.remember(n, {once!a})" if self.traced else f"n.done += ({once!a},)")
        names_within = names | bound_by(body.condition)
        for branch in body.branches:
            lines += self.body(branch, names_within, level + 1, once)
        lines += self.actions(body.actions, level) if body.actions else []
        return [
            f"if {self.condition(body.condition, names, level if self.traced else 0)}:",
            *(f" {line}" for line in lines),
        ]

    def rule(self, rule: Rule) -> list[str]:
        self.current = rule
        once, source = rule.once or ("", _NO_SOURCE)
        lines = [line for body in rule.bodies for line in self.body(body, frozenset(), 2 if once else 1, once)]
        if not once:
            return lines
        fresh = f"{once!a} not in n.done"
        test = f"s.tracer.test({_step(source, 1)!a}, {fresh})" if self.traced else fresh
        return [f"if {test}:", *(f" {line}" for line in lines)]

    def module(self) -> str:
        for name, condition in self.base.conditions.items():
            code = self.condition(condition, frozenset())
            self.lines += [
                f"def {self.named[name]}(s, n):",
                f"    {self.counted(condition) if _is_composite(condition) else ''}return {code}",
            ]
        table: list[str] = []
        for index, phase in enumerate(self.base.phases):
            for rule in filter(lambda rule: rule.bodies, phase.rules):
                lines = [f" {line}" for line in self.rule(rule)]
                self.lines += [f"def r{len(table)}(s, n):", *lines, " return False"]
                at = position(rule.source)
                keys = rule_guard(rule.bodies, self.guard_of)
                facts = (rule.name, rule.reason, at.path, at.line, index, tuple(sorted(keys or ())))
                table.append(f"(r{len(table)}, *{facts!a})")
        numbers = {id(phase): number for number, phase in enumerate(self.base.phases)}
        phases = [
            (p.name, p.stage, p.direction, p.repeat, _does(p), tuple(numbers[id(other)] for other in p.again))
            for p in self.base.phases
        ]
        constants = [f"{name} = {code}" for code, name in self.constants.items()]
        return "\n".join([*constants, *self.lines, f"PHASES = {phases!a}", f"RULES = [{', '.join(table)}]"])


def _does(phase: Phase) -> tuple[str, ...]:
    """The functions that the actions of a phase call, and the features and fields that they name."""
    actions = [call for rule in phase.rules for body in branches_of(rule.bodies) for call in body.actions]
    found = {f"#{call.function.name}" for call in actions}
    found.update(call.subject for call in actions if isinstance(call.subject, str))
    found.update(text.partition("=")[0] for call in actions for text in literals(call))
    found.update(value.prefix[:-1] for call in actions for value in call.values if isinstance(value, Reference))
    return tuple(sorted(found))


def _step(source: Group, level: int) -> tuple[int, str, str, int]:
    """What the trace shows of a test or an action: level, function, value and line."""
    value = " ".join(source.source.text[source.items[0].end : source.end - 1].split()).lstrip(", ")
    return level, source.keyword, value, position(source).line


def compile_rules(base: RuleBase, traced: bool) -> str:
    """The source of a module with the lists PHASES and RULES. The base must be free of mistakes."""
    return _Compiler(base, traced).module()
