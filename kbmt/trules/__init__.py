"""The grammars of IAN and EUGENE: dictionaries, T-rules and D-rules."""
