"""The chain of inference: its events, and the tracer that records them."""
