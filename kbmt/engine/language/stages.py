"""The stages that a language's phases stand under."""

from __future__ import annotations

STAGES = ("morphology", "syntax", "concepts")
WORDS = "words"  # the stage that makes the word layer, and runs only when that is asked for
ANALYSIS_STAGES = (*STAGES, WORDS)
GENERATION_STAGES = ("structure", "paraphrase", "syntax", "morphology")
