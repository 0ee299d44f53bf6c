"""Files as people save them, positions in them, and the one error type."""

from __future__ import annotations

import codecs
import io
import os
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

MAX_LINE = 10_000_000  # characters
_SHOWN = 100  # characters of a line that an error quotes


@dataclass(frozen=True, slots=True)
class Position:
    """A place in a file. Lines and columns count from 1; 0 means "not known"."""

    path: str
    line: int = 0
    column: int = 0
    text: str = ""

    def __str__(self) -> str:
        return ":".join([self.path, *(str(n) for n in (self.line, self.column) if n)])


class KbmtError(Exception):
    """A mistake in the input, with its cause and, where there is one, its place."""

    def __init__(self, message: str, position: Position | None = None) -> None:
        super().__init__(message, position)
        self.message = message
        self.position = position

    def __str__(self) -> str:
        at = self.position
        if at is None:
            return self.message
        if not (at.text and at.column):
            return f"{at}: {self.message}"
        start = max(0, at.column - _SHOWN * 3 // 4)
        quoted = CONTROL.sub("?", at.text[start : start + _SHOWN].replace("\t", " "))
        return f"{at}: {self.message}\n  {quoted}\n  {' ' * (at.column - 1 - start)}^"


Report = Callable[[KbmtError], None]  # takes a mistake, so that the work can go on


def fail(error: KbmtError) -> None:
    """The report that stops at the first mistake."""
    raise error


def ignore(error: KbmtError) -> None:
    """The report for mistakes that are reported elsewhere."""


@contextmanager
def extra(name: str, feature: str) -> Iterator[None]:
    """Around the import of what only an extra installs."""
    try:
        yield
    except ModuleNotFoundError as error:
        how = f'in a clone of kbmt, run: pip install ".[{name}]"'
        raise KbmtError(f"{feature} needs the package {error.name}; {how}") from None


def attempt(report: Report, work: Callable[..., object], *arguments: object) -> None:
    try:
        work(*arguments)
    except KbmtError as error:
        report(error)


@dataclass(frozen=True)
class Source:
    """The text of one file."""

    path: str
    text: str

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(end.end() for end in re.finditer("\n", self.text)), len(self.text) + 1]

    def position(self, offset: int) -> Position:
        number = min(bisect_right(self._starts, offset), len(self._starts) - 1)
        start = self._starts[number - 1]
        return Position(self.path, number, offset - start + 1, self.text[start : self._starts[number] - 1])


def did_you_mean(name: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """A hint to append to the message about an unknown name."""
    from difflib import SequenceMatcher, get_close_matches

    close = get_close_matches(name, sorted(known), cutoff=cutoff)
    # Of those that are equally near, the one that starts like the name is the likeliest.
    close.sort(
        key=lambda other: (-SequenceMatcher(None, other, name).ratio(), -len(os.path.commonprefix([name, other])))
    )
    return f"; did you mean {close[0]}?" if close else ""


CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]")
_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0e-\x1f\x7f]")
# Bytes that were not UTF-8, and what is left of Windows-1252 after it was taken for Latin-1.
_UNDECODED = re.compile("[\ud800-\udfff\x80-\x84\x86-\x9f]")
_BY_CHANCE = re.compile("[\u0200-\ud7ff]")
_INVISIBLE = re.compile("[\u00ad\u200b\u2060\ufeff]")
_ODD_SPACE = re.compile("[\u0085\u00a0\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]")
_QUOTES = str.maketrans("‘’‚´ʼ`“”„«»", "''''''" + '"' * 5)
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _windows_1252(match: re.Match[str]) -> str:
    code = ord(match[0]) - 0xDC00 * (match[0] > "\xff")
    return bytes([code]).decode("cp1252", "replace") if 0 <= code < 256 else "\ufffd"


def _by_chance(match: re.Match[str]) -> str:
    """In Windows-1252, an accented letter and a hard space, as in « café », also spell a character of UTF-8."""
    raw = match[0].encode()
    return raw.decode("cp1252", "replace") if raw[1] == 0xA0 else match[0]


def decoded(text: str) -> str:
    """Read stray bytes as Windows-1252, and change nothing else."""
    with suppress(UnicodeError):  # an argument in an ASCII locale arrives undecoded
        text = text.encode("utf-8", "surrogateescape").decode()
    if not _UNDECODED.search(text):
        return text
    return _UNDECODED.sub(_windows_1252, _BY_CHANCE.sub(_by_chance, text))


