"""Indentation where it is part of the syntax. The parser says where a block must begin and may end."""

from itertools import islice

from gig_lsp.features.indentation.above import MOST_LEXEMES, Above
from gig_lsp.features.indentation.last_line import LastLine
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import NO_TERMINAL
from gig_lsp.parsing.actions import ActionTable
from gig_lsp.profile import Role


def next_statement(line: LastLine) -> int:
    above, last = line.above, line.last
    indentation = above.document.actions.indentation
    assert indentation is not None
    if above.frontier is not None and indentation.is_in_brackets(above.frontier.lexer_state):
        return line.margin
    # The statement begins after the last line end that counted.
    start = last.start
    for leaf in islice(above.tree.leaves_before(last.end), MOST_LEXEMES):
        if leaf.terminal == indentation.newline and leaf.end <= last.start:
            break
        if leaf.start < leaf.end <= last.end:
            start = leaf.start
    if heads_a_block(line):
        return above.margin(start) + above.unit.width
    # A repair may have closed a bracket that is only not closed yet.
    return above.margin(start) if above.open_bracket(above.end, start) is None else line.margin


def heads_a_block(line: LastLine) -> bool:
    above, table = line.above, line.above.document.actions
    if table.indentation is None or above.frontier is None:
        return False
    is_mark = above.role(line.last) is Role.MARK
    return any(
        table.actions(after, table.indentation.indent).all and (is_mark or not table.acceptable(after))
        for after in _after_line_end(table, above.frontier, None)
    )


def dedented(above: Above, keyword: int, blanks: str) -> int | None:
    """The nearest enclosing level at which a keyword such as `else` can come."""
    table, frontier = above.document.actions, above.frontier
    indentation = table.indentation
    if frontier is None or indentation is None or indentation.is_in_brackets(frontier.lexer_state):
        return None
    own = indentation.column("\n" + blanks)
    for level in [own, *(each for each in indentation.levels(frontier.lexer_state) if each < own)]:
        if any(keyword in table.acceptable(after) for after in _after_line_end(table, frontier, level)):
            return None if level == own else level * above.unit.columns(blanks) // own
    return None


def _after_line_end(table: ActionTable, frontier: Frontier, column: int | None) -> list[Frontier]:
    """With the next line at a column, or else at the current level."""
    indentation = table.indentation
    assert indentation is not None
    column = indentation.levels(frontier.lexer_state)[0] if column is None else column
    reached = [action[1] for action in table.actions(frontier, indentation.newline, column).all[:1]]
    for each in reached:
        supplied = [indentation.newline] if indentation.is_just_dedented(each.lexer_state) else []
        for terminal in {*supplied, indentation.owed(each.lexer_state)} - {NO_TERMINAL}:
            reached += [after for _, after in table.actions(each, terminal).all[:1] if after not in reached]
    return [each for each in reached if indentation.owed(each.lexer_state) == NO_TERMINAL]
