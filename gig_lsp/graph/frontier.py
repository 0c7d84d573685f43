"""The frontier: all of the graph that a later step can match or change, as an interned stack of cells."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gig_lsp.graph.interpolation import Cell, Interpolation, LexerState

if TYPE_CHECKING:
    # A look-up through another object would slow the hot loop, so the caches' types are named here.
    from gig_lsp.grammar.cfg.reductions import Memo
    from gig_lsp.parsing.actions import Actions, RarerAnswers
    from gig_lsp.parsing.lexing.scanner import Scanner


class Frontier:
    """Two frontiers from one `Frontiers` are equal only if they are the same object."""

    __slots__ = ("actions", "below", "cell", "depth", "lexer_state", "memo", "rarer", "reach", "scanner")

    def __init__(self, cell: Cell, below: Frontier | None, lexer_state: LexerState) -> None:
        self.cell = cell
        self.below = below
        self.lexer_state = lexer_state
        self.depth: int = 1 if below is None else below.depth + 1
        # The parser's answers for this frontier, and how many cells the choice of scanner depends on.
        self.actions: dict[int, Actions] = {}
        self.rarer: RarerAnswers | None = None
        self.scanner: Scanner | None = None
        self.reach = 0
        self.memo: Memo | None = None

    def down(self, count: int) -> Frontier:
        frontier = self
        for _ in range(count):
            below = frontier.below
            assert below is not None
            frontier = below
        return frontier

    def top(self, count: int) -> list[Cell]:
        """The top `count` cells, bottom first."""
        cells: list[Cell] = []
        frontier: Frontier | None = self
        while frontier is not None and len(cells) < count:
            cells.append(frontier.cell)
            frontier = frontier.below
        cells.reverse()
        return cells

    def agrees(self, other: Frontier, count: int) -> bool:
        """Whether a step that reads only `count` cells cannot tell the two apart."""
        if self.lexer_state != other.lexer_state:
            return False
        mine: Frontier | None = self
        theirs: Frontier | None = other
        for _ in range(count):
            if mine is theirs:
                return True
            if mine is None or theirs is None or mine.cell is not theirs.cell:
                return False
            mine, theirs = mine.below, theirs.below
        return True


class Frontiers:
    """Interns the frontiers of one document, and applies and undoes interpolations on them."""

    def __init__(self) -> None:
        self._table: dict[tuple[Cell, Frontier | None, LexerState], Frontier] = {}

    def __len__(self) -> int:
        return len(self._table)

    def push(self, below: Frontier | None, cell: Cell, lexer_state: LexerState = ()) -> Frontier:
        key = (cell, below, lexer_state)
        frontier = self._table.get(key)
        if frontier is None:
            frontier = self._table[key] = Frontier(cell, below, lexer_state)
        return frontier

    def apply(self, frontier: Frontier, step: Interpolation) -> Frontier:
        return self.replace(frontier, len(step.removed), step.added, step.state_after)

    def undo(self, frontier: Frontier, step: Interpolation) -> Frontier:
        """Take the addendum's cells off and put the context anchor's back."""
        return self.replace(frontier, len(step.added), step.removed, step.state_before)

    def replace(
        self, frontier: Frontier, count: int, cells: tuple[Cell, ...], lexer_state: LexerState
    ) -> Frontier:
        # Only the top of a frontier carries a lexer state, so that all states share what lies below.
        base: Frontier | None = frontier
        for _ in range(count):
            assert base is not None
            base = base.below
        if not cells:
            assert base is not None
            return self.push(base.below, base.cell, lexer_state)
        if base is not None and base.lexer_state:
            base = self.push(base.below, base.cell)
        for index in range(len(cells) - 1):
            base = self.push(base, cells[index])
        return self.push(base, cells[-1], lexer_state)

    def clear(self) -> None:
        """Forget every frontier. Their caches hold cycles, which would otherwise wait for the collector."""
        for frontier in self._table.values():
            frontier.actions.clear()
            frontier.rarer = frontier.memo = None
        self._table = {}
