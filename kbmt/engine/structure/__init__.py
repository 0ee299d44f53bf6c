"""The sentence that rules work on: its nodes, their readings and their cases."""
