"""T-rules and D-rules: reading them, and the one machine that runs them in both directions."""
