"""The summary tree: exact, and built only where it is visited. Features read a document through it."""

from gig_lsp.tree.syntax import Leaf, SyntaxNode, Tree

__all__ = ["Leaf", "SyntaxNode", "Tree"]
