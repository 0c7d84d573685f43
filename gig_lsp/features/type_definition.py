"""Where the grammar says what a lexeme is."""

from gig_lsp.features.cursor import lexeme_touching
from gig_lsp.graph.node import LEXEME
from gig_lsp.parsing.document import Document
from gig_lsp.text.place import Place


def type_definition(document: Document, offset: int) -> Place | None:
    """The rule that brought the lexeme in, or else its terminal."""
    leaf = lexeme_touching(document, offset)
    if leaf is None or leaf.kind != LEXEME:
        return None
    return (leaf.rule and leaf.rule.place) or document.grammar.terminals[leaf.terminal].place
