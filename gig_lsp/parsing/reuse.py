"""The old graph during an update: cut where edits reach, and spliced back wherever it still fits."""

from __future__ import annotations

from typing import Final

from gig_lsp.graph.frontier import Frontiers
from gig_lsp.parsing.limits import MAX_DEPTH, MAX_EFFORT
from gig_lsp.parsing.steps.piece import Piece
from gig_lsp.parsing.steps.step import Work
from gig_lsp.parsing.steps.trail import Trail

NEVER: Final = 1 << 50

_HALVINGS_PER_EDIT: Final = 200
"""After this many, a leaf that does not fit is parsed again whole, which is cheaper than sifting it."""
_DEPTH_MARGIN: Final = 10_000
"""Near the depth limit nothing is moved to another depth, since looking ahead could have crossed it."""


class Remnants:
    def __init__(self, frontiers: Frontiers, behind: int) -> None:
        self._frontiers = frontiers
        self._behind = behind
        # Each piece with its offset in the new text, the last first.
        self._pieces: list[tuple[int, Piece]] = []
        self._halvings = 0

    @property
    def next_offset(self) -> int:
        return self._pieces[-1][0] if self._pieces else NEVER

    def put_back(self, pieces: list[Piece]) -> None:
        """Set aside the pieces that the text begins with."""
        end = sum([piece.width for piece in pieces])
        for piece in reversed(pieces):
            end -= piece.width
            self._pieces.append((end, piece))
        self._halvings = 0

    def cut(self, start: int, old_end: int, new_end: int, work: Work) -> None:
        """Undo every unit that read any of the changed text, and move what follows."""
        self._halvings += _HALVINGS_PER_EDIT
        kept: list[tuple[int, Piece]] = []
        while self._pieces:
            offset, piece = self._pieces.pop()
            if offset + piece.width + piece.ahead <= start and offset < start:
                kept.append((offset, piece))
            elif offset >= old_end + self._behind:
                kept.append((offset + new_end - old_end, piece))
            elif (start <= offset and offset + piece.width <= old_end) or not self._open(offset, piece):
                work.undone += piece.lexemes
        kept.reverse()
        self._pieces = kept

    def splice_onto(self, trail: Trail) -> None:
        """Let the trail take over all that begins at its end and fits its frontier."""
        while self.next_offset <= trail.offset:
            offset, piece = self._pieces.pop()
            if offset == trail.offset and _fits(piece, trail):
                trail.splice(piece)
                continue
            if offset + piece.width >= trail.offset and (piece.children or self._halvings > 0):
                self._halvings -= 0 if piece.children else 1
                if self._open(offset, piece):
                    continue
            trail.work.undone += piece.lexemes

    def drop_before(self, end: int, work: Work) -> None:
        """Drop what a trail that ends here has overtaken."""
        while self.next_offset < end:
            offset, piece = self._pieces.pop()
            if offset + piece.width <= end or not self._open(offset, piece):
                work.undone += piece.lexemes

    def discard(self, work: Work) -> None:
        work.undone += sum([piece.lexemes for _, piece in self._pieces])
        self._pieces = []

    def _open(self, offset: int, piece: Piece) -> bool:
        parts = piece.parts(self._frontiers)
        offset += piece.width
        for part in reversed(parts):
            offset -= part.width
            self._pieces.append((offset, part))
        return bool(parts)


def _fits(piece: Piece, trail: Trail) -> bool:
    frontier = trail.frontier
    if piece.faults and trail.effort + piece.effort > MAX_EFFORT:
        return False
    if frontier.depth > piece.entry.depth and frontier.depth + piece.peak > MAX_DEPTH - _DEPTH_MARGIN:
        return False
    return frontier.agrees(piece.entry, piece.reach)
