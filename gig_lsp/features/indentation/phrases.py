"""What indentation asks of a phrase. Line ends, comments and skipped text are looked past."""

from collections.abc import Iterator
from itertools import islice
from typing import Final

from gig_lsp.features.cursor import bottom
from gig_lsp.features.ink import ink_of
from gig_lsp.graph.interpolation import NO_TERMINAL
from gig_lsp.graph.node import DANGLING, LEXEME, PHRASE, SKIPPED
from gig_lsp.profile import Role, profile_of
from gig_lsp.tree import SyntaxNode

MOST_ANCESTORS: Final = 60
_MOST_SIBLINGS: Final = 24
_MOST_TRAILING: Final = 5
"""A block's end is among the last children of its phrase, as in `end loop name;`."""


def start_of(node: SyntaxNode) -> int:
    ink = ink_of(node)
    return node.start if ink is None else ink.start


def first_terminal(node: SyntaxNode) -> int:
    ink = ink_of(node)
    return node.terminal if ink is None else ink.first.interpolation.terminal


def role_of(terminal: int, node: SyntaxNode) -> Role | None:
    return None if terminal == NO_TERMINAL else profile_of(node.tree.grammar).roles[terminal]


def begins_with_keyword(node: SyntaxNode) -> bool:
    """With one of its own, and not that of some longer phrase within it."""
    first = node.first_child
    return first is not None and role_of(bottom(first).terminal, node) is Role.KEYWORD


def is_content(node: SyntaxNode) -> bool:
    """A phrase, a name or a value: no keyword or mark of the phrase around it."""
    return node.kind is PHRASE or role_of(node.terminal, node) not in (Role.KEYWORD, Role.MARK)


def earlier_siblings(node: SyntaxNode) -> Iterator[SyntaxNode]:
    """The nearest first."""
    sibling = node.previous_sibling
    for _ in range(_MOST_SIBLINGS):
        if sibling is None:
            return
        if sibling.kind is not SKIPPED and ink_of(sibling) is not None:
            yield sibling
        sibling = sibling.previous_sibling


def item_before(node: SyntaxNode) -> SyntaxNode | None:
    """The sibling before a node, past a separator. Of a list that nests to the left, its last item."""
    separators = profile_of(node.tree.grammar).separators
    item = next((each for each in earlier_siblings(node) if each.terminal not in separators), None)
    parent = node.parent
    if item is not None and parent is not None and item.previous_sibling is None and is_like(item, parent):
        last = item.last_child
        if last is not None and last.kind is not LEXEME and ink_of(last) is not None:
            return last
        return (item_before(last) if last is not None else None) or item
    return item


def is_like(node: SyntaxNode, other: SyntaxNode) -> bool:
    return node.kind is PHRASE and not set(node.label).isdisjoint(other.label)


def largest_from(leaf: SyntaxNode) -> SyntaxNode:
    """The largest node that begins with a lexeme."""
    node = leaf
    for above in islice(leaf.ancestors(), MOST_ANCESTORS):
        if next(earlier_siblings(node), None) is not None:
            break
        node = above
    return node


def awaited_after(leaf: SyntaxNode) -> SyntaxNode | None:
    """The first dangling node after the last lexeme of a text. Its parent is the innermost open phrase."""
    for node in (leaf, *islice(leaf.ancestors(), MOST_ANCESTORS)):
        sibling = None if node.is_root else node.next_sibling
        for _ in range(_MOST_SIBLINGS):
            if sibling is None:
                break
            if sibling.kind is DANGLING and role_of(sibling.terminal, leaf) is not Role.LAYOUT:
                return sibling
            sibling = sibling.next_sibling
    return None


def end_of_block(phrase: SyntaxNode) -> SyntaxNode | None:
    """The child, typed or not, that closes a phrase such as `while ... end`."""
    blocks = profile_of(phrase.tree.grammar).blocks
    child = phrase.last_child if blocks.ends else None
    for _ in range(_MOST_TRAILING):
        if child is None or child.previous_sibling is None:
            return None
        if first_terminal(child) in blocks.ends or not blocks.end_labels.isdisjoint(child.label):
            return child
        child = child.previous_sibling
    return None


def is_open_block(phrase: SyntaxNode) -> bool:
    end = end_of_block(phrase)
    return end is not None and end.kind is DANGLING
