"""Questions and searches over graphs."""
