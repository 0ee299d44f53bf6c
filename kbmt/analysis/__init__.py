"""Text → morphology → syntax → concepts → graph."""
