"""HERMETO grammars: the best parse of a sentence, as a graph."""
