"""Mistakes in native rules and dictionaries."""
