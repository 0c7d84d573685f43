"""Significant indentation, as Lark's Indenter has it, and as the Indenters that people derive from it do.

A lexer state is the number of open brackets, the column of the current line, then the open levels. A block
that opens inside brackets puts their number away in its level, so that line ends count again until it ends.
"""

from typing import Final

from gig_lsp.grammar.model import IndentTerminals
from gig_lsp.graph.interpolation import NO_TERMINAL, LexerState

INITIAL: Final[LexerState] = (0, 0, 0)
SAME_COLUMN: Final = -1
_JUST_DEDENTED: Final = -1
"""In place of the number of open brackets, where there are none and a line end may be sent."""

# The fields of a level, from its lowest bits up.
_SKIPPED: Final = 1
"""Recovery skipped its indent, so it ends without a dedent."""
_ENCLOSED: Final = 2
"""It or a level around it opened inside brackets."""
_BRACKETS_SHIFT: Final = 2
_COLUMN_SHIFT: Final = 22


class Indentation:
    def __init__(self, terminals: IndentTerminals) -> None:
        self.newline = terminals.newline
        self.indent = terminals.indent
        self.dedent = terminals.dedent
        self.block_enders = terminals.close | terminals.commas
        self._open = terminals.open
        self._close = terminals.close
        self._tab = terminals.tab
        self._newline_after_dedent = terminals.newline_after_dedent

    def owed(self, state: LexerState) -> int:
        """The indent or dedent that comes before any more text, or NO_TERMINAL."""
        column, level = state[1], state[-1] >> _COLUMN_SHIFT
        if column == level:
            return NO_TERMINAL
        return self.indent if column > level else self.dedent

    def may_supply(self, state: LexerState) -> bool:
        """Whether a line end or dedent that the text lacks can come here, if the grammar takes it."""
        return state[0] == _JUST_DEDENTED or (state[-1] & _ENCLOSED != 0 and state[0] == 0)

    def is_just_dedented(self, state: LexerState) -> bool:
        return state[0] == _JUST_DEDENTED

    def is_in_enclosed_block(self, state: LexerState) -> bool:
        """Whether a closing bracket or a comma would end a block here."""
        return state[0] <= 0 and state[-1] & _ENCLOSED != 0

    def is_in_brackets(self, state: LexerState) -> bool:
        """There, a line end is passed over unless it opens a block."""
        return state[0] > 0

    def levels(self, state: LexerState) -> list[int]:
        """The columns of the open blocks, innermost first."""
        return [level >> _COLUMN_SHIFT for level in reversed(state[2:])]

    def column(self, newline: str) -> int:
        _, found, blanks = newline.rpartition("\n")
        return blanks.count(" ") + blanks.count("\t") * self._tab if found else SAME_COLUMN

    def after(self, state: LexerState, terminal: int, column: int) -> LexerState:
        if terminal == self.newline and column != SAME_COLUMN:
            return _settled((max(state[0], 0), column, *state[2:]))
        if terminal == self.indent:
            return _indented(state, 0)
        if terminal == self.dedent:
            state = _dedented(state)
            return (_JUST_DEDENTED, *state[1:]) if self._newline_after_dedent and not state[0] else state
        return self.after_missing(state, terminal)

    def after_missing(self, state: LexerState, terminal: int) -> LexerState:
        if state[0] == _JUST_DEDENTED:
            state = (0, *state[1:])
        if terminal in self._open:
            return (state[0] + 1, *state[1:])
        if terminal in self._close and state[0]:
            return (state[0] - 1, *state[1:])
        return state

    def after_skipped(self, state: LexerState, terminal: int) -> LexerState:
        if terminal == self.indent:
            return _indented(state, _SKIPPED)
        return _dedented(state) if terminal == self.dedent else state


def _indented(state: LexerState, flags: int) -> LexerState:
    brackets = max(state[0], 0)
    enclosed = _ENCLOSED if brackets else state[-1] & _ENCLOSED
    return (0, *state[1:], state[1] << _COLUMN_SHIFT | brackets << _BRACKETS_SHIFT | enclosed | flags)


def _dedented(state: LexerState) -> LexerState:
    column = state[1]
    if column >= state[-1] >> _COLUMN_SHIFT:
        # A bracket or a comma ends this block, and so all those up to the one that opened in the brackets.
        state = _settled((0, 0, *state[2:]))
        if state[0]:
            return state
    return _settled(_closed(state))


def _closed(state: LexerState) -> LexerState:
    """Back in brackets, the column counts for nothing."""
    brackets = state[-1] % (1 << _COLUMN_SHIFT) >> _BRACKETS_SHIFT
    if brackets:
        return (brackets, state[-2] >> _COLUMN_SHIFT, *state[2:-1])
    return (max(state[0], 0), *state[1:-1])


def _settled(state: LexerState) -> LexerState:
    while state[-1] & _SKIPPED and state[1] < state[-1] >> _COLUMN_SHIFT:
        state = _closed(state)
    return state
