"""From a rule base to indexed Python functions, kept in the cache."""
