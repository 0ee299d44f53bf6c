"""Finding what a text says by the graph of a query, as rows with slots."""
