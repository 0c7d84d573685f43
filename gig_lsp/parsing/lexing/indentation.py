"""Significant indentation, as Lark's Indenter has it.

A layout is the number of open brackets, the column of the current line, then the open levels. A level is
twice its column, plus one if recovery skipped its indent, so that it ends without a dedent.
"""

from typing import Final

from gig_lsp.grammar.model import IndentTerminals
from gig_lsp.graph.interpolation import NO_TERMINAL, Layout

INITIAL: Final[Layout] = (0, 0, 0)
SAME_COLUMN: Final = -1


class Indentation:
    def __init__(self, terminals: IndentTerminals) -> None:
        self.newline = terminals.newline
        self.indent = terminals.indent
        self.dedent = terminals.dedent
        self._open = terminals.open
        self._close = terminals.close
        self._tab = terminals.tab

    def owed(self, layout: Layout) -> int:
        """The indent or dedent that comes before any more text, or NO_TERMINAL."""
        column, level = layout[1], layout[-1] >> 1
        if column == level:
            return NO_TERMINAL
        return self.indent if column > level else self.dedent

    def muted(self, layout: Layout) -> int:
        return self.newline if layout[0] else NO_TERMINAL

    def column(self, newline: str) -> int:
        _, found, blanks = newline.rpartition("\n")
        return blanks.count(" ") + blanks.count("\t") * self._tab if found else SAME_COLUMN

    def after(self, layout: Layout, terminal: int, column: int) -> Layout:
        if terminal == self.newline and column != SAME_COLUMN:
            return _settled((layout[0], column, *layout[2:]))
        if terminal == self.indent:
            return (*layout, layout[1] << 1)
        if terminal == self.dedent:
            return _settled(layout[:-1])
        return self.after_missing(layout, terminal)

    def after_missing(self, layout: Layout, terminal: int) -> Layout:
        if terminal in self._open:
            return (layout[0] + 1, *layout[1:])
        if terminal in self._close and layout[0]:
            return (layout[0] - 1, *layout[1:])
        return layout

    def after_skipped(self, layout: Layout, terminal: int) -> Layout:
        if terminal == self.indent:
            return (*layout, layout[1] << 1 | 1)
        return _settled(layout[:-1]) if terminal == self.dedent else layout


def _settled(layout: Layout) -> Layout:
    while layout[-1] & 1 and layout[1] < layout[-1] >> 1:
        layout = layout[:-1]
    return layout
