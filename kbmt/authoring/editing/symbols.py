"""The names in a rule file: what each means, where it is defined, and which can be written at a place.

The text may be half written, so this reads words and not forms.
"""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from kbmt.base import folders, projects
from kbmt.base.drafts import reading
from kbmt.base.errors import KbmtError, Position, ignore
from kbmt.base.files import read_source
from kbmt.base.source import Source
from kbmt.engine.language.phases import DIRECTIONS
from kbmt.engine.language.registry import FUNCTIONS
from kbmt.engine.language.sexpr import Group, read_forms
from kbmt.unl.inventory import load_inventory

_NAME = re.compile(r"[#$@]?[\w'-]*$")
_DEFINITION = re.compile(
    r"""(?:^\((rule|evidence|set|condition|table|level|feature|case)|(?:^[ \t]+|(?<=\w ))\((phase))[ \t]+(\w[\w'-]*)""",
    re.M,
)
_REASON = re.compile(r'\s*"((?:[^"\\]|\\.)*)"')
_FEATURE_CALL = re.compile(r"\(#(?:feature|cat|select|reject|only|likeliest|given|clear)\.[^\s,()]+([^()]*)")
_KEYWORDS = (
    *("rule", "evidence", "set", "table", "condition", "level", "feature", "case", "phase", "stage"),
    *(
        "example",
        "formerly",
        "once",
        "otherwise",
        "again",
        "choose",
        "rate",
        "right",
        "for",
        "weight",
        "times",
        "and",
        "or",
        "not",
        "until",
        "over",
    ),
)
_BY_ITS_REASON = (
    "rule",
    "evidence",
    "phase",
    "feature",
    "case",
)  # the help for the other kinds is the whole definition
_VALUE = re.compile(r'\((\w[\w-]*) "((?:[^"\\]|\\.)*)"\)')
_INFERENCE = ("rule", "set", "example", "when", "if", "then", "ends", "forgets", "distinct")
FEATURES = "features.rules"
_SHOWN = 600  # characters of a definition


@dataclass(frozen=True)
class Symbol:
    """`kind` is function, keyword, or the kind of a definition. `name` is as it is written in use."""

    kind: str
    name: str
    help: str = ""
    position: Position | None = None


def _sources(path: Path, text: str) -> list[Source]:
    """The files that are read together with this one, lowest layer first."""
    with reading({path: text}):
        layers, (folder, home) = projects.layers_around(path), projects.locate(path)
        if home == folders.REASONING:
            paths = [file for layer in layers for file in folders.reasoning_files(layer)]
        else:
            generation = bool(folder) and folders.GENERATION in path.parts[len((folder or path).parts) :]
            language = projects.languages_of(path)[0]
            paths = [file for layer in layers for file in folders.rule_files(layer, language, generation)]
            if generation:  # what analysis declares serves it too
                paths[:0] = [f for layer in layers for f in folders.rule_files(layer, language) if f.name == FEATURES]
        found = []
        for file in paths if path in paths else [*paths, path]:
            with suppress(KbmtError):
                found.append(read_source(file))
        return found


def _defined(source: Source) -> list[Symbol]:
    found = []
    for match in _DEFINITION.finditer(source.text):
        kind, end = match[1] or match[2], source.text.find("\n(", match.end())
        written = source.text[match.start() : end if end > 0 else None].strip()[:_SHOWN]
        reason = _REASON.match(source.text, match.end())
        help = " ".join(reason[1].split()) if reason and kind in _BY_ITS_REASON else "" if kind == "phase" else written
        name = f"${match[3]}" if kind == "set" else match[3].lower() if kind in ("feature", "case") else match[3]
        found.append(Symbol(kind, name, help, source.position(match.start(3))))
        for value in _VALUE.finditer(source.text, match.end(), end if end > 0 else len(source.text)):
            if kind == "feature":
                found.append(Symbol(kind, value[1], value[2], source.position(value.start(1))))
    return found


def _function_symbols() -> list[Symbol]:
    helps: dict[str, list[str]] = {}
    for function in FUNCTIONS.values():
        helps.setdefault("#" + function.name, []).append(f"{function.usage} {function.role}: {function.doc}")
    return [Symbol("function", name, "\n\n".join(lines)) for name, lines in helps.items()]


