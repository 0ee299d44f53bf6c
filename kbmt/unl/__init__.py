"""Meaning graphs, and the notations in which they are written."""
