"""The members of the coreference chain at the cursor."""

from gig_lsp.features.cursor import Span, enclosing, lexeme_touching, span
from gig_lsp.parsing.document import Document
from gig_lsp.tree import SyntaxNode


def linked_ancestor(leaf: SyntaxNode) -> SyntaxNode | None:
    """The smallest node around a lexeme that is in a coreference chain."""
    # In any other grammar, no rule links nodes.
    nodes = enclosing(leaf) if leaf.tree.grammar.whole_sentences else ()
    return next((node for node in nodes if node.links), None)


def references(document: Document, offset: int, include_own: bool = True) -> list[Span]:
    """In text order. A gap has an empty span."""
    leaf = lexeme_touching(document, offset)
    node = None if leaf is None else linked_ancestor(leaf)
    if node is None:
        return []
    return sorted({span(member) for member in node.chain() if include_own or member != node})
