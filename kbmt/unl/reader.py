"""Reading UNL documents as they occur in the wild."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from kbmt.base.characters import CONTROL
from kbmt.base.errors import KbmtError, Position
from kbmt.base.source import Source
from kbmt.unl import interlingua
from kbmt.unl.formats.unl import escape
from kbmt.unl.graph import Graph
from kbmt.unl.statements import read_statements, unescape

MAX_SENTENCE = 2_000_000  # characters of UNL for one sentence

_TAG = re.compile(
    r"""(?:^|(?<=[\]}]))[ \t]*\[(?P<closes>/?)(?P<part>[DPS])(?:[:\s]\s*(?P<argument>[^\]\n]*))?\]
      | (?<!\\)\{(?P<block>[a-z]{2,3})(?:[:=\s]\s*(?P<language>[^{}\n]*))?\}""",
    re.I | re.M | re.X,
)
_CONCEPT_BEFORE = re.compile(r"""(?:(?:^|\s|\()\* ?|\]\s*[<>]\s*|\[)(?:[^\s,(){}\[\]]+|"[^"]*"(?::\d+)?) ?$""")
_PARAGRAPH = re.compile(r"\S.*(?:\n[^\S\n]*\S.*)*")
_BLANK = re.compile(r"(?:\s+|(?:;|//).*)*+")
_USERS_TEXT = re.compile(r'(?<!\\)\{org[^}]*\}(?:[^{\\]|\\.)*+|"(?:[^"\\\n]|\\.)*"|^;[^\n]*', re.M)
_WEB_PAGE = re.compile(r"<br\s*/?>", re.I)
_MARKUP = re.compile(
    r"<(head|script|style)\b.*?</\1>|<!DOCTYPE[^>]*>|</?(?:html|body|p|div|span|pre|font|b|i)\b[^<>]*>", re.I | re.S
)
_CURLY_NAME = re.compile(r'"(?:[^"\\\n]|\\.)*"|^;.*|[“”„]([^“”"\n]*)[“”]', re.M)
_SIGNS = re.compile(
    r"\.@entry|\{unl|^[ \t]*(?:\[W\][ \t]*$|[a-z]{3}(?::\w+)?\([^()\n]*(?:\([^()\n]*\)[^()\n]*)*,)"
    r"""|^[ \t]*\*(?:[^\sa-z*]+|"[^"\n]*")(?:\{[\w, -]*\})?(?:\(\s*[\[*]|\.[ \t]*$)""",
    re.M,
)


def is_unl(text: str) -> bool:
    """For input that may be either UNL or sentences."""
    return bool(_SIGNS.search(text))


@dataclass
class Passage:
    """One sentence of a document: its graph, or the mistake that kept it from being read whole."""

    graph: Graph
    position: Position
    error: KbmtError | None = None
    warnings: list[str] = field(default_factory=list)
    span: tuple[int, int] | None = None  # of its UNL in the text that `plain` gives
    text_end: int = 0  # where its {org} block ends there
    end: int = 0  # and where its last block does
    source: Source | None = None
    is_interlingua: bool = False
    translation_spans: dict[str, tuple[int, int]] = field(default_factory=dict)

    def translated(self, language: str, text: str) -> tuple[int, int, str]:
        """The edit to the document that gives this sentence a block in a language, or renews it."""
        content = f"\n{escape(text)}\n"
        if language in self.translation_spans:
            return *self.translation_spans[language], content
        return self.end, self.end, f"\n{{{language}}}{content}{{/{language}}}"

    def place_of(self, problem: str) -> Position:
        """Where the relation, attribute or scope that a problem names is first written, or else the sentence."""
        name = re.match(r"unknown relation (\w+)|unknown attribute (@[\w-]+)|scope (:\w+)", problem)
        if name and self.source and self.span:
            pattern = rf"\b{name[1]}(?=\s*[:(])" if name[1] else rf"{name[2] or name[3]}\b"
            if found := re.compile(pattern, re.I).search(self.source.text, *self.span):
                return self.source.position(found.start())
        return replace(self.position, text="")


def plain(source: Source) -> Source:
    """Undo what saving from a web page does."""
    text = source.text
    structure = _USERS_TEXT.sub("", text)
    if _WEB_PAGE.search(structure) or re.search(r"\([a-z]{2,3}&gt;", structure):
        text = _MARKUP.sub(lambda found: "\n" * found[0].count("\n"), text)
        text = html.unescape(re.sub(_WEB_PAGE.pattern + r"[ \t]*\n?", "\n", text, flags=re.I)).replace("\xa0", " ")
    return Source(source.path, text)


def infer_entries(graph: Graph) -> Iterator[str]:
    """Give each scope that lacks an entry the node that no arc points at, or else its busiest."""
    for scope in dict.fromkeys(node.scope for node in graph.nodes):
        nodes = [node for node in graph.nodes if node.scope == scope]
        if not any("entry" in node.attributes for node in nodes):
            targets = {arc.target for arc in graph.relations if arc.scope == scope}
            sources = [arc.source for arc in graph.relations]
            entry = max([node for node in nodes if node.id not in targets] or nodes, key=lambda n: sources.count(n.id))
            entry.attributes = ("entry", *entry.attributes)
            yield f"{f'scope :{scope}' if scope else 'the graph'} has no @entry; taking {entry.uw}"


