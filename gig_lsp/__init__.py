"""Grammar to editor support."""
