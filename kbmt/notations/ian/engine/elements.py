"""Reading what stands in a node: the tests of a left side, and the edits of a right side."""

from __future__ import annotations

import re
from dataclasses import replace

from kbmt.base.characters import straighten
from kbmt.base.errors import KbmtError, Position
from kbmt.base.regexes import Regex
from kbmt.notations.ian.engine.affixes import AFFIX, affix, read_inflections
from kbmt.notations.ian.engine.content import HEADWORD, STRING, UW, Content, key_of
from kbmt.notations.ian.engine.rules import Condition, Contents, Edit, Item, Test

NAME = r"""[^\s,;:(){}|\[\]"=%^&!?+/-][^\s,;:(){}|\[\]"=%^&!?]*"""
REGEX = r"/((?:\\.|[^/\\])+)/"
_INDEX = r"(?:%\w+)+"
_ENDS = r"(?=\s*(?:[,;)|}]|$))"
_TEXTS = (  # a regular expression or else plain text, in each kind of mark
    (UW, re.compile(rf"\[\[(?:/(.+?)/|(.*?))\]\]{_ENDS}")),
    (HEADWORD, re.compile(rf"\[(?:/((?:[^\]]|\](?![),;]))+?)/|(.*?))\]{_ENDS}")),
    (STRING, re.compile(rf'"(?:/((?:[^"]|"(?![),;]))+?)/|(.*?))"{_ENDS}')),
)
_FIELD = {STRING: "text", HEADWORD: "headword", UW: "uw"}
_COMMANDS = ("FINAL", "PREFERRED", "CLONE")


def _any(options: list[Condition]) -> Condition:
    def test(content: Content, others: Contents) -> bool:
        return any(option.holds(content, others) for option in options)

    def plain(content: Content, others: Contents) -> bool:
        keys = content.keys
        return any(option.needs <= keys and keys.isdisjoint(option.forbids) for option in options)

    wanted = frozenset[str]().union(*(option.wanted for option in options))
    if any(option.late for option in options):
        return Condition(late=(test,), wanted=wanted)
    return Condition(tests=(test if any(option.tests for option in options) else plain,), wanted=wanted)


def negated(condition: Condition) -> Condition:
    if len(condition.needs) == 1 and not (condition.forbids or condition.tests or condition.late):
        return Condition(forbids=condition.needs)
    tests: tuple[Test, ...] = (lambda content, others: not condition.holds(content, others),)
    return Condition(late=tests) if condition.late else Condition(tests=tests)


def _having(key: str) -> Condition:
    return Condition(frozenset([key]), wanted=frozenset([key]))


