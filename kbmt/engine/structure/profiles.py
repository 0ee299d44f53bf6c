"""The sets of features that nodes pass through. Each is made once, and remembers what each change makes of it.

A node has two: its own, which its spelling, its case and the rules gave it, and that of its readings. They are kept apart
because they recur far more often than their combinations do.
"""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from kbmt.engine.structure.bits import BITS

REMEMBERED: Final = 32_000  # profiles, and as many changes


class Plan:
    """What the rule index with this serial number has made of a profile."""

    def __init__(self, index: i64, row: bytes) -> None:
        self.index: Final = index
        self.row: Final = row


_NO_PLAN: Final = Plan(-1, b"")


class Profile:
    """`hidden` are the bits of the readings that a rule's fields hide. `row` holds the bits as bytes, since one byte is tested
    without making a new integer."""

    def __init__(self, bits: int, hidden: int) -> None:
        self.bits: Final = bits
        self.hidden: Final = hidden
        self.row = bits.to_bytes(len(BITS) + 7 >> 3, "little")
        self.plan = _NO_PLAN
        self.changes: Final[dict[object, Profile]] = {}

    def widened(self) -> bytes:
        """Its row, with room for the bits that have been given out since."""
        self.row = self.row.ljust(len(BITS) + 7 >> 3, b"\0")
        return self.row

    def _note(self, change: object, result: Profile) -> Profile:
        _CHANGED.append(self)
        if len(_CHANGED) > REMEMBERED:
            forgotten = _CHANGED.copy()
            _CHANGED.clear()
            for profile in forgotten:
                profile.changes.clear()
        else:
            self.changes[change] = result
        return result

    def plus(self, gift: Profile) -> Profile:
        """The fields of the gift replace its own."""
        found = self.changes.get(gift)
        if found is None:
            kept = self.bits ^ (self.bits & gift.hidden) if gift.hidden else self.bits
            found = self._note(gift, profile_of(kept | gift.bits, self.hidden | gift.hidden))
        return found

    def turned(self, bit: int) -> Profile:
        """With the bit of this number set if it was not, and cleared if it was."""
        found = self.changes.get(bit)
        if found is None:
            found = self._note(bit, profile_of(self.bits ^ 1 << bit, self.hidden))
        return found

    def under(self, own: Profile) -> Profile:
        """What a node with that profile of its own shows of these readings."""
        covered = self.bits & own.hidden if own.hidden else 0
        return profile_of(self.bits ^ covered) if covered else self


_KNOWN: Final[dict[object, Profile]] = {}
_CHANGED: Final[list[Profile]] = []  # each as often as it has remembered a change


def profile_of(bits: int, hidden: int = 0) -> Profile:
    key: object = (bits, hidden) if hidden else bits
    found = _KNOWN.get(key)
    if found is None:
        if len(_KNOWN) >= REMEMBERED:
            _KNOWN.clear()
        found = _KNOWN[key] = Profile(bits, hidden)
    return found
