"""Random texts of a grammar: choose terminals, spell them out, and keep the text only if it parses."""

from gig_lsp.workbench.generating.texts import GenerationError, random_texts

__all__ = ["GenerationError", "random_texts"]
