"""The graph as JSON, as a text tree and as a picture."""
