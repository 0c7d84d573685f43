"""What shows of a node: its text, less the line ends, comments and blanks at its edges."""

from __future__ import annotations

from gig_lsp.grammar.model import Grammar
from gig_lsp.graph.interpolation import READ
from gig_lsp.graph.node import LEXEME, PHRASE, SKIPPED
from gig_lsp.parsing.steps.walking import WITH_LEXEME, Cursor
from gig_lsp.profile import Role, profile_of
from gig_lsp.tree import SyntaxNode, Tree

_LONGEST_MARGIN = 200


class Ink:
    __slots__ = ("end", "first", "last", "node", "start")

    def __init__(self, node: SyntaxNode, first: Cursor, last: Cursor, start: int, end: int) -> None:
        self.node = node
        # The steps of its first and last lexemes that show.
        self.first = first
        self.last = last
        self.start = start
        self.end = end

    def text(self, most: int = 60) -> str:
        return self.node.tree.text.slice(self.start, min(self.end, self.start + most))


class _Inks:
    """By terminal."""

    def __init__(self, grammar: Grammar) -> None:
        roles = profile_of(grammar).roles
        self.blank = [role in (Role.LAYOUT, Role.COMMENT) for role in roles]
        self.may_be_padded = [
            terminal.pattern is not None and role not in (Role.NAME, Role.NUMBER)
            for terminal, role in zip(grammar.terminals, roles, strict=True)
        ]


def ink_of(node: SyntaxNode) -> Ink | None:
    return _ink_of(node, node.tree.grammar.table(_Inks))


def inked_children(node: SyntaxNode) -> list[Ink]:
    inks = node.tree.grammar.table(_Inks)
    found: list[Ink] = []
    for child in node.children:
        ink = _ink_of(child, inks)
        if ink is not None:
            found.append(ink)
    return found


def indentation_at(tree: Tree, offset: int) -> int | None:
    """The width of the blanks before an offset, or None if anything else is before it on its line."""
    start = tree.text.line_at(offset).start
    if offset - start > _LONGEST_MARGIN or tree.text.slice(start, offset).strip(" \t\ufeff"):
        return None
    return offset - start


def margin_start(tree: Tree, offset: int) -> int:
    """The first character that a look at the beginning of an offset's line depends on."""
    return max(tree.text.line_at(offset).start, offset - _LONGEST_MARGIN) - 1


def _ink_of(node: SyntaxNode, inks: _Inks) -> Ink | None:
    if node.kind is not PHRASE and node.kind is not LEXEME and node.kind is not SKIPPED:
        return None
    first, last, tree = node.first_step, node.last_step, node.tree
    if first is None or last is None:
        return None
    low = first.index
    end = _edge(tree, last, inks, True)
    while end < 0:
        last = last.earlier(WITH_LEXEME)
        if last is None or last.index < low:
            return None
        end = _edge(tree, last, inks, True)
    start = _edge(tree, first, inks, False)
    while start < 0:
        first = first.later(WITH_LEXEME)
        assert first is not None
        start = _edge(tree, first, inks, False)
    return Ink(node, first, last, start, end)


def _edge(tree: Tree, step: Cursor, inks: _Inks, right: bool) -> int:
    """Where the ink of a step begins or ends; -1 if it has none."""
    interpolation = step.interpolation
    if interpolation.kind is READ:
        if inks.blank[interpolation.terminal]:
            return -1
        if not inks.may_be_padded[interpolation.terminal]:
            return step.end if right else step.start
    elif interpolation.addendum is not None:
        return -1
    text = tree.text.slice(step.start, step.end)
    kept = len(text.rstrip() if right else text.lstrip())
    return -1 if not kept else step.start + kept if right else step.start + len(text) - kept
