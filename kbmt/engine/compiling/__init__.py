"""From a rule base to indexed steps, kept in the cache."""
