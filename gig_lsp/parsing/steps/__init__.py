"""The graph as it is stored: steps, in a balanced tree of pieces."""
