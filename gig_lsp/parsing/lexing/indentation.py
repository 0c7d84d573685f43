"""Significant indentation, as Lark's Indenter has it.

A lexer state is the number of open brackets, the column of the current line, then the open levels. A level is
twice its column, plus one if recovery skipped its indent, so that it ends without a dedent.
"""

from typing import Final

from gig_lsp.grammar.model import IndentTerminals
from gig_lsp.graph.interpolation import NO_TERMINAL, LexerState

INITIAL: Final[LexerState] = (0, 0, 0)
SAME_COLUMN: Final = -1
_NEWLINE_OWED: Final = -1
"""In place of the number of open brackets, of which there are none at a dedent."""


class Indentation:
    def __init__(self, terminals: IndentTerminals) -> None:
        self.newline = terminals.newline
        self.indent = terminals.indent
        self.dedent = terminals.dedent
        self._open = terminals.open
        self._close = terminals.close
        self._tab = terminals.tab
        self._newline_after_dedent = terminals.newline_after_dedent

    def owed(self, state: LexerState) -> int:
        """The lexeme with no text that comes before any more text, or NO_TERMINAL."""
        if state[0] == _NEWLINE_OWED:
            return self.newline
        column, level = state[1], state[-1] >> 1
        if column == level:
            return NO_TERMINAL
        return self.indent if column > level else self.dedent

    def levels(self, state: LexerState) -> list[int]:
        """The columns of the open blocks, innermost first."""
        return [level >> 1 for level in reversed(state[2:])]

    def muted(self, state: LexerState) -> int:
        return self.newline if state[0] > 0 else NO_TERMINAL

    def column(self, newline: str) -> int:
        _, found, blanks = newline.rpartition("\n")
        return blanks.count(" ") + blanks.count("\t") * self._tab if found else SAME_COLUMN

    def after(self, state: LexerState, terminal: int, column: int) -> LexerState:
        if terminal == self.newline and column != SAME_COLUMN:
            return _settled((state[0], column, *state[2:]))
        if terminal == self.indent:
            return (*state, state[1] << 1)
        if terminal == self.dedent:
            state = _settled(state[:-1])
            return (_NEWLINE_OWED, *state[1:]) if self._newline_after_dedent else state
        return self.after_missing(state, terminal)

    def after_missing(self, state: LexerState, terminal: int) -> LexerState:
        if state[0] == _NEWLINE_OWED:
            state = (0, *state[1:])
        if terminal in self._open:
            return (state[0] + 1, *state[1:])
        if terminal in self._close and state[0]:
            return (state[0] - 1, *state[1:])
        return state

    def after_skipped(self, state: LexerState, terminal: int) -> LexerState:
        if state[0] == _NEWLINE_OWED:
            return (0, *state[1:])
        if terminal == self.indent:
            return (*state, state[1] << 1 | 1)
        return _settled(state[:-1]) if terminal == self.dedent else state


def _settled(state: LexerState) -> LexerState:
    while state[-1] & 1 and state[1] < state[-1] >> 1:
        state = state[:-1]
    return state