class ElementReader:
    """A place in one line of a grammar."""

    def __init__(self, line: str, path: str, number: int) -> None:
        self.line, self.text, self.at = line, straighten(line), 0
        self.position = Position(path, number, 1, line)
        self.given: set[str] = set()
        self.referred: dict[str, int] = {}  # the indexes whose nodes it takes values from, and where

    def place(self, at: int | None = None) -> Position:
        return replace(self.position, column=(self.at if at is None else at) + 1)

    def error(self, message: str, at: int | None = None) -> KbmtError:
        return KbmtError(message, self.place(at))

    def peek(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        while self.text[self.at : self.at + 1].isspace():
            self.at += 1
        return re.compile(pattern).match(self.text, self.at)

    def take(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        if found := self.peek(pattern):
            self.at = found.end()
        return found

    def expect(self, pattern: str, what: str) -> re.Match[str]:
        if not (found := self.take(pattern)):
            raise self.error(f"expected {what}" + (f", not {self.line[self.at]}" if self.line[self.at :] else ""))
        return found

    def regex(self, found: re.Match[str]) -> Regex:
        return Regex(found[1], self.place(found.start()))

    def _reference(self) -> str | None:
        if found := self.take(_INDEX):
            self.referred.setdefault(found[0], found.start())
        return found[0] if found else None

    def _marked_text(self) -> tuple[str, str | Regex] | None:
        for mark, pattern in _TEXTS:
            if found := self.take(pattern):
                return mark, self.regex(found) if found[1] else self.line[found.start(2) : found.end(2)]
        return None

    def identity(self, item: Item) -> bool:
        """Read an index or a command, if one is next."""
        if found := self.take(_INDEX):
            item.index = found[0]
            if part := self.take(r"#(\d\d?)"):
                item.part = int(part[1])
            while self.take("&"):
                item.merged += (self._reference() or self.expect(_INDEX, "an index such as %y")[0],)
            if item.part or item.merged:
                self.referred.setdefault(item.index, found.start())
        elif found := self.take(rf"\+?#({'|'.join(_COMMANDS)})\b"):
            item.commands |= {found[1]}
        return bool(found)

    def test(self, item: Item, depth: int = 0) -> Condition:
        if depth > 20:
            raise self.error("disjunctions and negations may nest at most 20 deep")
        if self.take(r"\^"):
            return negated(self.test(Item(), depth + 1))
        if self.take(r"\{"):
            options = [Condition()]
            while not self.take(r"\}"):
                if self.take(r"\|"):
                    options.append(Condition())
                elif not self.take(","):
                    options[-1] += self.test(Item(), depth + 1)
            return _any(options)
        if marked := self._marked_text():
            mark, text = marked
            item.string = text if mark == STRING else item.string
            if isinstance(text, str):
                return _having(key_of(mark, text))
            return Condition(tests=(lambda content, _: text.matches(getattr(content, _FIELD[mark])),))
        if found := self.take(REGEX):
            regex = self.regex(found)
            return Condition(tests=(lambda content, _: any(map(regex.matches, content.names)),))
        self.take(r"\+")
        name = self.expect(NAME, 'a feature, a "string", a [headword], a [[UW]] or an %index')[0]
        return self._value_test(name) if self.take("=") else _having(name)

    def _value_test(self, name: str) -> Condition:
        if self.take(r"\^"):
            return negated(self._value_test(name))
        if self.take(r"\{"):
            options = [self._value_test(name)]
            while self.expect(r"[|}]", "| or }")[0] == "|":
                options.append(self._value_test(name))
            return _any(options)
        if index := self._reference():

            def agrees(content: Content, others: Contents) -> bool:
                return index in others and not set(content.values(name)).isdisjoint(others[index].values(name))

            return Condition(late=(agrees,))
        if found := self.take(REGEX):
            regex = self.regex(found)
            return Condition(tests=(lambda content, _: any(map(regex.matches, content.values(name))),))
        return _having(f"{name}={self.expect(NAME, 'a value')[0]}")

    def query(self, item: Item) -> None:
        """After the ? of a look-up in the dictionary."""
        if found := self.take(rf"(\[\[?)({_INDEX})\]\]?"):
            self.referred.setdefault(found[2], found.start(2))
            item.sought, item.query = (found[1], found[2]), item.query or Condition()
            return
        condition = self.test(Item())
        for key in (key for key in condition.needs if key.startswith(HEADWORD) and not item.sought[1]):
            item.sought = (UW if key.startswith(UW) else HEADWORD, key[2:])
        item.query = (item.query or Condition()) + condition

    def edit(self, item: Item) -> Edit:
        if self.take("!"):
            rule = self.expect(NAME, "the name of an inflection rule, as in !FLX")[0]
            return lambda content, _: content.inflected(rule)
        if found := self.take(AFFIX):
            change = affix(found)
            return lambda content, _: content.but(text=change(content.text))
        removes = bool((sign := self.take("[+-]")) and sign[0] == "-")
        start = self.at
        if self.peek(r"[\^{/]") or ((marked := self._marked_text()) and isinstance(marked[1], Regex)):
            raise self.error("only the left side may have a negation, a disjunction or a regular expression", start)
        if marked:
            field, text = _FIELD[marked[0]], "" if removes else marked[1]
            item.string = text if marked[0] == STRING else item.string
            return lambda content, _: content.but(**{field: text})
        name = self.expect(NAME, 'a feature, a "string", a [headword], a [[UW]] or an %index')[0]
        if found := self.take(r'\(((?:"[^"]*"|[^()"])*)\)'):
            try:
                rules = (name, read_inflections(found[1]))
            except ValueError as wrong:
                raise self.error(str(wrong), found.start()) from None
            self.given.add(name)
            return lambda c, _: c.but(inflections=tuple(dict.fromkeys((*c.inflections, rules)))).plus((name, ""))
        return self._feature_edit(name, removes)

    def _feature_edit(self, name: str, removes: bool) -> Edit:
        index = self._reference() if (valued := self.take("=")) else None
        value = self.expect(NAME, "a value or an %index")[0] if valued and not index else ""
        self.given |= set() if removes else {name, value, f"{name}={value}"}

        def edit(content: Content, others: Contents) -> Content:
            values = others[index].values(name) if index else [value]
            if not removes:
                return content.plus(*[(name, one) for one in values])
            for one in values:
                content = content.minus(name, one)
            return content

        return edit
