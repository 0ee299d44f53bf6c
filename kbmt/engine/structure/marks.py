"""The features that the engine itself puts on nodes, for its own use."""

from __future__ import annotations

from typing import Final

STEERED: Final = "steered"  # by this the rule index knows to look for the next two, each followed by a rule's name
BLOCKS: Final = "blocks:"
PREFERS: Final = "prefers:"
SENTENCE_END: Final = "sentence-end"
VERBATIM: Final = "verbatim"  # a name that the markup or a query has set apart
MAY_BEGIN_TERM: Final = "may-begin-term"
