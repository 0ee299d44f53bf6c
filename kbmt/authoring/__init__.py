"""The knowledge engineer's tools: start, check, test and explain."""
