"""Reading rule files into a rule base."""
