"""kbmt's own rules and dictionaries. `analysis` and `generation` run them."""
