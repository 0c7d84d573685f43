"""Which lexeme and which phrase a cursor means."""

from collections.abc import Iterator
from itertools import islice

from gig_lsp.features.ink import ink_of
from gig_lsp.graph.node import LEXEME, PHRASE, SKIPPED
from gig_lsp.parsing.document import Document
from gig_lsp.profile import Role, profile_of
from gig_lsp.tree import SyntaxNode, Tree

Span = tuple[int, int]

LOOK_BACK = 400
"""How much white space may lie between the cursor and the lexeme that was typed last."""
_MOST_STRAYS = 8
_MOST_BLANK_NODES = 20


def lexeme_near(document: Document, offset: int) -> SyntaxNode | None:
    """The lexeme under the cursor, or else the one that was typed last."""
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
    tree = Tree(document)
    leaf = tree.lexeme_near(max(offset, 0))
    if leaf is not None and leaf.start > 0 and is_layout(leaf):
        earlier = tree.lexeme_near(leaf.start - 1)
        if earlier is not None and not is_layout(earlier):
            return earlier
    return leaf


def lexeme_touching(document: Document, offset: int) -> SyntaxNode | None:
    """The lexeme that the cursor is in, or just after."""
    leaf = lexeme_near(document, offset)
    return leaf if leaf is not None and leaf.start <= offset <= leaf.end else None


def is_layout(node: SyntaxNode) -> bool:
    """Whether a node is a line end or a change of indentation."""
    return node.kind is LEXEME and profile_of(node.tree.grammar).roles[node.terminal] is Role.LAYOUT


def is_blank(node: SyntaxNode) -> bool:
    """Whether it holds nothing but layout."""
    return ink_of(node) is None and all(
        is_layout(each) or each.kind is PHRASE for each in islice(node.preorder(), _MOST_BLANK_NODES)
    )


def enclosing(node: SyntaxNode) -> Iterator[SyntaxNode]:
    """A node and its ancestors, as far as its sentence."""
    yield node
    for above in node.ancestors():
        if not (above.is_root and node.tree.grammar.has_barriers):
            yield above


def is_only_child(node: SyntaxNode) -> bool:
    return node.previous_sibling is None and node.next_sibling is None


def phrase_around(leaf: SyntaxNode) -> SyntaxNode:
    """The smallest phrase that holds more than the lexeme, with the chain of only children above it."""
    phrase, branches = leaf, False
    for above in enclosing(leaf):
        if above is not leaf and not is_only_child(phrase):
            if branches:
                break
            branches = True
        phrase = above
    return phrase


def bottom(node: SyntaxNode) -> SyntaxNode:
    """The end of the chain of only children below a node."""
    while (child := node.only_child) is not None:
        node = child
    return node


def after_a_whole_phrase(leaf: SyntaxNode) -> tuple[SyntaxNode, list[SyntaxNode]]:
    """For skipped text that hangs from the root: the lexeme before it on its line, and the text up to it.

    A word is skipped text until it is whole, and its sentence should not vanish from sight meanwhile.
    """
    parent = leaf.parent
    if leaf.kind is not SKIPPED or parent is None or not parent.is_root:
        return leaf, []
    strays = [leaf]
    while len(strays) < _MOST_STRAYS and (stray := strays[0].previous_sibling) and stray.kind is SKIPPED:
        strays.insert(0, stray)
    tree = leaf.tree
    earlier = tree.lexeme_near(strays[0].start - 1)
    if earlier is None or earlier.kind is not LEXEME or earlier.parent == parent:
        return leaf, []
    is_on_line = tree.text.line_at(leaf.start).start < earlier.end <= leaf.start
    return (earlier, strays) if is_on_line else (leaf, [])


def span(node: SyntaxNode) -> Span:
    return node.start, node.end
