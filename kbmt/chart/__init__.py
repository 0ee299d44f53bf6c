"""One chart parser, with the notations of HERMETO and HUpars on top of it."""
