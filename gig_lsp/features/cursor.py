"""Which lexeme and which phrase a cursor means."""

from gig_lsp.grammar.model import Grammar
from gig_lsp.graph.node import LEXEME, SKIPPED, Node
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.trees import tree_around

Span = tuple[int, int]

LOOK_BACK = 400
"""How much white space may lie between the cursor and the lexeme that was typed last."""


def lexeme_near(document: Document, offset: int) -> Node | None:
    """The lexeme under the cursor, or else the one that was typed last, with the tree around it."""
    text = document.text
    offset = min(offset, text.length)
    before = text.slice(offset - LOOK_BACK, offset)
    rest = text.slice(offset, offset + LOOK_BACK).partition("\n")[0]
    if not rest[:1].strip():
        if before.rpartition("\n")[2].strip() or not (rest.strip() or document.grammar.has_barriers):
            offset -= len(before) - len(before.rstrip()) + 1
        elif rest.strip():
            offset += len(rest) - len(rest.lstrip())
        else:
            return None
    leaf = tree_around(document, max(offset, 0))[1]
    if leaf is not None and leaf.start > 0 and is_layout(document, leaf):
        earlier = tree_around(document, leaf.start - 1)[1]
        if earlier is not None and not is_layout(document, earlier):
            return earlier
    return leaf


def lexeme_touching(document: Document, offset: int) -> Node | None:
    """The lexeme that the cursor is in, or just after."""
    leaf = lexeme_near(document, offset)
    return leaf if leaf is not None and leaf.start <= offset <= leaf.end else None


def is_layout(document: Document, node: Node) -> bool:
    """Whether a node is a lexeme that shows nothing, such as a line end or a change of indentation."""
    if node.kind != LEXEME:
        return False
    return not document.text.slice(node.start, min(node.end, node.start + 80)).strip()


def enclosing(grammar: Grammar, node: Node) -> list[Node]:
    """A node and its ancestors, as far as its sentence."""
    nodes = [node, *node.ancestors()]
    return nodes[:-1] if len(nodes) > 1 and grammar.has_barriers else nodes


def phrase_around(grammar: Grammar, leaf: Node) -> Node:
    """The smallest phrase that holds more than the lexeme, with the chain of only children above it."""
    nodes = enclosing(grammar, leaf)
    index = next((at for at, node in enumerate(nodes) if len(node.children) > 1), len(nodes) - 1)
    while index + 1 < len(nodes) and len(nodes[index + 1].children) == 1:
        index += 1
    return nodes[index]


def draw_in(document: Document, leaf: Node) -> None:
    """Move skipped text that hangs from the root of a view to beside the lexeme before it.

    A word is skipped text until it is whole, and its sentence should not vanish from sight meanwhile.
    """
    root = leaf.parent
    if leaf.kind != SKIPPED or root is None or root.parent is not None:
        return
    earlier = [node for node in root.preorder() if node.kind == LEXEME and node.start < leaf.start]
    if not earlier or "\n" in document.text.slice(max(earlier[-1].start, leaf.start - LOOK_BACK), leaf.start):
        return
    spine = [earlier[-1], *earlier[-1].ancestors()][:-1]
    at = next((at for at, node in enumerate(spine) if len(node.children) > 1), len(spine) - 1)
    if at == 0:
        return
    host = spine[at]
    strays = [
        node for node in root.children if node.kind == SKIPPED and spine[0].end <= node.start <= leaf.start
    ]
    after = host.children.index(spine[at - 1]) + 1
    host.adopt([*host.children[:after], *strays, *host.children[after:]])
    root.children = [node for node in root.children if node.parent is root]
    for node in spine[at:]:
        node.end = max(node.end, leaf.end)


def span(document: Document, node: Node) -> Span:
    length = document.text.length
    return min(node.start, length), min(node.end, length)
