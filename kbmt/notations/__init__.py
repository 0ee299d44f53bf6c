"""The notations that a grammar can be written in. `protocol.py` says what each must answer, and how to add one."""
