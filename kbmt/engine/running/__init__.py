"""Running compiled rules over a sentence."""
