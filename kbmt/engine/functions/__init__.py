"""The rule functions, by topic. Importing this fills the registry."""

from kbmt.engine.functions import (
    cases,
    dependencies,
    features,
    letters,
    measures,
    nodes,
    numbers,
    places,
    readings,
    searches,
    senses,
    steering,
    wording,
)

__all__ = [
    "letters",
    "features",
    "readings",
    "searches",
    "places",
    "nodes",
    "numbers",
    "cases",
    "senses",
    "steering",
    "measures",
    "wording",
    "dependencies",
]
