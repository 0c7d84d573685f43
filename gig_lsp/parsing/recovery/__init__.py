"""Repairs for text that does not parse."""
