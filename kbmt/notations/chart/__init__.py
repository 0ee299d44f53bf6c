"""The chart parser that HERMETO and HUpars share."""
