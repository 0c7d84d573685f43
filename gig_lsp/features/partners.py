"""A bracket's partner, or the keywords that make one construct: `if`, `elif` and `else`."""

from itertools import islice

from gig_lsp.features.cursor import Span, bottom, is_only_child, span
from gig_lsp.graph.node import LEXEME
from gig_lsp.parsing.document import Document
from gig_lsp.profile import Profile, Role, profile_of
from gig_lsp.tree import SyntaxNode, Tree

CLAUSE_DEPTH = 2
"""How far below a construct its further clauses are looked for: a list of clauses, then each clause."""
_EDGE_CHILDREN = 32
"""Brackets and keywords stand around a list, so the middle of a long one is not looked at."""


def partners(document: Document, offset: int) -> list[Span]:
    """With the lexeme at the offset among them, in text order."""
    leaf = Tree(document).lexeme_near(offset)
    if leaf is None or leaf.kind is not LEXEME or not leaf.start <= offset < leaf.end:
        return []
    profile = profile_of(document.grammar)
    phrases = (node.parent for node in (leaf, *islice(leaf.ancestors(), 32)) if not is_only_child(node))
    if not _is_keyword(leaf, profile):
        phrase = next(phrases, None) if any(leaf.terminal in pair for pair in profile.partners) else None
        return [] if phrase is None else _pair(_children(phrase), leaf, profile)
    found: list[Span] = []
    for phrase in filter(None, islice(phrases, 1 + CLAUSE_DEPTH)):
        spans = _keywords(_children(phrase), profile)
        if span(leaf) in spans and len(spans) > max(1, len(found)):
            found = spans
    return found


def _children(phrase: SyntaxNode) -> list[SyntaxNode]:
    """Those that have text."""
    first, last = phrase.first_child, phrase.last_child
    leading: list[SyntaxNode] = []
    trailing: list[SyntaxNode] = []
    while first is not None and len(leading) < _EDGE_CHILDREN:
        leading.append(first)
        first = first.next_sibling
    while first is not None and last is not None and last != leading[-1] and len(trailing) < _EDGE_CHILDREN:
        trailing.insert(0, last)
        last = last.previous_sibling
    return [child for child in leading + trailing if child.start < child.end]


def _pair(children: list[SyntaxNode], own: SyntaxNode, profile: Profile) -> list[Span]:
    openers = {opener for opener, _ in profile.partners}
    opened: list[SyntaxNode] = []
    for child in children:
        leaf = bottom(child)
        # Under a rule of their own, `<` and `>` are operators.
        is_sure = leaf == child or child.function or leaf.terminal in profile.openers | profile.closers
        if leaf.kind is not LEXEME or not is_sure:
            continue
        if opened and (opened[-1].terminal, leaf.terminal) in profile.partners:
            if own in (pair := (opened.pop(), leaf)):
                return [span(each) for each in pair]
        elif leaf.terminal in openers:
            opened.append(leaf)
    return []


def _keywords(children: list[SyntaxNode], profile: Profile) -> list[Span]:
    if not children:
        return []
    # A keyword that is a whole phrase is a value, such as `true`, unless it has a function or opens a block.
    found = [bottom(child) if child.function else child for child in children]
    if _is_keyword(children[-1], profile):
        found[0] = bottom(children[0])
    elif _is_keyword(children[0], profile):
        column = _column(children[0])
        clauses = children
        for _ in range(CLAUSE_DEPTH):
            clauses = [inner for node in clauses if _column(node) == column for inner in _children(node)]
            found += [node for node in clauses if node.kind is LEXEME and _column(node) == column]
    return sorted({span(node) for node in found if _is_keyword(node, profile)})


def _column(node: SyntaxNode) -> int:
    return node.start - node.tree.text.line_at(node.start).start


def _is_keyword(node: SyntaxNode, profile: Profile) -> bool:
    """Not one such as `sum(`, which is a bracket."""
    is_bracket = any(node.terminal in pair for pair in profile.brackets)
    return node.kind is LEXEME and profile.roles[node.terminal] is Role.KEYWORD and not is_bracket
