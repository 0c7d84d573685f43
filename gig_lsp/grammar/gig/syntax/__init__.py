"""The text of a `.gig` file as a syntax tree."""
