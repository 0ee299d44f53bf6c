"""A-rules: the changes to a string that inflect it, as in FLX(PLR:="y">"ies"; PAS:=0>"ed")."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from kbmt.base.characters import straighten

Affix = Callable[[str], str]

_STRING = r'"[^"]*"'
_PLACE = rf"\[\s*(?:-?\d{{1,4}}(?:\s*,?\s*=\s*{_STRING})?|{_STRING})\s*\]"
_GONE = rf"{_STRING}|\d{{1,4}}|{_PLACE}"
AFFIX = re.compile(
    rf"""(?P<end>{_GONE})?\s*(?P<after>>>?)\s*(?P<suffix>{_STRING})
       | (?P<prefix>{_STRING})\s*(?P<before><<?)\s*(?P<start>{_GONE})?
       | (?:(?P<old>{_STRING})|\[(?P<first>\d{{1,4}})-(?P<last>\d{{1,4}})\])\s*:\s*(?P<new>{_STRING})
       | (?P<doubled>{_PLACE})\s*\+""",
    re.X,
)
_CONDITION = re.compile(r'\s*([^\s:;"()]+(?:\s*&\s*[^\s:;"()]+)*)\s*:=')
_ACTION = re.compile(rf"\s*(?:{AFFIX.pattern}|(?P<whole>{_STRING}))\s*(?P<then>[,;]|$)", re.X)


@dataclass(frozen=True, slots=True)
class Inflection:
    needs: frozenset[str]
    forbids: frozenset[str]
    written: str


def _spans(place: str, word: str) -> list[tuple[int, int]]:
    """The stretches of a word that [2], [-1], ["b"] or [2="b"] refer to."""
    number, letters = re.match(r"\[\s*(-?\d+)", place), re.search('"(.*)"', place)
    if not number:
        return [found.span() for found in re.finditer(re.escape(letters[1]), word)] if letters else []
    start = int(number[1]) - 1 if int(number[1]) > 0 else len(word) + int(number[1])
    if not 0 <= start < len(word) or (letters and not word.startswith(letters[1], start)):
        return []
    return [(start, start + (len(letters[1]) if letters else 1))]


def _insert(word: str, place: str, added: str | None, side: int) -> str:
    for span in reversed(_spans(place, word)):
        word = word[: span[side]] + (word[span[0] : span[1]] if added is None else added) + word[span[side] :]
    return word


def _append(word: str, gone: str, added: str) -> str:
    if gone.startswith("["):
        return _insert(word, gone, added, 1)
    if gone.startswith('"'):
        return word.removesuffix(gone[1:-1]) + added if word.endswith(gone[1:-1]) else word
    return word[: max(0, len(word) - int(gone))] + added


def _prepend(word: str, gone: str, added: str) -> str:
    if gone.startswith("["):
        return _insert(word, gone, added, 0)
    if gone.startswith('"'):
        return added + word.removeprefix(gone[1:-1]) if word.startswith(gone[1:-1]) else word
    return added + word[int(gone) :]


def affix(found: re.Match[str]) -> Affix:
    """The change that a match of AFFIX spells."""
    if found["after"]:
        return lambda word: _append(
            word, found["end"] or "0", (" " if found["after"] == ">>" else "") + found["suffix"][1:-1]
        )
    if found["before"]:
        return lambda word: _prepend(
            word, found["start"] or "0", found["prefix"][1:-1] + (" " if found["before"] == "<<" else "")
        )
    if found["doubled"]:
        return lambda word: _insert(word, found["doubled"], None, 1)
    if found["first"]:
        return lambda word: word[: max(0, int(found["first"]) - 1)] + found["new"][1:-1] + word[int(found["last"]) :]
    if found["old"]:
        return lambda word: word.replace(found["old"][1:-1], found["new"][1:-1]) if found["old"] != '""' else word
    return lambda word: found["whole"][1:-1]


@lru_cache(maxsize=5000)
def _actions(written: str) -> tuple[tuple[Affix, ...], int]:
    """The actions at the start of a text, and where they end."""
    actions, at = [], 0
    while found := _ACTION.match(written, at):
        actions.append(affix(found))
        at = found.end()
        if found["then"] != ",":
            return tuple(actions), at
    raise ValueError(f'expected an action such as 0>"s" or "oo":"ee" at {written[at:].strip()[:30] or "the end"}')


@lru_cache(maxsize=5000)
def read_inflections(written: str) -> tuple[Inflection, ...]:
    """The rules between the brackets of FLX(…). Raises ValueError."""
    rules, rest = [], straighten(written)
    while rest.strip(" ;"):
        if not (condition := _CONDITION.match(rest)):
            raise ValueError(f"expected TAGS:=action at {rest.strip()[:30]}")
        tags = [tag.strip() for tag in condition[1].split("&")]
        rest = rest[condition.end() :]
        end = _actions(rest)[1]
        forbids = frozenset(tag[1:] for tag in tags if tag.startswith("^"))
        rules.append(Inflection(frozenset(tag for tag in tags if not tag.startswith("^")), forbids, rest[:end]))
        rest = rest[end:]
    return tuple(rules)


def inflect(word: str, rules: tuple[Inflection, ...], features: frozenset[str]) -> str:
    """Apply the rules whose tags hold, except where an earlier one has the same tags or another has more."""
    holding: dict[frozenset[str], Inflection] = {}
    for rule in rules:
        if rule.needs <= features and features.isdisjoint(rule.forbids):
            holding.setdefault(rule.needs, rule)
    for rule in holding.values():
        if not any(rule.needs < other for other in holding):
            for action in _actions(rule.written)[0]:
                word = action(word)
    return word
