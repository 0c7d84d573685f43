"""Text, lexer, search, recovery and the incremental document."""
