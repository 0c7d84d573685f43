"""Where a line goes for the lexeme that it begins with: a closer, a clause, a block or an operator."""

from itertools import islice

from gig_lsp.features.cursor import bottom
from gig_lsp.features.indentation.above import Above
from gig_lsp.features.indentation.phrases import (
    MOST_ANCESTORS,
    awaited_after,
    begins_with_keyword,
    earlier_siblings,
    end_of_block,
    first_terminal,
    is_content,
    is_like,
    is_open_block,
    item_before,
    start_of,
)
from gig_lsp.graph.node import GAP, LEXEME, PHRASE
from gig_lsp.profile import Role
from gig_lsp.profile.marks import ACCESSORS, BEGINS_BODY
from gig_lsp.tree import SyntaxNode


def place_of(above: Above, terminal: int, spelling: str) -> int | None:
    """None for a lexeme that goes wherever a new line does."""
    profile = above.profile
    if profile.blocks.nesting.get(terminal, 0) < 0 and (opener := above.open_bracket(above.end)):
        return above.header_margin(opener)
    is_closer = profile.blocks.closes(terminal)
    if not is_closer and (profile.grammar.indent is not None or profile.grammar.has_barriers):
        return None
    if terminal in profile.blocks.labels and (label := _label_before(above)) is not None:
        return above.margin(label)
    node = above.followed_by(spelling)
    phrase = None if node is None else node.parent
    if node is None or phrase is None or first_terminal(node) not in profile.spelt(spelling):
        return _in_broken_text(above, terminal) if is_closer or terminal in profile.blocks.clauses else None
    if is_closer:
        return above.line_margin(start_of(phrase))
    is_keyword = profile.roles[terminal] is Role.KEYWORD
    is_brace = terminal in profile.openers and not is_keyword and not profile.holds_arguments(spelling)
    if (is_brace or spelling.lower() == BEGINS_BODY) and _follows_a_header(above, node, phrase):
        return above.line_margin(start_of(phrase))
    if is_keyword:
        return (_continuing_keyword if node.kind is LEXEME else _keyword_phrase)(above, node, phrase)
    return None if terminal in profile.openers else _operator(above, node, phrase)


def _label_before(above: Above) -> int | None:
    """The last within the same brackets."""
    depth = 0
    for lexeme in above.backward(above.end):
        depth -= above.nesting(lexeme)
        if depth < 0:
            break
        if depth == 0 and lexeme.terminal in above.profile.blocks.labels and above.leads(lexeme.start):
            return lexeme.start
    return None


def _in_broken_text(above: Above, terminal: int) -> int | None:
    """With the innermost block that is open."""
    if above.last is None:
        return None
    awaited = awaited_after(above.node(above.last))
    block = next(filter(is_open_block, islice(awaited.ancestors() if awaited else (), MOST_ANCESTORS)), None)
    opener = above.open_bracket(above.end, 0 if block is None else start_of(block))
    if opener is not None and above.role(opener) is Role.KEYWORD:
        return above.header_margin(opener)
    if block is None or (opener is not None and terminal in above.profile.blocks.clauses):
        return None
    return above.line_margin(start_of(block))


def _follows_a_header(above: Above, node: SyntaxNode, phrase: SyntaxNode) -> bool:
    """Whether a block on a line of its own is the body of the phrase, and no item of a list."""
    before = next(earlier_siblings(node), None)
    if before is None or above.last is None or _is_enclosed(above, phrase):
        return False
    if before.kind is LEXEME:
        return before.terminal not in above.profile.separators
    awaited = awaited_after(above.node(above.last))
    return awaited is not None and awaited.parent is not None and start_of(awaited.parent) == start_of(phrase)


def _continuing_keyword(above: Above, keyword: SyntaxNode, phrase: SyntaxNode) -> int | None:
    """One of the phrase's own, such as `else`, `in` or `from`."""
    blocks = above.profile.blocks
    if keyword.terminal in blocks.clauses:
        for earlier in earlier_siblings(keyword):
            if earlier.terminal in blocks.clauses and above.leads(earlier.start):
                return above.margin(earlier.start)
    is_headed = end_of_block(phrase) is not None or begins_with_keyword(phrase)
    if not is_headed and keyword.terminal not in blocks.phrase_starters:
        return _operator(above, keyword, phrase)
    # A statement whose rule is inlined has no phrase of its own.
    is_statement = keyword.terminal in blocks.item_starters - blocks.clauses
    if is_statement or above.open_bracket(above.end, start_of(phrase)):
        return None
    return _with_phrase(above, phrase)


def _keyword_phrase(above: Above, node: SyntaxNode, phrase: SyntaxNode) -> int | None:
    """A statement goes with the one before it, and a part such as `where a` with the phrase that it is in."""
    blocks, terminal = above.profile.blocks, first_terminal(node)
    item = item_before(node)
    if item is None or above.last is None or first_terminal(item) in blocks.labels:
        return None
    is_repeated = terminal in blocks.item_starters
    is_same = item.kind is PHRASE and (
        first_terminal(item) == terminal or blocks.clauses >= {terminal, first_terminal(item)}
    )
    if not is_same and not is_like(item, node):
        # Whether the first `when` is level with its `case` is a matter of taste.
        is_branch = terminal in blocks.clauses and (not is_repeated or _follows_a_body(above, node, item))
        is_part = not is_repeated and is_content(item) and begins_with_keyword(phrase)
        if (is_branch and end_of_block(phrase)) or (is_part and not _is_enclosed(above, phrase)):
            return _with_phrase(above, phrase)
    start = start_of(item)
    if item.kind is not PHRASE or not above.leads(start):
        return None
    # What follows the last line was Enter's to judge, unless it is another heading.
    return above.margin(start) if is_same or start < above.logical_line(above.last).first.start else None


def _follows_a_body(above: Above, node: SyntaxNode, item: SyntaxNode) -> bool:
    before = node.previous_sibling
    return (before is not None and before.kind is GAP) or above.leads(start_of(item))


def _is_enclosed(above: Above, phrase: SyntaxNode) -> bool:
    return end_of_block(phrase) is not None or above.open_bracket(above.end, start_of(phrase)) is not None


def _with_phrase(above: Above, phrase: SyntaxNode) -> int:
    """Under its first word if that stands beside a bracket, as in `(select`, and else level with its line."""
    start = start_of(phrase)
    before = above.before(start)
    is_beside = before is not None and above.nesting(before) > 0 and not above.leads(start)
    return above.column(start) if is_beside and end_of_block(phrase) is None else above.line_margin(start)


def _operator(above: Above, node: SyntaxNode, phrase: SyntaxNode) -> int | None:
    """A line that goes on with an expression, as `.next()` and `+ b` do."""
    profile, terminal = above.profile, first_terminal(node)
    operand = next(earlier_siblings(node), None)
    is_accessor = not set(profile.shape.spellings[terminal]).isdisjoint(ACCESSORS)
    if operand is None or above.last is None or profile.separators & {terminal, operand.terminal}:
        return None
    if first_terminal(phrase) == terminal or not (is_accessor or bottom(node).kind is LEXEME):
        return None
    line, start = above.logical_line(above.last), start_of(phrase)
    if line.opener is not None:
        return None
    if start < line.first.start:
        return above.margin(line.first.start)
    before = above.before(line.first.start)
    is_bracketed = before is not None and profile.holds_arguments(above.spelling(before))
    return above.margin(line.first.start) + above.unit.width * (is_accessor or not is_bracketed)
