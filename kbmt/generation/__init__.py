"""Graph → validation → localisation → transfer → tree → structure → paraphrase → syntax → morphology → text."""
