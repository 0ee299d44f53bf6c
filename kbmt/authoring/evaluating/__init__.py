"""Scoring analysis against a treebank or a UNL corpus, and finding the rules to blame."""
