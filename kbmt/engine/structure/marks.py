"""The features that the engine itself puts on nodes, for its own use."""

from __future__ import annotations

STEERED, BLOCKS, PREFERS = "steered", "blocks:", "prefers:"  # the features by which the rule index knows


SENTENCE_END = "sentence-end"
VERBATIM = "verbatim"  # a name that the markup or a query has set apart
MAY_BEGIN_TERM = "may-begin-term"
