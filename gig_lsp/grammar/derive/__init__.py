"""Prints the GIG of a context-free grammar. The server has no use for this: it derives rules on demand."""

from gig_lsp.grammar.derive.printing import derive
from gig_lsp.grammar.derive.spines import MOST_RULES

__all__ = ["MOST_RULES", "derive"]