class _Document:
    def __init__(self, source: Source) -> None:
        self.source = plain(source)
        # The same text with straight quotation marks round names; the original sentences keep theirs.
        straight = _CURLY_NAME.sub(lambda found: found[0] if found[1] is None else f'"{found[1]}"', self.source.text)
        self.statements = Source(source.path, straight)
        self.passages: list[Passage] = []
        self.current: Passage | None = None
        self.has_graph = False
        self.tags: list[str] = []  # of the document and its paragraphs, not yet given to a sentence

    def passage(self, offset: int) -> Passage:
        if self.current is None:
            self.current, self.has_graph = (
                Passage(Graph(tags=self.tags), self.source.position(offset), source=self.source),
                False,
            )
            self.passages.append(self.current)
            self.tags = []
        return self.current

    def graph(self, start: int, end: int, trees: bool = False) -> None:
        self.current = None if self.has_graph else self.current
        passage, self.has_graph = self.passage(start), True
        passage.span, passage.end = (start, end), start + len(self.source.text[start:end].rstrip())
        try:
            if end - start > MAX_SENTENCE:
                raise KbmtError(f"a sentence may have at most {MAX_SENTENCE:,} characters of UNL", passage.position)
            if control := CONTROL.search(self.source.text, start, end):
                raise KbmtError("the line holds a control character", self.source.position(control.start()))
            passage.is_interlingua = trees or interlingua.is_interlingua(self.source.text, start, end)
            (interlingua.read_trees if passage.is_interlingua else read_statements)(
                self.statements, start, end, passage.graph
            )
            passage.warnings += infer_entries(passage.graph)
        except KbmtError as error:
            passage.error = error
            passage.graph.incomplete = f"the UNL could not be read: {error.message}"

    def untagged(self, start: int, end: int, in_sentence: bool) -> None:
        """Relations outside any {unl} block. Outside [S] too, a blank line parts the sentences."""
        text = self.source.text
        for first, last in (
            [(start, end)] if in_sentence else [found.span() for found in _PARAGRAPH.finditer(text, start, end)]
        ):
            if not in_sentence and interlingua.is_interlingua(text, first, last):
                for stretch in interlingua.sentences(text, first, last):
                    self.graph(*stretch, trees=True)
            elif not _BLANK.fullmatch(text, first, last):
                self.graph(first, last)

    def block(self, tag: re.Match[str]) -> int:
        name, text = tag["block"].lower(), self.source.text
        close = re.compile(rf"(?<!\\)\{{/{name}\}}|(?P<early>^[ \t]*\[S[:\]]|(?<!\\)\{{{name}[:}}])", re.I | re.M)
        if name != "unl":  # a sentence may itself look like a tag
            close = re.compile(close.pattern.replace(r"^[ \t]*\[S[:\]]", r"(?<!\\)\{unl[:}]"), re.I)
        found = close.search(text, tag.end())
        end = found.start() if found else len(text)
        content = unescape(" ".join(line.strip() for line in text[tag.end() : end].strip().split("\n")))
        if name == "unl":
            self.graph(tag.end(), end)
        elif name == "org":
            self.current = None if self.current and self.current.text_end else self.current
            passage = self.passage(tag.start())
            passage.graph.text, passage.graph.language = content, (tag["language"] or "").strip()
            passage.text_end = found.end() if found else end
        else:
            self.passage(tag.start()).graph.translations[name] = content
            self.passage(tag.start()).translation_spans[name] = tag.end(), end
        if found and not found["early"]:
            self.passage(tag.start()).end = found.end()
            return found.end()
        self.passage(tag.start()).error = KbmtError(f"this {{{name}}} is not closed", self.source.position(tag.start()))
        return end

    def next_tag(self, at: int) -> re.Match[str] | None:
        """In the interlingua, BOY{def} is a concept with its feature, and no tag."""
        text = self.source.text
        while (tag := _TAG.search(text, at)) and tag["block"] and tag["block"].lower() not in ("org", "unl"):
            line = text[max(text.rfind("\n", 0, tag.start()) + 1, tag.start() - 200) : tag.start()]
            if not _CONCEPT_BEFORE.search(line):
                break
            at = tag.end()
        return tag

    def read(self) -> list[Passage]:
        at, in_sentence = 0, False
        while tag := self.next_tag(at):
            self.untagged(at, tag.start(), in_sentence)
            at = tag.end()
            if tag["block"]:
                if tag["block"].lower() == "org" and not in_sentence:
                    self.current = None
                at = self.block(tag)
                continue
            self.current, in_sentence = None, tag["part"].upper() == "S" and not tag["closes"]
            if in_sentence:
                self.passage(tag.start("closes") - 1).graph.label = (tag["argument"] or "").strip()
            elif tag["part"].upper() != "S" and not tag["closes"] and tag[0].strip().upper() != "[D]":
                self.tags.append(tag[0].strip())
        self.untagged(at, len(self.source.text), in_sentence)
        return self.passages


def read_document(source: Source) -> list[Passage]:
    """The sentences of a document. A mistake in one does not stop the reading of the others."""
    return _Document(source).read()
