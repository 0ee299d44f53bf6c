"""Text as people type and save it, made plain."""

from __future__ import annotations

import re
import unicodedata
from contextlib import suppress
from typing import Final

CONTROL: Final = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]")
# The other patterns are compiled only when some text is not ASCII.
# Bytes that were not UTF-8, and what is left of Windows-1252 after it was taken for Latin-1.
_UNDECODED: Final = r"[\ud800-\udfff\x80-\x84\x86-\x9f]"
_BY_CHANCE: Final = "[\u0200-\ud7ff]"
_INVISIBLE: Final = "[\u00ad\u200b\u2060\ufeff]"
_ODD_SPACE: Final = "[\u0085\u00a0\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]"
# Composing sorts a run of accents, in quadratic time, so a run that no script needs is taken in pieces.
_SIGNS: Final = r"([^\x00-\u02ff\w]{100})"
_QUOTES: Final = str.maketrans("‘’‚´ʼ`“”„«»\u2010\u2011", "''''''" + '"' * 5 + "--")


def _windows_1252(match: re.Match[str]) -> str:
    code = ord(match[0]) - (0xDC00 if match[0] > "\xff" else 0)
    return bytes([code]).decode("cp1252", "replace") if 0 <= code < 256 else "\ufffd"


def _by_chance(match: re.Match[str]) -> str:
    """In Windows-1252, an accented letter and a hard space, as in « café », also spell a character of UTF-8."""
    raw = match[0].encode()
    return raw.decode("cp1252", "replace") if raw[1] == 0xA0 else match[0]


def decoded(text: str) -> str:
    """Read stray bytes as Windows-1252, and change nothing else."""
    if text.isascii():
        return text
    with suppress(UnicodeError):  # an argument in an ASCII locale arrives undecoded
        text = text.encode("utf-8", "surrogateescape").decode()
    if not re.search(_UNDECODED, text):
        return text
    return re.sub(_UNDECODED, _windows_1252, re.sub(_BY_CHANCE, _by_chance, text))


def clean(text: str) -> str:
    """Also compose accents, and make odd spaces plain."""
    if text.isascii():
        return text
    plain = re.sub(_ODD_SPACE, " ", re.sub(_INVISIBLE, "", decoded(text)))
    return "".join([unicodedata.normalize("NFC", piece) for piece in re.split(_SIGNS, plain)])


def straighten(text: str) -> str:
    """Make quotation marks and apostrophes straight, and hyphens plain. The length stays the same."""
    return text if text.isascii() else text.translate(_QUOTES)


def fold(text: str) -> str:
    """The form under which a word is looked up and compared."""
    return straighten(text).lower()
