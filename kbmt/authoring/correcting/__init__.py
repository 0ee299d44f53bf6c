"""Learning from a user's corrections and post-edits."""
