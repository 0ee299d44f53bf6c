"""Mistakes in inference rules and stored queries."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from kbmt.base import folders, projects
from kbmt.base.errors import KbmtError, Report, attempt
from kbmt.lexicon.lexicon import WORDNET, Lexicon
from kbmt.lexicon.store import forgiving
from kbmt.reasoning.meanings import Meanings
from kbmt.reasoning.rules import read_rulebook
from kbmt.reasoning.searching.matching import Search
from kbmt.reasoning.story import Reasoner
from kbmt.unl.inventory import load_inventory


def is_inference(path: Path) -> bool:
    return projects.locate(path)[1] == folders.REASONING


def check_inference(layers: list[Path], report: Report) -> None:
    meanings = Meanings(Lexicon(layers, WORDNET.parent.name, forgiving))
    queries = read_rulebook(layers, meanings, load_inventory(layers), report, report).queries
    with suppress(KbmtError):  # what keeps the grammars from loading is reported with them
        reasoner = Reasoner(layers[1:]) if queries else None
        for name in queries:
            attempt(report, Search, reasoner, name, None)
