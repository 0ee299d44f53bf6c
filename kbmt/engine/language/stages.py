"""The stages that a language's phases stand under."""

from __future__ import annotations

STAGES = ("morphology", "syntax", "concepts")
GENERATION_STAGES = ("structure", "paraphrase", "syntax", "morphology")
