"""The ways in which a WordNet sense or concept is named."""

from __future__ import annotations

import re

SENSE_NAME = re.compile(r"(.+)\.[nvar]\.\d\d")
NUMERIC_UW = re.compile(r"[1-4]\d{8}")
DIGITS = {"n": "1", "v": "2", "a": "3", "s": "3", "r": "4"}  # the first of a numeric UW, by WordNet's word class


def concept_key(concept: str) -> str:
    return "\tconcept " + concept
