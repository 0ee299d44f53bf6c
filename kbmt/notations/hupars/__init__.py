"""HUpars grammars: every parse of a sentence."""
