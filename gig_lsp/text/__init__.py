"""The text store, places in files, and the wording of messages."""
