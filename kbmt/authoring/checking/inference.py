"""Mistakes in inference rules."""

from __future__ import annotations

from pathlib import Path

from kbmt.base import folders, projects
from kbmt.base.errors import Report
from kbmt.lexicon.lexicon import WORDNET, Lexicon
from kbmt.lexicon.store import forgiving
from kbmt.reasoning.meanings import Meanings
from kbmt.reasoning.rules import read_rulebook
from kbmt.unl.inventory import load_inventory


def is_inference(path: Path) -> bool:
    return projects.locate(path)[1] == folders.REASONING


def check_inference(layers: list[Path], report: Report) -> None:
    meanings = Meanings(Lexicon(layers, WORDNET.parent.name, forgiving))
    read_rulebook(layers, meanings, load_inventory(layers), report, report)
