"""The reasons for a result, what the dictionaries say, and the reference of the rule language."""
