"""Fitting the weights of evidence to a treebank."""
