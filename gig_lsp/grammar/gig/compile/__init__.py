"""From that syntax to checked composition rules."""
