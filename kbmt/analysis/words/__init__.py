"""The word layer: every word of the text, with its head and what it became."""
