"""Reading the inside of one {unl} block: relations, lone words, and the list form."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from kbmt.base.errors import KbmtError
from kbmt.base.source import Source
from kbmt.unl import uw as uws
from kbmt.unl.graph import Graph, Node, Relation

_GAP = re.compile(r"[\s,]*")
_COMMENT = re.compile(r"(?:;|//)[ \t]*(?:(incomplete|unknown): ?)?(.*)")
_BLOCK = re.compile(r"\[(/?)([WR])(?::\s*(\w+))?\]", re.I)
_RELATION = re.compile(r"([A-Za-z]{2,8})\s*(?::\s*(\w+))?\s*\(")
_LISTED = re.compile(
    r"(?P<a>:?\w{2})\s*(?P<label>[A-Za-z]{2,3})\s*(?::(?P<scope>\w{2}))?\s*(?P<b>:?\w{2})[ \t]*$", re.M
)
_LISTED_IN_BRACKETS = re.compile(
    r"(?P<label>[A-Za-z]{2,3})(?::(?P<scope>\w{2}))?\(\s*(?P<a>:?\w{2})\s*,\s*(?P<b>:?\w{2})\s*\)"
)
_MARK = re.compile(r'"(?:[^"\\\n]|\\.)*"|[(),;"\n]|\[/[Ww]\]')
_HEADWORD = re.compile(r'"(?:[^"\\]|\\.)*"|:\s*\w+|.*?(?=\(|\s*\.\s*@|\s*:\s*\w{1,4}(?:\s*\.\s*@|$)|$)', re.S)
_SUFFIX = re.compile(r"\s*(?:\.\s*@\s*([\w-]+)|:\s*(\w+))")


def unescape(text: str) -> str:
    return re.sub(r"\\([\\{}])", r"\1", text)


@dataclass
class _Mention:
    """A node as written in one place."""

    uw: str
    id: str
    attributes: list[str]
    scope: str | None


@dataclass
class _Block:
    source: Source
    end: int
    graph: Graph
    mentions: list[_Mention] = field(default_factory=list)
    arcs: list[tuple[str, _Mention, _Mention, str | None]] = field(default_factory=list)

    def error(self, message: str, offset: int) -> KbmtError:
        return KbmtError(message, self.source.position(offset))

    def mention(self, start: int, end: int, scope: str | None) -> _Mention:
        raw = self.source.text[start:end]
        start += len(raw) - len(raw.lstrip())
        text = re.sub(r"[ \t]*\n\s*", " ", raw.strip())
        head = _HEADWORD.match(text)
        assert head  # its last alternative matches anything
        word, at = head[0] if text.startswith('"') else " ".join(head[0].split()), head.end()
        word = word.replace(" ", "") if word.startswith(":") else word
        if text[at:].lstrip().startswith("("):
            close = text.rfind(")") + 1 or len(text)
            word, at = word + re.sub(r"\s*([(),<>])\s*", r"\1", text[at:close]), max(at, close)
        mention = _Mention(word, "", [], scope)
        while suffix := _SUFFIX.match(text, at):
            mention.attributes += [suffix[1]] if suffix[1] else []
            mention.id, at = suffix[2] or mention.id, suffix.end()
        if problem := (None if re.fullmatch(r":\w+", word) else uws.problem(word)):
            raise self.error(f"{word[:60] or 'this'} is not a UW: {problem}", start)
        if at < len(text):
            raise self.error(f"expected .@attribute or :id after the UW, not {text[at:].strip()[:20]}", start)
        self.mentions.append(mention)
        return mention

    def marks(self, start: int) -> Iterator[tuple[str, int, int]]:
        """Each bracket, comma and line end outside quotation marks, with its offset and the depth after it."""
        depth = 0
        for mark in _MARK.finditer(self.source.text, start, self.end):
            if mark[0] == '"':
                raise self.error("this quotation mark is not closed", mark.start())
            depth += (mark[0] == "(") - (mark[0] == ")")
            yield mark[0], mark.start(), depth

    def relation(self, opening: re.Match[str]) -> int | None:
        """Read a relation and return its end. None if the brackets are those of a lone UW."""
        commas = []
        for mark, at, depth in self.marks(opening.end() - 1):
            if mark in ",;" and depth == 1:
                commas.append(at)
            elif not depth:
                if not opening[2] and re.match(r"\s*[a-z]+\s*[<>]", self.source.text[opening.end() : at]):
                    return None
                if len(commas) != 1:
                    raise self.error(f"a relation has two ends, and this has {len(commas) + 1}", opening.start())
                scope = None if opening[2] in (None, "00") else opening[2]
                ends = self.mention(opening.end(), commas[0], scope), self.mention(commas[0] + 1, at, scope)
                self.arcs.append((opening[1].lower(), *ends, scope))
                return at + 1
        raise self.error("this bracket is not closed", opening.end() - 1)

    def word(self, start: int, scope: str | None) -> int:
        ends = (at for mark, at, depth in self.marks(start) if not depth and mark.upper() in ("\n", ";", "[/W]"))
        end = next(ends, self.end)
        self.mention(start, end, scope)
        return end

    def listed(self, start: int) -> int:
        """A line of the list form, such as `01agt02`, `03and:0102` or `agt(01,02)`."""
        text = self.source.text
        found = _LISTED.match(text, start, self.end) or _LISTED_IN_BRACKETS.match(text, start, self.end)
        if not found:
            raise self.error("expected a relation between two ids, such as 01agt02", start)
        scope = None if found["scope"] in (None, "00") else found["scope"]
        ends = []
        for name in (found["a"], found["b"]):
            known = [m for m in self.mentions if m.uw == name] if name.startswith(":") else []
            known = known or [
                m for m in self.mentions if name.lstrip(":") in (m.id, m.uw[1:] if m.uw.startswith(":") else "")
            ]
            if not known and not name.startswith(":"):
                raise self.error(f"no word in [W] has the id {name}", start)
            if not known:
                self.mentions.append(_Mention(name, "", [], scope))
            ends.append(known[0] if known else self.mentions[-1])
            ends[-1].scope = scope
        self.arcs.append((found["label"].lower(), ends[0], ends[1], scope))
        return found.end()

    def read(self, at: int, lone_words: bool) -> None:
        text, block, scope = self.source.text, "", None
        while (gap := _GAP.match(text, at, self.end)) and (at := gap.end()) < self.end:
            if comment := _COMMENT.match(text, at, self.end):
                at = comment.end()
                if comment[1] == "incomplete":
                    self.graph.incomplete = unescape(comment[2])
                elif comment[1]:
                    self.graph.unknown.append(unescape(comment[2]))
            elif tag := _BLOCK.match(text, at, self.end):
                at, (block, scope) = tag.end(), ("", None) if tag[1] else (tag[2].upper(), tag[3])
            elif not block and (opening := _RELATION.match(text, at, self.end)) and (end := self.relation(opening)):
                at = end
            elif block == "R":
                at = self.listed(at)
            elif block or lone_words or re.match(r"[^\n]*(\.\s*@|\(\s*[a-z]+\s*[<>])", text[at : self.end]):
                at = self.word(at, scope)
            else:
                raise self.error("expected a relation, such as agt(sleep.@entry, cat), or a word in [W]…[/W]", at)

    def build(self) -> None:
        """A UW with one id is one node, and has all the attributes that it is written with."""
        groups: dict[tuple[str, str], list[_Mention]] = {}
        for mention in self.mentions:
            key = "" if mention.uw.startswith(":") else mention.id or uws.identity(mention.uw, mention.attributes)
            groups.setdefault((mention.uw, key), []).append(mention)
        ids: dict[int, int] = {}
        sources = {id(arc[1]) for arc in self.arcs}
        for number, ((word, _), mentions) in enumerate(groups.items(), 1):
            attributes = tuple(dict.fromkeys(name for mention in mentions for name in mention.attributes))
            ids |= {id(mention): number for mention in mentions}
            self.graph.nodes.append(Node(number, word, attributes, scope=_home(mentions, sources)))
        self.graph.relations = [Relation(label, ids[id(a)], ids[id(b)], scope) for label, a, b, scope in self.arcs]


def _home(mentions: list[_Mention], sources: set[int]) -> str | None:
    """The scope of a node on which arcs of several scopes may meet."""
    entries = [m for m in mentions if "entry" in m.attributes]
    own = [m for m in entries or mentions if id(m) in sources]
    if own:
        return Counter(m.scope for m in own).most_common(1)[0][0]
    scopes = [m.scope for m in entries or mentions]
    return None if None in scopes else scopes[0]


def read_statements(source: Source, start: int, end: int, graph: Graph, lone_words: bool = False) -> None:
    """Fill the graph from this stretch of the source. With `lone_words`, a bare word needs no [W]."""
    block = _Block(source, end, graph)
    block.read(start, lone_words)
    block.build()
