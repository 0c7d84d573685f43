"""Where a line goes after one that ends a statement, or some other item."""

from collections.abc import Iterator
from itertools import groupby, islice, pairwise
from typing import Final

from gig_lsp.features.indentation.above import Above, Lexeme
from gig_lsp.features.indentation.last_line import LastLine
from gig_lsp.features.indentation.phrases import (
    MOST_ANCESTORS,
    begins_with_keyword,
    first_terminal,
    is_content,
    is_like,
    item_before,
    start_of,
)
from gig_lsp.profile import Role, profile_of
from gig_lsp.tree import SyntaxNode

_MOST_PRECEDENT: Final = 300
_MOST_TRIALS: Final = 6


def next_item(line: LastLine) -> int:
    found = _level_of_item(line)
    return found + _precedent(line) if found == line.margin else found


def _level_of_item(line: LastLine) -> int:
    """That of the innermost phrase that has just ended, and that another like it could follow."""
    above = line.above
    # The tree may not be as the author meant it: after `a =`, it takes `end` for a name.
    is_misread = not above.profile.blocks.ends.isdisjoint(above.profile.spelt(above.spelling(line.first)))
    if is_misread or any(above.tree.errors(line.first.start, line.last.end - 1)):
        return line.margin
    floor = -1 if line.open_phrase is None else start_of(line.open_phrase)
    ended = dict.fromkeys(map(start_of, _enclosing_items(above.node(line.first))))
    starts = [start for start in ended if start > floor and above.leads(start)][:_MOST_TRIALS]
    if starts and above.margin(starts[-1]) != line.margin:
        opener = above.open_bracket(line.first.start, starts[-1])
        starts = [start for start in starts if opener is None or start > opener.start]
    if len(set(map(above.margin, starts))) < 2:
        return above.margin(starts[0]) if starts else line.margin
    return above.margin(next((start for start in starts if _can_repeat(above, start)), starts[-1]))


def _enclosing_items(node: SyntaxNode) -> Iterator[SyntaxNode]:
    """A node and the phrases around it, up to a label. A list begins with some other item, so it is none."""
    labels = profile_of(node.tree.grammar).blocks.labels
    yield node
    for phrase in islice(node.ancestors(), MOST_ANCESTORS):
        before = item_before(node)
        if before is not None and begins_with_keyword(phrase) and first_terminal(phrase) in labels:
            return
        if before is None or not is_like(before, node):
            yield phrase
        node = phrase


def _can_repeat(above: Above, start: int) -> bool:
    """Whether the lexeme that an item begins with would, on the new line, begin its next sibling."""
    lexeme = above.before(start + 1)
    node = None if lexeme is None else above.followed_by(above.spelling(lexeme))
    if node is None or node.parent is None or not is_content(node):
        return False
    item = item_before(node)
    return start_of(node.parent) >= start or (item is not None and start_of(item) == start)


def _precedent(line: LastLine) -> int:
    """How much deeper the author went on after the last line that began as this one does.

    Some languages, such as ledgers, have blocks that nothing opens or closes.
    """
    above, profile = line.above, line.above.profile
    if line.last.terminal in profile.closers | profile.separators:
        return 0
    lexemes = islice(above.backward(line.last.end), _MOST_PRECEDENT)
    rows = [list(row)[::-1] for _, row in groupby(lexemes, lambda each: above.line_start(each.start))]
    for below, row in pairwise(rows):
        if _outline(above, row) == _outline(above, rows[0]) and above.margin(row[0].start) == line.margin:
            has_opener = any(each.terminal in profile.openers for each in row)
            if has_opener or above.role(below[0]) is Role.MARK:
                break
            return max(above.margin(below[0].start) - line.margin, 0)
    return 0


def _outline(above: Above, row: list[Lexeme]) -> list[int]:
    """The first two terminals of a line, and any mark that it ends in."""
    return [each.terminal for each in row[:2] + row[-1:] * (above.role(row[-1]) is Role.MARK)]
