"""Terminals' regular expressions: what they match, and how far they read."""
