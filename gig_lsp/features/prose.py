"""Whether the cursor is in a comment or a string, closed or not. Nothing should pop up there."""

from typing import Final

from gig_lsp.features.unfinished_strings import LONGEST_LINE, LOOK_BACK, in_unfinished_string
from gig_lsp.graph.node import DANGLING, LEXEME
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.lexing.ignored import ignored_spans
from gig_lsp.profile import Enclosure, Profile, Role, profile_of
from gig_lsp.tree import Leaf, SyntaxNode, Tree

_MOST_OPENERS: Final = 40


def in_prose(document: Document, offset: int) -> bool:
    tree, profile = Tree(document), profile_of(document.grammar)
    offset = min(offset, tree.length)
    leaves = list(tree.leaves(offset, offset))
    if any(_holds(tree, profile, leaf, offset) for leaf in leaves) or _is_unclosed(tree, profile, offset):
        return True
    return tree.has_faults and in_unfinished_string(document, offset)


def _holds(tree: Tree, profile: Profile, leaf: Leaf, offset: int) -> bool:
    """Whether the offset is within a whole comment or string that the leaf has, or has before it."""
    role = profile.roles[leaf.terminal] if leaf.kind is LEXEME else None
    if leaf.origin < offset <= leaf.start:
        passed = tree.text.slice(leaf.origin, leaf.start)
        for terminal, start, end in () if passed.isspace() else ignored_spans(tree.grammar, passed):
            if start < offset - leaf.origin <= end and passed[start:end].strip():
                return _in_comments(profile, passed[start:end], offset - leaf.origin - start, terminal.id)
    if not leaf.start < offset <= leaf.end:
        return False
    if role in (Role.LAYOUT, Role.COMMENT):
        return _in_comments(
            profile, tree.text.slice(leaf.start, leaf.end), offset - leaf.start, leaf.terminal
        )
    quote, goes_on = _opening_quote(tree, profile, leaf) if leaf.kind is LEXEME else (None, False)
    if quote is not None and quote.kind is DANGLING:
        return False  # only a repair made it a string
    return goes_on or (role is Role.STRING and offset < leaf.end)


def _in_comments(profile: Profile, text: str, offset: int, terminal: int) -> bool:
    """`text` is blanks and whole comments."""
    comments = [each for each in profile.enclosures if each.is_comment]
    at = 0
    while at < offset:
        comment = next((each for each in comments if text.startswith(each.opener, at)), None)
        if comment is None:
            if not text[at].isspace():
                return profile.roles[terminal] is Role.COMMENT and offset < len(text)
            at += 1
            continue
        end = text.find(comment.closer or "\n", at + len(comment.opener))
        if end < 0 or offset < end + max(len(comment.closer), 1):
            return True
        at = end + len(comment.closer)
    return False


def _opening_quote(tree: Tree, profile: Profile, leaf: Leaf) -> tuple[SyntaxNode | None, bool]:
    """Where quotes are lexemes of their own: that of this lexeme's string, and whether the string goes on."""
    if not profile.quote_pairs:
        return None, False
    node = (
        tree.node_of(leaf.step.index) if leaf.start < leaf.end and leaf.step.interpolation.addendum else None
    )
    for _ in range(3):
        if node is None:
            return None, False
        parent = node.parent
        first = None if parent is None else parent.first_child
        if (
            parent is not None
            and first is not None
            and any(first.terminal == a for a, _ in profile.quote_pairs)
        ):
            return first, node.next_sibling is not None
        node = parent if node.next_sibling is None else None
    return None, False


def _is_unclosed(tree: Tree, profile: Profile, offset: int) -> bool:
    """An opening mark that begins a leaf but no whole comment or string has had nothing to close it."""
    if not tree.has_faults and not any(each.is_comment and each.closer for each in profile.enclosures):
        return False
    text = tree.text
    base = max(offset - LOOK_BACK, 0)
    before = text.slice(base, offset)
    quoted = [Enclosure(quote, quote, False, False) for quote in profile.quotes]
    for enclosure in dict.fromkeys(profile.enclosures + quoted):
        low = 0 if enclosure.spans_lines and len(enclosure.opener) > 1 else before.rfind("\n") + 1
        at = len(before)
        for _ in range(_MOST_OPENERS if enclosure.closer else 0):
            at = before.rfind(enclosure.opener, low, at + len(enclosure.opener) - 1)
            if at < 0:
                break
            if enclosure.closer not in before[at + len(enclosure.opener) :] and _opens(
                tree, profile, base + at
            ):
                return True
    return False


def _opens(tree: Tree, profile: Profile, offset: int) -> bool:
    leaf = next((each for each in tree.leaves(offset, offset) if each.start <= offset < each.end), None)
    if leaf is None:
        return False
    if leaf.kind is not LEXEME:
        return not _is_in_skipped_string(tree, profile, leaf, offset)
    is_quote = any(leaf.terminal in pair for pair in profile.quote_pairs)
    return leaf.start == offset and not is_quote and profile.roles[leaf.terminal] is Role.MARK


def _is_in_skipped_string(tree: Tree, profile: Profile, leaf: Leaf, offset: int) -> bool:
    """Past the first character of a whole one: a repair may skip an unfinished line with all its strings."""
    start = max(leaf.start, tree.text.line_at(offset).start, offset - LONGEST_LINE)
    text = tree.text.slice(start, offset + 1)
    patterns = [each.pattern for each in profile.strings]
    at = 0
    while at < offset - start:
        at = max([at + 1, *(each.end(text, at) for each in patterns if each.can_start(text[at]))])
    return at > offset - start
