"""Pieces: runs of steps in a balanced tree, each summed up so that it can be reused or passed over whole.

A piece holds widths and relative depths only. It is right wherever the top `reach` cells are those that it
began on.
"""

from __future__ import annotations

from typing import Final

from gig_lsp.graph.footprint import NOWHERE
from gig_lsp.graph.frontier import Frontier, Frontiers
from gig_lsp.graph.interpolation import READ, SKIP
from gig_lsp.parsing.steps.step import Step

LEAF_STEPS: Final = 48
FANOUT: Final = 12

_NO_STEPS: Final[list[Step]] = []
_NO_CHILDREN: Final[list[Piece]] = []


class Piece:
    __slots__ = (
        "ahead",
        "children",
        "count",
        "effort",
        "entry",
        "exit",
        "faults",
        "growth",
        "height",
        "levels",
        "lexemes",
        "memos",
        "peak",
        "reach",
        "steps",
        "width",
    )

    def __init__(self, entry: Frontier, exit: Frontier) -> None:
        self.entry = entry
        self.exit = exit
        self.growth = exit.depth - entry.depth
        self.steps = _NO_STEPS
        self.children = _NO_CHILDREN
        self.height = 0
        self.width = 0
        self.count = 0
        self.lexemes = 0
        self.faults = 0
        self.effort = 0
        # Characters read past its end, and cells read of its entry.
        self.ahead = 0
        self.reach = 0
        # Relative to the entry's depth: the lowest of each level of its steps' footprints, and the deepest
        # frontier.
        self.levels: tuple[int, ...] = ()
        self.peak = 0
        # What `gig_lsp.tree.memos` has worked out from these steps and their text.
        self.memos: dict[object, object] | None = None

    def on(self, frontier: Frontier, frontiers: Frontiers) -> Piece:
        """This piece spliced onto a frontier that agrees with its entry."""
        if frontier is self.entry:
            return self
        cells = tuple(self.exit.top(self.reach + self.growth))
        moved = Piece(frontier, frontiers.replace(frontier, self.reach, cells, self.exit.lexer_state))
        moved.steps, moved.children, moved.height = self.steps, self.children, self.height
        moved.width, moved.count, moved.lexemes = self.width, self.count, self.lexemes
        moved.faults, moved.effort, moved.ahead = self.faults, self.effort, self.ahead
        moved.reach, moved.levels, moved.peak = self.reach, self.levels, self.peak
        moved.memos = self.memos
        return moved

    def all_steps(self) -> list[Step]:
        if not self.children:
            return self.steps
        return [step for child in self.children for step in child.all_steps()]

    def parts(self, frontiers: Frontiers) -> list[Piece]:
        """Its children, or the halves of a leaf; none for a single unit."""
        if self.children:
            return self.children
        steps = self.steps
        middle = len(steps) // 2
        while middle < len(steps) and steps[middle].joined:
            middle += 1
        if middle == len(steps):
            middle = len(steps) // 2
            while steps[middle].joined:
                middle -= 1
        if middle == 0:
            return []
        cut = self.exit
        for index in range(len(steps) - 1, middle - 1, -1):
            cut = frontiers.undo(cut, steps[index].interpolation)
        return [leaf(steps[:middle], self.entry, cut), leaf(steps[middle:], cut, self.exit)]


def leaf(steps: list[Step], entry: Frontier, exit: Frontier) -> Piece:
    piece = Piece(entry, exit)
    width = horizon = depth = floor = peak = lexemes = 0
    written = moved = begun = highest = NOWHERE
    for step in steps:
        interpolation = step.interpolation
        width += step.width
        if width + step.ahead > horizon:
            horizon = width + step.ahead
        if depth - step.reach < floor:
            floor = depth - step.reach
        if depth + interpolation.footprint.lowest < highest:
            levels = interpolation.footprint.levels
            written, moved, begun = (
                min(written, depth + levels[0]),
                min(moved, depth + levels[1]),
                min(begun, depth + levels[2]),
            )
            highest = max(max(written, moved), begun)
        depth += interpolation.growth
        if depth > peak:
            peak = depth
        kind = interpolation.kind
        if kind is READ or kind is SKIP:
            lexemes += 1
        if step.fault is not None:
            piece.faults += 1
            piece.effort += step.fault.effort
    piece.steps, piece.count, piece.lexemes = steps, len(steps), lexemes
    piece.width, piece.ahead = width, horizon - width
    piece.reach, piece.levels, piece.peak = min(-floor, entry.depth), (written, moved, begun), peak
    return piece


def branch(children: list[Piece]) -> Piece:
    """Each child must begin on the frontier that the one before ends on."""
    piece = Piece(children[0].entry, children[-1].exit)
    piece.children = children
    written = moved = begun = NOWHERE
    base = piece.entry.depth
    for child in children:
        depth = child.entry.depth - base
        piece.ahead = max(piece.ahead - child.width, child.ahead)
        piece.width += child.width
        piece.count += child.count
        piece.lexemes += child.lexemes
        piece.faults += child.faults
        piece.effort += child.effort
        if child.height >= piece.height:
            piece.height = child.height + 1
        if child.reach - depth > piece.reach:
            piece.reach = child.reach - depth
        levels = child.levels
        written, moved, begun = (
            min(written, depth + levels[0]),
            min(moved, depth + levels[1]),
            min(begun, depth + levels[2]),
        )
        if depth + child.peak > piece.peak:
            piece.peak = depth + child.peak
    piece.levels = (written, moved, begun)
    return piece


def balanced(pieces: list[Piece]) -> Piece:
    """One tree over pieces of any heights: neighbours of the lowest height are grouped first."""
    height = 0
    while len(pieces) > 1:
        grouped: list[Piece] = []
        run: list[Piece] = []
        for piece in pieces:
            if piece.height <= height:
                run.append(piece)
            else:
                grouped += _groups(run)
                grouped.append(piece)
                run = []
        pieces = grouped + _groups(run)
        height += 1
    return pieces[0]


def _groups(run: list[Piece]) -> list[Piece]:
    size = len(run)
    if size <= 1:
        return run
    count = -(-size // FANOUT)
    return [branch(run[size * index // count : size * (index + 1) // count]) for index in range(count)]
