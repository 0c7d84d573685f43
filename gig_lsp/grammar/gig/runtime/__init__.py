"""Applying composition rules to the frontier."""
