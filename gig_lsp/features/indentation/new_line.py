"""Where a line goes that begins with nothing in particular."""

from itertools import islice, takewhile
from typing import Final

from gig_lsp.features.indentation import offside
from gig_lsp.features.indentation.above import Above, Lexeme
from gig_lsp.features.indentation.continuation import after_comma, after_unfinished
from gig_lsp.features.indentation.last_line import LastLine
from gig_lsp.features.indentation.next_item import next_item
from gig_lsp.features.indentation.phrases import MOST_ANCESTORS, is_open_block, start_of
from gig_lsp.profile import Role

_MOST_BLANK_LINES: Final = 60


def new_line(above: Above) -> int:
    if (remark := _remark(above)) is not None:
        return remark
    if above.last is None:
        return 0
    line = LastLine(above, above.last)
    if (found := _after_header(line)) is not None:
        return found
    if line.opener is not None:
        return _in_bracket(line, line.opener)
    if above.profile.grammar.indent is not None:
        return offside.next_statement(line)
    if above.profile.grammar.has_barriers:
        return line.margin
    for rule in (_after_broken_line, after_comma, after_unfinished, _after_clause):
        if (found := rule(line)) is not None:
            return found
    return next_item(line)


def _remark(above: Above) -> int | None:
    """A line of comment, or a blank line that is indented, shows where its author means to go on."""
    at = above.end - 1
    for turn in range(_MOST_BLANK_LINES):
        line = above.text.line_at(at)
        if at < 0 or (above.last is not None and line.start < above.last.end):
            break
        blanks = above.blanks(at)
        if line.start + len(blanks) < line.end:
            rest = above.text.slice(line.start + len(blanks), line.end)
            return above.unit.columns(blanks) if above.is_comment(rest) else None
        if blanks and not turn and above.document.grammar.indent is not None:
            return above.unit.columns(blanks)
        at = line.start - 1
    return None


def _after_header(line: LastLine) -> int | None:
    """After a line that begins a phrase such as `while ... end`, within any bracket that it leaves open."""
    if line.open_phrase is None or not is_open_block(line.open_phrase):
        return None
    start = start_of(line.open_phrase)
    if start < (line.first.start if line.opener is None else line.opener.end):
        return None
    return line.above.line_margin(start) + line.above.unit.width


def _in_bracket(line: LastLine, opener: Lexeme) -> int:
    above = line.above
    if offside.heads_a_block(line):
        return above.margin(line.last.start) + above.unit.width
    # A brace may hold statements, so there it takes a comma to tell a list.
    is_list = above.role(opener) is Role.MARK and above.spelling(line.last) == ","
    if above.ends_line(opener) or not (is_list or above.profile.holds_arguments(above.spelling(opener))):
        return above.header_margin(opener) + above.unit.width
    # Where lists have no commas, as in Lisp, a leading word heads the other items.
    head = above.before(opener.end + 1)
    has_head = head is not None and above.role(head) in (Role.KEYWORD, Role.NAME)
    if has_head and above.spelling(opener) == "(" and not above.profile.spelt(","):
        return above.column(opener.start) + above.unit.width
    return above.column(opener.end) + above.text.slice(opener.end, opener.end + 1).isspace()


def _after_broken_line(line: LastLine) -> int | None:
    """The tree says little of a line with skipped text, so its keywords are counted."""
    above, blocks = line.above, line.above.profile.blocks
    start = above.line_start(line.last.start)
    lexemes = list(takewhile(lambda each: each.start >= start, above.backward(above.end)))
    if not any(each.is_skipped for each in lexemes):
        return None
    terminals = {each.terminal for each in lexemes}
    if not terminals & blocks.ends and (terminals & blocks.openers or line.last.terminal in blocks.clauses):
        return line.deeper
    return line.margin if line.last.is_skipped else None


def _after_clause(line: LastLine) -> int | None:
    """After a heading such as `else` or `case 1:`, within some block."""
    above, profile, last = line.above, line.above.profile, line.last
    if not profile.blocks.clauses & {line.first.terminal, last.terminal}:
        return None
    if last.terminal in profile.separators | profile.blocks.ends or above.spelling(last) == "}":
        return None
    is_in_block = any(map(is_open_block, islice(line.leaf.ancestors(), MOST_ANCESTORS)))
    if not is_in_block and above.open_bracket(line.first.start) is None:
        return None
    if line.first.terminal in profile.blocks.clauses or line.leaf.parent is None:
        return line.deeper
    return above.line_margin(start_of(line.leaf.parent)) + above.unit.width