def clean(text: str) -> str:
    """Also compose accents, and make odd spaces plain."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", decoded(text))))


def straighten(text: str) -> str:
    """Make quotation marks and apostrophes straight. The length stays the same."""
    return text if text.isascii() else text.translate(_QUOTES)


def fold(text: str) -> str:
    """The form under which a word is looked up and compared."""
    return straighten(text).lower()


def _encoding(head: bytes, name: str) -> str:
    for bom, encoding in _BOMS:
        if head.startswith(bom):
            return encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    # A few stray control characters spoil only the lines that they stand in.
    if len(_CONTROL_BYTE.findall(head)) > max(32, len(head) / 50):
        raise KbmtError("this is binary data, not text", Position(name))
    return "utf-8"


def stream_lines(stream: io.BufferedReader, name: str, tidy: Callable[[str], str] = clean) -> Iterator[str]:
    """The clean lines of a stream, without their ends, read only as they are needed."""
    encoding = _encoding(stream.peek(4096)[:4096], name)
    reader = io.TextIOWrapper(stream, encoding, "surrogateescape" if encoding == "utf-8" else "replace")
    try:
        for number, line in enumerate(iter(lambda: reader.readline(MAX_LINE + 1), ""), 1):
            line = line.removesuffix("\n")
            if len(line) > MAX_LINE:
                raise KbmtError(f"the line is longer than {MAX_LINE:,} characters", Position(name, number))
            yield tidy(line)
    finally:
        if not stream.closed:
            reader.detach()


@contextmanager
def file_errors(path: Path | str, doing: str) -> Iterator[None]:
    """Report a failure of the operating system as a mistake about `path`."""
    try:
        yield
    except OSError as error:
        raise KbmtError(f"cannot {doing}: {error.strerror or error}", Position(str(path))) from None


_drafts: ContextVar[dict[str, str] | None] = ContextVar("drafts", default=None)
_fence: ContextVar[tuple[str, ...]] = ContextVar("fence", default=())


@contextmanager
def reading(drafts: Mapping[Path, str], within: Iterable[Path] = ()) -> Iterator[None]:
    """For a while, these unsaved texts stand for their files, and only files `within` some folders can be read."""
    texts = _drafts.set((_drafts.get() or {}) | {os.path.realpath(path): text for path, text in drafts.items()})
    fence = _fence.set(tuple(map(os.path.realpath, within)) or _fence.get())
    try:
        yield
    finally:
        _drafts.reset(texts)
        _fence.reset(fence)


def draft_of(path: Path | str) -> str | None:
    """The text that stands for a file, if any. A file that may not be read is an error."""
    if (drafts := _drafts.get()) is None:
        return None
    real, fence = os.path.realpath(path), _fence.get()
    if real not in drafts and fence and real != os.devnull and not any(map(Path(real).is_relative_to, fence)):
        raise KbmtError("this file is outside the project folder, so it is not read", Position(str(path)))
    return drafts.get(real)


def drafted(folder: Path) -> list[Path]:
    """The files below a folder that have drafts. They need not exist."""
    if not (drafts := _drafts.get()):
        return []
    real = os.path.realpath(folder)
    return [folder / path.relative_to(real) for path in map(Path, drafts) if path.is_relative_to(real)]


def read_lines(path: Path | str, tidy: Callable[[str], str] = clean) -> Iterator[str]:
    if (draft := draft_of(path)) is not None:
        yield from split_lines(draft)
        return
    with file_errors(path, "read the file"), open(path, "rb") as stream:
        yield from stream_lines(stream, str(path), tidy)


def read_source(path: Path | str) -> Source:
    return Source(str(path), "\n".join(read_lines(path)))


def split_lines(text: str) -> list[str]:
    """The lines of a string, as `read_lines` would give them from a file."""
    return [clean(line.removesuffix("\n")) for line in io.StringIO(text, newline=None)]


def source_of(text: str) -> Source:
    """A string, as `read_source` would give it from a file."""
    return Source("<text>", "\n".join(split_lines(text)))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` once it has been written whole."""
    path = Path(os.path.realpath(path))
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{path.name}.{os.urandom(6).hex()}.tmp")
    try:
        scratch.touch()
        yield scratch
        if path.is_file():
            scratch.chmod(path.stat().st_mode)
        os.replace(scratch, path)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: Path | str, text: str) -> None:
    """Write a user's file whole, or not at all."""
    with file_errors(path, "write the file"):
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
            Path(path).write_text(text, "utf-8")
            return
        with replacing(Path(path)) as scratch:
            scratch.write_text(text, "utf-8", newline="\n")


def splice(text: str, edits: Iterable[tuple[int, int, str]]) -> str:
    """The text with each stretch, from a start to an end, replaced."""
    pieces, at = [], 0
    for start, end, new in sorted(edits):
        pieces += [text[at:start], new]
        at = end
    return "".join([*pieces, text[at:]])
