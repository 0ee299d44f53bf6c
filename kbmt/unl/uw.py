"""The spelling of Universal Words."""

from __future__ import annotations

import re
from collections.abc import Iterable

_PERSONAL = frozenset("1 2 3 pl dual male female neuter wh".split())
_ESCAPES = str.maketrans({mark: "\\" + mark for mark in '\\"{}'})
_PLAIN = re.compile(r"\w+(?:[ '/.-]\w+)*")


def quote(text: str) -> str:
    """The UW of a name, or of any other text that is not a concept."""
    return '"' + text.translate(_ESCAPES) + '"'


def for_text(text: str) -> str:
    """The UW of a word that has no concept: bare where that can be read back, or else quoted."""
    return text if _PLAIN.fullmatch(text) else quote(text)


def headword(uw: str) -> str:
    """A UW without its restrictions or its quotation marks."""
    if uw.startswith('"'):
        return re.sub(r"\\(.)", r"\1", uw[1 : uw.rfind('"')])
    return uw.partition("(")[0].strip()


def identity(uw: str, attributes: Iterable[str]) -> str:
    """What tells one concept from another. UNL 2010 spells every pronoun 00, with its person as attributes."""
    return ".@".join([uw, *sorted(_PERSONAL.intersection(attributes))]) if uw == "00" else uw


def without_attributes(uw: str) -> tuple[str, list[str]]:
    """An entry's UW may carry attributes, as in book.@pl."""
    found = re.search(r"(\.@[\w-]+)+$", uw)
    return (uw[: found.start()], found[0].split(".@")[1:]) if found else (uw, [])


def is_complex(uw: str) -> bool:
    """Whether an entry's UW is a small graph, such as aoj(new,book)."""
    return bool(re.fullmatch(r"[a-z]{2,3}\((?![a-z]+\s*[<>])[^,]+,.+\)", uw))


def broader(uw: str) -> str:
    """The headword of the concept that the UW's first restriction puts above it, if any."""
    found = re.match(r'[^("]*\(\s*(?:icl|iof)\s*>\s*([^(),>]+)', uw)
    return found[1].strip() if found else ""


def problem(uw: str) -> str | None:
    """What is wrong with the spelling of a UW, if anything."""
    if uw.startswith('"'):
        return None if re.fullmatch(r'"(?:[^"\\]|\\.)*"(?:\(.*\))?', uw) else "its quotation marks do not pair up"
    head, bracket, rest = uw.partition("(")
    if not head.strip():
        return "it has no headword"
    if re.search(r'[),"{};]|\.@|^:', head):
        return "its headword holds a mark that needs quotation marks"
    if not bracket:
        return None
    depth = 1
    for index, char in enumerate(rest, 1):
        depth += (char == "(") - (char == ")")
        if not depth and index < len(rest):
            return "text follows its restrictions"
    if depth:
        return "a bracket is not closed"
    return (
        None if re.match(r"\s*[a-z]+\s*[<>]\s*[^\s)]", rest) else "a restriction reads relation>word, as in icl>animal"
    )
