"""Hand-written GIGs: reading `.gig` files, and matching their rules against the frontier."""

from gig_lsp.grammar.gig.loader import read_gig

__all__ = ["read_gig"]
