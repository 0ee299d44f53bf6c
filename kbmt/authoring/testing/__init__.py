"""Running examples, and recording new results."""