def _kinds(before: str) -> tuple[str, ...]:
    """What a name can be, by the text before it."""
    if re.search(r"\((?:phase|before|after|again)\s+$", before):
        return ("phase",)
    if re.search(r"\((?:rule|for)\s+$|\(#(?:block|prefer|doubt|doubt-between)\.[^()]*$", before):
        return ("rule",)
    if re.search(r"\(evidence\s+$", before):
        return ("evidence",)
    if re.search(r"\(#share\.\S+\s+$|\(level\s+$", before):
        return ("level",)
    if re.search(r"\(#(?:attach|link|copy|case|has|lacks|unfold|part)\.[^()]*$|\(case\s+$|[\w-]\.$", before):
        return ("case", "set")
    if re.search(r"\((?:condition\s+|table\s+)?$", before):
        return ("condition", "table", "function", "keyword", "feature")
    return ("set", "feature")


def symbol_at(path: Path, text: str, offset: int) -> Symbol | None:
    """For a rule that replaces a built-in one, that is the built-in one."""
    offset += len(re.split(r"[^\w'#$-]", text[offset : offset + 200])[0])
    start = max(0, offset - 200)
    word = _NAME.search(text[start:offset])
    if not (word and word[0]):
        return None
    before = text[start : start + word.start()]
    name = f"${word[0]}" if re.search(r"\(set\s+$", before) else word[0]
    symbols = (
        _function_symbols() if name[0] == "#" else [s for source in _sources(path, text) for s in _defined(source)]
    )
    found = [s for kind in _kinds(before)[::-1] for s in symbols if s.kind == kind and s.name in (name, name.lower())]
    return (found[0] if found[0].kind in ("rule", "evidence") else found[-1]) if found else None


def completions(path: Path, text: str, offset: int) -> tuple[int, list[Symbol]]:
    """Where the name that is being written starts, and the names that it could become."""
    line = text[max(0, offset - 200) : offset]
    word = _NAME.search(line)
    assert word  # it may be empty
    before, sources = line[: word.start()], _sources(path, text)
    if re.search(r"\(direction\s+$", before):
        return offset - len(word[0]), [Symbol("keyword", name) for name in DIRECTIONS]
    typed = Source(str(path), text).position(offset - len(word[0]))  # a name is no completion of itself
    symbols = [symbol for source in sources for symbol in _defined(source) if symbol.position != typed]
    inventory = load_inventory([folders.BUILT_IN])
    if projects.locate(path)[1] == folders.REASONING:
        symbols += [Symbol("keyword", name) for name in (*_INFERENCE, *inventory.relations)]
        symbols += [Symbol("feature", "@" + name) for name in inventory.attributes]
    else:
        used = {name for source in sources for call in _FEATURE_CALL.findall(source.text) for name in call.split()}
        features = {name for name in used if re.fullmatch(r"[a-z][\w-]+(=[\w-]+)?", name)}
        symbols += [*_function_symbols(), *(Symbol("keyword", name) for name in _KEYWORDS)]
        symbols[:0] = [Symbol("feature", name) for name in sorted(features.union(inventory.attributes))]
        symbols[:0] = [Symbol("case", name) for name in inventory.relations]
    kinds = [kind for kind in _kinds(before) if kind != "feature" or not before.endswith("(")]
    fitting = {symbol.name: symbol for symbol in symbols if symbol.kind in kinds and symbol.name.startswith(word[0])}
    return offset - len(word[0]), list(fitting.values())


def form_at(source: Source, line: int) -> tuple[Group, str] | None:
    """The rule, set or condition on or above a line, with the phase that it stands in."""
    found, phase = None, ""
    for form in read_forms(source, ignore):
        if form.keyword == "phase":
            phase = source.text[form.start : form.end]
        elif form.keyword in ("rule", "evidence", "set", "condition", "table") and (
            not found or source.position(form.start).line <= line
        ):
            found = form, phase if form.keyword == "rule" else ""
    return found
