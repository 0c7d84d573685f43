"""The old graph during an update: undone where edits reach, and spliced back wherever it still fits."""

from __future__ import annotations

from typing import Final

from gig_lsp.graph.frontier import Frontiers
from gig_lsp.parsing.limits import WINDOW, Limits
from gig_lsp.parsing.steps.piece import Piece
from gig_lsp.parsing.steps.step import Deleted, Work, has_lexeme
from gig_lsp.parsing.steps.trail import Trail

NEVER: Final = 1 << 50

_HALVINGS_PER_EDIT: Final = 200
"""After this many, a leaf that does not fit is parsed again whole, which is cheaper than sifting it."""
_DEPTH_MARGIN: Final = 10_000
"""Near the depth limit nothing is moved to another depth, since looking ahead could have crossed it."""


class Change:
    """The text from `start` to `old_end` gave way to text that ends at `new_end`."""

    def __init__(self, start: int, old_end: int, new_end: int, excerpt: str = "", origin: int = 0) -> None:
        self.start = start
        self.old_end = old_end
        self.new_end = new_end
        # The old text from `origin` on, where something was deleted, to tell the user what was undone.
        self.excerpt = excerpt
        self.origin = origin
        self.line_rest = WINDOW
        """How far its line goes on. A repair reads back to the start of its line."""


class _Remnant:
    __slots__ = ("offset", "piece", "stale")

    def __init__(self, offset: int, piece: Piece, stale: bool = False) -> None:
        # In the new text. A stale piece read text that has changed, and only waits here to be undone.
        self.offset = offset
        self.piece = piece
        self.stale = stale


class Remnants:
    def __init__(self, frontiers: Frontiers, behind: int, limits: Limits) -> None:
        self._frontiers = frontiers
        self._behind = behind
        self._limits = limits
        # The last first.
        self._remnants: list[_Remnant] = []
        # Old steps whose text is unchanged, but which the new ones have overtaken; the oldest first.
        self._overtaken: list[Piece] = []
        self._halvings = 0

    @property
    def next_offset(self) -> int:
        return self._remnants[-1].offset if self._remnants else NEVER

    def put_back(self, pieces: list[Piece]) -> None:
        """Set aside the pieces that the text begins with."""
        self._push(0, pieces)
        self._halvings = 0

    def cut(self, change: Change, work: Work) -> None:
        """Mark every unit that read any of the changed text as stale, and move what follows."""
        self._halvings += _HALVINGS_PER_EDIT
        start, old_end = change.start, change.old_end
        kept: list[_Remnant] = []
        cut: list[_Remnant] = []
        while self._remnants:
            remnant = self._remnants.pop()
            offset, piece = remnant.offset, remnant.piece
            if offset < start and (remnant.stale or offset + piece.width + piece.ahead <= start):
                kept.append(remnant)
            elif offset >= old_end + max(self._behind, change.line_rest + 1 if piece.faults else 0):
                remnant.offset += change.new_end - old_end
                kept.append(remnant)
            elif remnant.stale:
                remnant.offset = start
                kept.append(remnant)
            elif _is_deleted(remnant, change) or not self._open(remnant):
                cut.append(remnant)
                kept.append(remnant)
        is_long = sum([each.piece.count for each in cut if _is_deleted(each, change)]) > self._limits.undo
        dropped = {each for each in cut if is_long and _is_deleted(each, change)}
        for remnant in cut:
            if remnant in dropped:
                work.discarded += remnant.piece.lexemes
            elif change.excerpt:
                work.deleted[:0] = _deleted_lexemes(remnant, change)
        # Stale units in a row wait together where the first began, which is where the trail will stop.
        end = waits_at = -1
        for remnant in cut:
            waits_at = waits_at if remnant.offset == end else min(remnant.offset, start)
            end = remnant.offset + remnant.piece.width
            remnant.offset, remnant.stale = waits_at, True
        self._remnants = [each for each in reversed(kept) if each not in dropped]

    def splice_onto(self, trail: Trail) -> None:
        """Let the trail take over all that begins at its end and fits its frontier; undo what is stale."""
        while self.next_offset <= trail.offset:
            if self._remnants[-1].stale:
                self._undo_stale(trail)
                continue
            remnant = self._remnants.pop()
            piece = remnant.piece
            if remnant.offset == trail.offset and self._fits(piece, trail):
                self._undo_overtaken(trail.work)
                trail.splice(piece)
                continue
            if remnant.offset + piece.width >= trail.offset and (piece.children or self._halvings > 0):
                self._halvings -= 0 if piece.children else 1
                if self._open(remnant):
                    continue
            self._overtaken.append(piece)

    def drop_before(self, end: int, work: Work) -> None:
        """Give up what a trail that ends here has overtaken."""
        while self.next_offset < end:
            remnant = self._remnants.pop()
            if remnant.stale or remnant.offset + remnant.piece.width <= end or not self._open(remnant):
                self._overtaken.append(remnant.piece)
        self._undo_overtaken(work)

    def clear(self, work: Work) -> None:
        self.drop_before(NEVER, work)

    def _undo_stale(self, trail: Trail) -> None:
        """The stale steps go back on the trail and are undone. The parse goes on from the result."""
        continued: list[Piece] = []
        frontier = trail.frontier
        while self.next_offset <= trail.offset and self._remnants[-1].stale:
            piece = self._remnants.pop().piece
            if frontier.agrees(piece.entry, piece.reach):
                continued.append(piece)
                frontier = piece.on(frontier, self._frontiers).exit
            else:
                self._overtaken.append(piece)
        trail.retract(continued)

    def _undo_overtaken(self, work: Work) -> None:
        """They do not continue the trail, so each is undone on the frontier that it was applied to."""
        overtaken, self._overtaken = self._overtaken, []
        if sum([piece.count for piece in overtaken]) > self._limits.undo:
            work.discarded += sum([piece.lexemes for piece in overtaken])
            return
        for piece in reversed(overtaken):
            Trail(self._frontiers, piece.entry, work, None).retract([piece])

    def _open(self, remnant: _Remnant) -> bool:
        parts = remnant.piece.parts(self._frontiers)
        self._push(remnant.offset, parts)
        return bool(parts)

    def _push(self, offset: int, pieces: list[Piece]) -> None:
        offset += sum([piece.width for piece in pieces])
        for piece in reversed(pieces):
            offset -= piece.width
            self._remnants.append(_Remnant(offset, piece))

    def _fits(self, piece: Piece, trail: Trail) -> bool:
        frontier, limits = trail.frontier, self._limits
        if piece.faults and trail.effort + piece.effort > limits.effort:
            return False
        if frontier.depth > piece.entry.depth and frontier.depth + piece.peak > limits.depth - _DEPTH_MARGIN:
            return False
        return frontier.agrees(piece.entry, piece.reach)


def _is_deleted(remnant: _Remnant, change: Change) -> bool:
    return change.start <= remnant.offset and remnant.offset + remnant.piece.width <= change.old_end


def _deleted_lexemes(remnant: _Remnant, change: Change) -> list[Deleted]:
    """Newest first."""
    found: list[Deleted] = []
    end = remnant.offset + remnant.piece.width
    for step in reversed(remnant.piece.all_steps()):
        start = end - step.width + step.lead
        if has_lexeme(step.interpolation) and max(start, change.start) < min(end, change.old_end):
            text = change.excerpt[max(start - change.origin, 0) : end - change.origin]
            if text:
                found.append(Deleted(text, step.interpolation))
        end -= step.width
    return found
