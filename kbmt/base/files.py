"""Reading files in any encoding, and writing them whole or not at all."""

from __future__ import annotations

import codecs
import io
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from kbmt.base.characters import clean
from kbmt.base.drafts import draft_of
from kbmt.base.errors import KbmtError, Position, Report, attempt, file_errors
from kbmt.base.source import Source, split_lines

MAX_LINE = 10_000_000  # characters
_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0e-\x1f\x7f]")
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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


def read_lines(path: Path | str, tidy: Callable[[str], str] = clean) -> Iterator[str]:
    if (draft := draft_of(path)) is not None:
        yield from split_lines(draft)
        return
    with file_errors(path, "read the file"), open(path, "rb") as stream:
        yield from stream_lines(stream, str(path), tidy)


def read_source(path: Path | str) -> Source:
    return Source(str(path), "\n".join(read_lines(path)))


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


def is_text(path: Path, report: Report) -> bool:
    errors: list[KbmtError] = []
    attempt(errors.append, read_source, path)
    for error in errors:
        report(error)
    return not errors
