"""The entries of IAN and EUGENE dictionaries, as the contents of nodes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from pathlib import Path

from kbmt.base.characters import fold
from kbmt.base.errors import KbmtError, Position, Report, attempt, ignore
from kbmt.base.regexes import Regex
from kbmt.lexicon.entry import Entry, Features
from kbmt.lexicon.lexicon import REMEMBERED
from kbmt.lexicon.lines import features_in, is_regex, read_entries
from kbmt.lexicon.store import compiled
from kbmt.notations.ian.engine.affixes import read_inflections
from kbmt.notations.ian.engine.content import HEADWORD, Content, attributed
from kbmt.notations.ian.engine.rules import Contents, Item
from kbmt.unl import uw as uws

_PART = re.compile(r"\[(/.+?/|[^\[\]]*)\]|(\s+)")


def _with_features(content: Content, features: Features) -> Content:
    for name, value in features:
        if value.startswith("(") and ":=" in value and not name.startswith("#"):
            content = content.but(inflections=(*content.inflections, (name, read_inflections(value[1:-1]))))
        content = content.plus((name, "" if value.startswith("(") else value))
    return content


def content_of(entry: Entry) -> Content:
    uw, attributes = uws.without_attributes(entry.uw)
    try:
        content = _with_features(Content(entry.headword, entry.headword, uw, entry=entry), entry.features)
        parts, own = list[Content](), dict(entry.features)
        for word, blank in _PART.findall(entry.parts):
            number = f"#{1 + sum(bool(part.headword) for part in parts):02}"
            features = features_in(own.get(number, "()")) if word else ()
            parts.append(_with_features(Content(word or blank, word), features))
    except ValueError as wrong:
        raise KbmtError(f"in the features of [{entry.headword}]: {wrong}", Position(entry.path, entry.line)) from None
    inflected = [(name, "") for part in parts for name, _ in part.inflections]
    return content.but(parts=tuple(parts)).plus(*inflected, *attributed(attributes))


def headword_regex(entry: Entry) -> Regex | None:
    parts = [word or blank for word, blank in _PART.findall(entry.parts)] or [entry.headword]
    if not any(map(is_regex, parts)):
        return None
    pattern = "".join(f"(?:{part[1:-1]})" if is_regex(part) else re.escape(part) for part in parts)
    return Regex(pattern if entry.parts else entry.headword[1:-1], Position(entry.path, entry.line))


def uw_regex(entry: Entry) -> Regex | None:
    return Regex(entry.uw[1:-1], Position(entry.path, entry.line)) if is_regex(entry.uw) else None


class Dictionary:
    """A line that cannot be read goes to `report`, and the others are used."""

    def __init__(self, paths: list[Path], report: Report) -> None:
        self._report, self._order = report, {str(path): number for number, path in enumerate(paths)}
        try:
            self.store = compiled(paths)
        except KbmtError:
            sum(1 for path in paths for _ in read_entries(path, report))
            self.store = compiled(paths, ignore)
        self.written = lru_cache(maxsize=REMEMBERED)(self._written)
        self.meaning = lru_cache(maxsize=REMEMBERED)(self._meaning)
        self.begins = lru_cache(maxsize=4 * REMEMBERED)(self.store.begins)
        self.patterns: list[tuple[Regex, Content]] = []  # the entries whose headwords are regular expressions
        self._uw_patterns: list[tuple[Regex, Content]] = []
        for content in self._contents(self.store.patterned()):
            attempt(report, self._add_patterns, content)

    def _add_patterns(self, content: Content) -> None:
        assert content.entry
        if regex := headword_regex(content.entry):
            self.patterns.append((regex, content))
        elif regex := uw_regex(content.entry):
            self._uw_patterns.append((regex, content))

    def _contents(self, keys: Iterable[str]) -> list[Content]:
        """In the order of the files."""
        found: list[Content] = []
        for entry in (entry for key in dict.fromkeys(keys) for entry in self.store.entries(key) if entry.headword):
            attempt(self._report, lambda entry: found.append(content_of(entry)), entry)
        return sorted(found, key=self.place)

    def place(self, content: Content) -> tuple[int, int]:
        return (self._order.get(content.entry.path, 0), content.entry.line) if content.entry else (0, 0)

    def rank(self, content: Content) -> tuple[int, tuple[int, int]]:
        """For analysis: the most frequent first."""
        return -((content.entry and content.entry.frequency) or 0), self.place(content)

    @cached_property
    def everything(self) -> list[Content]:
        return self._contents(key for key in self.store.keys("") if not key.startswith("\t"))

    def _written(self, key: str) -> list[Content]:
        found = self._contents([key])
        return sorted((c for c in found if c.entry and not is_regex(c.entry.headword)), key=self.rank)

    def _meaning(self, uw: str) -> list[Content]:
        """The words for a UW, whatever attributes they stand for as well."""
        head = fold(uws.headword(uw))
        found = [c for c in self._contents([head, *self.store.words_for(head)]) if c.uw == uw]
        found += [content.but(uw=uw) for regex, content in self._uw_patterns if regex.matches(uw)]
        found = [content for content in found if not is_regex(content.headword)]
        return sorted(found, key=lambda c: (-((c.entry and c.entry.priority) or 0), self.place(c)))

    def spans(self, text: str, start: int, stop: int) -> Iterator[tuple[int, list[Content]]]:
        """Where the entries end that begin at `start`, with those entries, the most frequent first."""
        found: dict[int, list[Content]] = {}
        for end in range(start + 1, stop + 1):
            if not self.begins(key := fold(text[start:end])):
                break
            if entries := self.written(key):
                found[end] = entries
        for regex, content in self.patterns:
            for end in regex.ends(text, start, stop):
                found[end] = sorted([*found.get(end, ()), content.but(headword=text[start:end])], key=self.rank)
        return iter(found.items())

    def retrieve(self, item: Item, others: Contents) -> Content | None:
        """The first entry that answers a query such as ?[[]],?ART,?GEN=%noun."""
        assert item.query
        mark, text = item.sought
        if text in others:
            text = others[text].headword if mark == HEADWORD else others[text].uw
        found = self.written(fold(text)) if mark == HEADWORD else self.meaning(text) if text else self.everything
        return next((content for content in found if item.query.holds(content, others)), None)
