"""Finds steps in a tree of pieces, passing over whole pieces by their sums."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from gig_lsp.graph.frontier import Frontier, Frontiers
from gig_lsp.parsing.steps.piece import Piece
from gig_lsp.parsing.steps.step import Placed

ANY_LEVEL: Final = 1 << 40

_Spot = tuple[Piece, int, int, int]
"""A piece, and the index, offset and depth at which it begins."""


def level_of(placed: Placed) -> int:
    """The depth of the lowest cell that begins with this step."""
    return placed.depth + placed.interpolation.growth - placed.interpolation.opens + 1


def forward(root: Piece, first: int, level: int = ANY_LEVEL, faults: bool = False) -> Iterator[Placed]:
    """The steps from index `first` on; only those with a fault, if asked.

    With a `level`, the steps passed over are those that change no cell below that depth.
    """
    pending: list[_Spot] = [(root, 0, 0, 1)]
    while pending:
        piece, index, offset, depth = pending.pop()
        if index + piece.count <= first or depth + piece.level > level or (faults and not piece.faults):
            continue
        if piece.children:
            pending.extend(reversed(_children(piece, index, offset, depth)))
        for step in piece.steps:
            after = depth + step.interpolation.growth
            if index >= first and after - step.interpolation.touches < level and (step.fault or not faults):
                yield Placed(step, index, offset, depth)
            index += 1
            offset += step.width
            depth = after


def backward(root: Piece, last: int, level: int = ANY_LEVEL) -> Iterator[Placed]:
    """The steps from index `last` back to the first; only those at or below `level`, if asked."""
    pending: list[_Spot] = [(root, 0, 0, 1)]
    while pending:
        piece, index, offset, depth = pending.pop()
        if index > last or depth + piece.level > level:
            continue
        if piece.children:
            pending.extend(_children(piece, index, offset, depth))
        index, offset, depth = index + piece.count, offset + piece.width, depth + piece.growth
        for step in reversed(piece.steps):
            index -= 1
            offset -= step.width
            opened = depth - step.interpolation.touches
            depth -= step.interpolation.growth
            if index <= last and opened < level:
                yield Placed(step, index, offset, depth)


def opening(root: Piece, last: int, depth: int) -> Placed | None:
    """The step that begins the node of the cell at `depth`, in the frontier after step `last`."""
    for placed in backward(root, last, depth):
        if level_of(placed) <= depth:
            return placed
    return None


def first_ending_at(root: Piece, wanted: int) -> int:
    """The index of the first step that ends at or after an offset; the last step's if none does."""
    piece, index, offset = root, 0, 0
    while piece.children:
        children = piece.children
        for piece in children:
            if offset + piece.width >= wanted or piece is children[-1]:
                break
            index += piece.count
            offset += piece.width
    for step in piece.steps:
        offset += step.width
        if offset >= wanted:
            break
        index += 1
    return min(index, root.count - 1)


def frontier_before(root: Piece, index: int, frontier: Frontier, frontiers: Frontiers) -> Frontier:
    """The frontier that the step at `index` was applied to, given the initial one."""
    piece = root
    while piece.children:
        children = piece.children
        for piece in children:
            if index < piece.count or piece is children[-1]:
                break
            index -= piece.count
            frontier = piece.on(frontier, frontiers).exit
    for step in piece.steps[:index]:
        frontier = frontiers.apply(frontier, step.interpolation)
    return frontier


def _children(piece: Piece, index: int, offset: int, depth: int) -> list[_Spot]:
    spots: list[_Spot] = []
    for child in piece.children:
        spots.append((child, index, offset, depth))
        index += child.count
        offset += child.width
        depth += child.exit.depth - child.entry.depth
    return spots
