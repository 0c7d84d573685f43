"""The graph under construction: its steps so far, and its frontier."""

from __future__ import annotations

from collections.abc import Callable

from gig_lsp.graph.frontier import Frontier, Frontiers
from gig_lsp.graph.interpolation import END
from gig_lsp.parsing.steps.piece import LEAF_STEPS, Piece, leaf
from gig_lsp.parsing.steps.step import FaultKind, Placed, Step, Work, has_lexeme

Trace = Callable[[bool, Placed], None]
"""Told of each step as it is applied (True) or undone (False)."""


class Trail:
    def __init__(self, frontiers: Frontiers, initial: Frontier, work: Work, trace: Trace | None) -> None:
        self.work = work
        self.trace = trace
        self.offset = 0
        self.frontier = initial
        self.effort = 0
        self.pieces: list[Piece] = []
        # The newest steps, not yet in a piece; the first `sealed` of them are whole units.
        self.steps: list[Step] = []
        self.sealed = 0
        self._entry = initial
        self._stored = 0
        self._frontiers = frontiers

    @property
    def finished(self) -> bool:
        steps = self.steps
        if not steps and self.pieces:
            piece = self.pieces[-1]
            while piece.children:
                piece = piece.children[-1]
            steps = piece.steps
        if not steps:
            return False
        fault = steps[-1].fault
        return steps[-1].interpolation.kind == END or (
            fault is not None and fault.kind == FaultKind.ABANDONED
        )

    def apply(self, step: Step, after: Frontier) -> None:
        if self.trace is not None:
            self.trace(True, Placed(step, self._stored + len(self.steps), self.offset, self.frontier.depth))
        self.steps.append(step)
        self.offset += step.width
        self.frontier = after
        if has_lexeme(step.interpolation):
            self.work.applied += 1
        if step.fault is not None:
            self.effort += step.fault.effort

    def undo(self) -> None:
        step = self.steps.pop()
        self.sealed = min(self.sealed, len(self.steps))
        self.offset -= step.width
        self.frontier = self._frontiers.undo(self.frontier, step.interpolation)
        if has_lexeme(step.interpolation):
            self.work.undone += 1
        if step.fault is not None:
            self.effort -= step.fault.effort
        if self.trace is not None:
            self.trace(False, Placed(step, self._stored + len(self.steps), self.offset, self.frontier.depth))

    def retract(self, pieces: list[Piece]) -> None:
        """Take over old steps that continue the trail, and undo them, newest first."""
        for piece in pieces:
            self.steps.extend(piece.all_steps())
            self.frontier = piece.on(self.frontier, self._frontiers).exit
            self.offset += piece.width
            self.effort += piece.effort
        self.drop_unsealed()

    def seal(self, first: int, horizon: int, floor: int) -> None:
        """Make a unit of the steps from `first` on. It read text up to `horizon`, cells above `floor`."""
        for index in range(first + 1, len(self.steps)):
            self.steps[index] = self.steps[index].joining()
        last = self.steps[-1]
        last.ahead = max(horizon - self.offset, 0)
        last.reach = self.frontier.depth - last.interpolation.growth - floor
        self.sealed = len(self.steps)

    def drop_unsealed(self) -> None:
        while len(self.steps) > self.sealed:
            self.undo()

    def reopen(self, count: int) -> int:
        """Bring up to `count` sealed steps within reach of `undo`. Returns how many came back."""
        before = len(self.steps)
        while self.sealed < count and self.pieces:
            piece = self.pieces.pop()
            frontier = piece.entry
            for child in piece.children:
                self.pieces.append(child.on(frontier, self._frontiers))
                frontier = self.pieces[-1].exit
            if piece.steps:
                self.steps = piece.steps + self.steps
                self.sealed += piece.count
                self._stored -= piece.count
                self._entry = piece.entry
        return len(self.steps) - before

    def splice(self, piece: Piece) -> None:
        """Take over old steps, unchanged."""
        piece = piece.on(self.frontier, self._frontiers)
        if piece.steps and len(self.steps) + piece.count < LEAF_STEPS:
            self.steps.extend(piece.steps)
            self.sealed = len(self.steps)
        else:
            self.store()
            self.pieces.append(piece)
            self._stored += piece.count
            self._entry = piece.exit
        self.offset += piece.width
        self.effort += piece.effort
        self.frontier = piece.exit

    def store(self) -> None:
        """Move the newest steps, which must all be sealed, into a piece."""
        if self.steps:
            self.pieces.append(leaf(self.steps, self._entry, self.frontier))
            self._stored += len(self.steps)
            self._entry = self.frontier
            self.steps = []
            self.sealed = 0
