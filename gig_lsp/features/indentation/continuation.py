"""Where a line goes that continues a list, an expression or a statement. None if it continues nothing."""

from itertools import islice

from gig_lsp.features.indentation.last_line import LastLine
from gig_lsp.features.indentation.phrases import (
    begins_with_keyword,
    earlier_siblings,
    is_content,
    is_open_block,
    item_before,
    largest_from,
    role_of,
    start_of,
)
from gig_lsp.graph.interpolation import NO_TERMINAL
from gig_lsp.profile import Role
from gig_lsp.profile.marks import ENDS_BINDINGS
from gig_lsp.tree import SyntaxNode

_FIXED = (Role.MARK, Role.KEYWORD)


def after_comma(line: LastLine) -> int | None:
    """Level with the item before. Beside a keyword, as in `select a,`, under the first item."""
    above = line.above
    if line.last.terminal not in above.profile.separators or above.spelling(line.last) == ";":
        return None
    comma = largest_from(line.leaf)
    item = item_before(comma)
    if item is None:
        return line.margin
    start = start_of(item)
    if start >= line.first.start:
        start = _start_of_list(comma)
        if start <= line.first.start:
            return line.margin
    before = above.before(start)
    is_beside = before is not None and above.role(before) is Role.KEYWORD and not above.leads(start)
    return above.column(start) if is_beside else above.line_margin(start)


def _start_of_list(comma: SyntaxNode) -> int:
    earlier = list(earlier_siblings(comma))
    first = earlier[0]
    for separator, item in zip(islice(earlier, 1, None, 2), islice(earlier, 2, None, 2), strict=False):
        if separator.terminal != comma.terminal:
            break
        first = item
    return start_of(first)


def after_unfinished(line: LastLine) -> int | None:
    above, phrase, awaited = line.above, line.open_phrase, line.awaited
    if phrase is None or awaited is None or line.last.terminal in above.profile.separators:
        return None
    start = start_of(phrase)
    begins_here = start >= line.first.start
    if not (_needs_operand(line, phrase, awaited) or _needs_body(line, phrase, awaited)):
        # It may need no more than its `;`. Lines that go on with it stay where the author put them.
        if begins_here or phrase.is_root or is_open_block(phrase) or line.is_terminated():
            return None
        return line.margin if above.open_bracket(above.end, start) is None else None
    if above.spelling(line.last).lower() == ENDS_BINDINGS and awaited.next_sibling is None:
        return above.line_margin(start)
    if not begins_with_keyword(phrase):
        return line.deeper if begins_here and not _is_an_operand(line) else line.margin
    first = above.node(line.first)
    if begins_here or (first.parent == phrase and not is_content(first)):
        return line.deeper
    is_operator = above.role(line.last) is Role.MARK and line.last.terminal not in above.profile.closers
    return line.margin if is_operator else above.line_margin(start) + above.unit.width


def _needs_operand(line: LastLine, phrase: SyntaxNode, awaited: SyntaxNode) -> bool:
    """Whether the line ends in an operator or a keyword of the open phrase."""
    profile, role = line.above.profile, line.above.role(line.last)
    if role not in _FIXED or line.last.terminal in profile.closers:
        return False
    if largest_from(line.leaf).parent != phrase and line.leaf.parent != phrase:
        return False
    if role_of(awaited.terminal, awaited) in _FIXED:
        spellings = profile.shape.spellings[awaited.terminal]
        return role is Role.KEYWORD and any(map(profile.holds_arguments, spellings))
    return not (phrase.is_root and line.is_terminated())


def _needs_body(line: LastLine, phrase: SyntaxNode, awaited: SyntaxNode) -> bool:
    """As `if (a)` does, unless only a block can follow."""
    above = line.above
    if awaited.terminal != NO_TERMINAL or awaited.next_sibling is not None or above.frontier is None:
        return False
    if not begins_with_keyword(phrase) or is_open_block(phrase) or line.is_terminated():
        return False
    acceptable = above.document.actions.acceptable(above.frontier)
    return any(above.profile.roles[each] is Role.NAME for each in acceptable)


def _is_an_operand(line: LastLine) -> bool:
    """Whether the line itself follows an operator, and is indented for that already."""
    above, blocks = line.above, line.above.profile.blocks
    before = above.before(line.first.start)
    if before is None or above.role(before) not in _FIXED or above.nesting(before):
        return False
    if before.terminal in above.profile.separators | blocks.clauses | blocks.openers:
        return False
    operand = above.node(before).next_sibling
    is_last = operand is not None and operand.next_sibling is None
    return is_last and above.spelling(before) != ":" and line.margin > above.line_margin(before.start)
