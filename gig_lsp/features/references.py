"""The members of the coreference chain at the cursor."""

from gig_lsp.features.cursor import Span, lexeme_touching, span
from gig_lsp.graph.node import Node
from gig_lsp.parsing.document import Document


def linked_ancestor(leaf: Node) -> Node | None:
    """The smallest node around a lexeme that is in a coreference chain."""
    return next((node for node in (leaf, *leaf.ancestors()) if node.links), None)


def references(document: Document, offset: int, include_own: bool = True) -> list[Span]:
    """In text order. A gap has an empty span."""
    # In any other grammar, no rule links nodes.
    leaf = lexeme_touching(document, offset) if document.grammar.whole_sentences else None
    node = None if leaf is None else linked_ancestor(leaf)
    if node is None:
        return []
    return sorted({span(document, member) for member in node.chain() if include_own or member is not node})
