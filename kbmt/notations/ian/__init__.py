"""The dictionaries, T-rules and D-rules of IAN and EUGENE."""
