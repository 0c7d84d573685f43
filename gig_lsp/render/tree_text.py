"""The summary tree as lines of text."""

from collections.abc import Iterator
from dataclasses import dataclass

from gig_lsp.graph.node import GAP, PHRASE
from gig_lsp.parsing.document import Document
from gig_lsp.render.naming import antecedent, chain_numbers, leaf_text, names, quote
from gig_lsp.render.view import View
from gig_lsp.text.visible import excerpt, visible
from gig_lsp.tree import SyntaxNode

LEVELS = 32
"""Indentation starts again after this many levels, or the text would grow with the depth squared."""


@dataclass(frozen=True)
class Row:
    text: str
    nodes: list[SyntaxNode]
    """A node, then its only child, and so on."""


def tree_lines(document: Document, root: SyntaxNode) -> Iterator[str]:
    return (row.text for row in tree_rows(document, View(root)))


def tree_rows(document: Document, view: View, most_names: int | None = None) -> Iterator[Row]:
    """With `most_names`, the middle of a longer chain of only children is left out."""
    chains = chain_numbers(view.preorder())
    # Each entry has the node, its depth, what precedes it on its line, and what precedes its children.
    pending = [(view.root, 0, "", "")]
    while pending:
        node, depth, lead, guides = pending.pop()
        nodes = view.row(node)
        parts: list[str] = []
        for each in nodes:
            said = list(map(visible, names(document.grammar, each.label))) if each.kind == PHRASE else []
            said = said or [leaf_text(document, each)]
            if each.links:
                said[-1] += f" #{chains[each]}{_referent(document, each)}"
            # The node above a bare literal is labelled by it.
            parts += filter(None, said) if each.kind == PHRASE or parts[-1:] != said else ()
        function = f"{visible(node.function)}: " if node.function else ""
        yield Row(lead + function + (chained(parts, most_names) or "·"), nodes)

        children = view.children(nodes[-1])
        if children and depth and depth % LEVELS == 0:
            guides = f"[{depth} deep] "
        for index in range(len(children) - 1, -1, -1):
            branch, below = ("└─ ", "   ") if index == len(children) - 1 else ("├─ ", "│  ")
            pending.append((children[index], depth + 1, guides + branch, guides + below))


def chained(parts: list[str], most: int | None) -> str:
    if most is not None and len(parts) > most:
        return f"{parts[0]} ›› {' › '.join(parts[1 - most :])}"
    return " › ".join(parts)


def _referent(document: Document, node: SyntaxNode) -> str:
    overt = antecedent(node) if node.kind == GAP else None
    return "" if overt is None else f" = {quote(excerpt(document.text, overt.start, overt.end, 24))}"
