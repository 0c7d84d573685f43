"""The other readings of an ambiguous text. The parser keeps only the first, so they are searched for here."""

from gig_lsp.features.readings.listing import Readings, readings_near, readings_of_text, sentences_read

__all__ = ["Readings", "readings_near", "readings_of_text", "sentences_read"]
