"""The top cells of one frontier, as the rules for one lexeme read them."""

from typing import Final

from gig_lsp.grammar.gig.compile.composition import Composition
from gig_lsp.grammar.gig.runtime.cells import Freezer, content_of
from gig_lsp.grammar.problems import LimitReached
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import Cell

MAX_UNFINISHED: Final = 2000
"""Nodes that a far-reaching rule may have to read. It reads them all at each use."""
MAX_TIED: Final = 150
"""Nested phrases that share an open feature. Each word that could settle it rewrites them all."""

Cells = tuple[Cell, ...]


class Top:
    def __init__(self, frontier: Frontier, freezer: Freezer) -> None:
        self._rest: Frontier | None = frontier
        self._depth = frontier.depth
        self._freezer = freezer
        # Both from the top down.
        self._cells: list[Cell] = []
        self._folded: list[Cell] = []

    def reach(self, composition: Composition, depth: int) -> int:
        """How many cells it takes to apply a rule whose anchor is in the cell `depth` from the top."""
        # Settling a feature changes each phrase above that shares it.
        settled, tied = composition.settled, depth
        while (
            settled and tied < self._depth and (settled := settled & content_of(self._at(tied)).shape[0].ties)
        ):
            tied += 1
        if tied - depth > MAX_TIED:
            raise LimitReached(f"more than {MAX_TIED} nested phrases wait for one word's features here")
        if not composition.is_far:
            return max(min(depth + composition.height, self._depth), tied)
        if sum(len(content_of(cell).shape) for cell in self.cells(self._depth)) > MAX_UNFINISHED:
            raise LimitReached(
                f"rule `{composition.rule.name}` would have to read more than "
                f"{MAX_UNFINISHED:,} nodes of this sentence"
            )
        return self._depth

    def cells(self, count: int) -> Cells:
        """Bottom first."""
        self._at(count)
        return tuple(self._cells[count - 1 :: -1])

    def seen_by(self, composition: Composition, depth: int, reach: int) -> tuple[Cells, int]:
        """Those cells, with all above the anchor's folded into one; and the anchor's depth among them.

        So a step costs the same however deep the finished member is, and serves for all that look alike.
        """
        if depth == 1 or composition.is_far:
            return self.cells(reach), depth
        self._at(reach)
        cells, folded = self._cells, self._folded
        while (done := len(folded)) < depth - 1:
            folded.append(self._freezer.folded(cells[done + 1], cells[done], folded[-1] if done else None))
        return (*cells[reach - 1 : depth - 2 : -1], folded[depth - 2]), 2

    def _at(self, depth: int) -> Cell:
        while len(self._cells) < depth and self._rest is not None:
            self._cells.append(self._rest.cell)
            self._rest = self._rest.below
        return self._cells[depth - 1]
