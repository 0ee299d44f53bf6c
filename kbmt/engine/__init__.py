"""The sentence list, the rule language, its compiler, and chaining."""

from kbmt.engine import functions as _functions  # noqa: F401  (fills the registry, which the reader needs)
