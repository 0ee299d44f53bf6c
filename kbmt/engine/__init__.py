"""The sentence list, the rule language, its compiler, and chaining."""
