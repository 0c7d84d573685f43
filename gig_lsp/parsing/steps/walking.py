"""Finds steps in a tree of pieces, passing over whole pieces by their sums."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from gig_lsp.graph.footprint import BEGUN
from gig_lsp.graph.frontier import Frontier, Frontiers
from gig_lsp.graph.interpolation import READ, SKIP
from gig_lsp.parsing.steps.piece import Piece
from gig_lsp.parsing.steps.step import Placed, Step

# What a search can look for, besides a level of the steps' footprints.
ANY: Final = -1
WITH_LEXEME: Final = -2
WITH_FAULT: Final = -3


class Spot:
    """A piece, and where it is: in its parent, and in the document."""

    __slots__ = ("depth", "index", "offset", "parent", "piece", "place")

    def __init__(
        self, piece: Piece, parent: Spot | None, place: int, index: int, offset: int, depth: int
    ) -> None:
        self.piece = piece
        self.parent = parent
        self.place = place
        self.index = index
        self.offset = offset
        self.depth = depth

    def children(self) -> list[Spot]:
        spots: list[Spot] = []
        index, offset, depth = self.index, self.offset, self.depth
        for place, child in enumerate(self.piece.children):
            spots.append(Spot(child, self, place, index, offset, depth))
            index += child.count
            offset += child.width
            depth += child.growth
        return spots


class Cursor(Placed):
    """A placed step that can find its neighbours."""

    __slots__ = ("spot",)

    def __init__(self, step: Step, index: int, origin: int, depth: int, spot: Spot) -> None:
        self.step = step
        self.interpolation = step.interpolation
        self.index = index
        self.origin = origin
        self.start = origin + step.lead
        self.end = origin + step.width
        self.depth = depth
        self.spot = spot

    def later(self, wanted: int = ANY, level: int = 0) -> Cursor | None:
        """The next step that has what is wanted, or whose footprint has the wanted level this low."""
        spot = self.spot
        depth = self.depth + self.interpolation.growth
        return _first(spot, self.index - spot.index + 1, self.end, depth, wanted, level)

    def earlier(self, wanted: int = ANY, level: int = 0) -> Cursor | None:
        spot: Spot | None = self.spot
        at, end, depth = self.index - self.spot.index, self.origin, self.depth
        while spot is not None:
            steps = spot.piece.steps
            while at > 0:
                at -= 1
                step = steps[at]
                interpolation = step.interpolation
                end -= step.width
                depth -= interpolation.growth
                if (
                    (depth + interpolation.footprint.levels[wanted] <= level)
                    if wanted >= 0
                    else _has(step, wanted)
                ):
                    return Cursor(step, spot.index + at, end, depth, spot)
            spot = _leaf_before(spot, wanted, level)
            if spot is not None:
                piece = spot.piece
                at, end, depth = piece.count, spot.offset + piece.width, spot.depth + piece.growth
        return None

    def onward(self, wanted: int = ANY) -> Iterator[Cursor]:
        """This step, if it has what is wanted, and the later ones that do."""
        cursor = self if _has(self.step, wanted) else self.later(wanted)
        while cursor is not None:
            yield cursor
            cursor = cursor.later(wanted)

    def backward(self) -> Iterator[Cursor]:
        """This step and those before it."""
        cursor: Cursor | None = self
        while cursor is not None:
            yield cursor
            cursor = cursor.earlier()

    def beginning(self, depth: int) -> tuple[Cursor | None, int]:
        """The step that the text of a cell before this step begins with, and its cell's depth back then."""
        cursor = self.earlier(BEGUN, depth)
        while cursor is not None:
            footprint = cursor.interpolation.footprint
            above = depth - cursor.depth - footprint.begun
            if above >= len(footprint.origins):
                break
            depth = cursor.depth + footprint.origins[above]
            cursor = cursor.earlier(BEGUN, depth)
        return cursor, depth


def top(root: Piece) -> Spot:
    return Spot(root, None, 0, 0, 0, 1)


def step_at(root: Piece, wanted: int) -> Cursor:
    """By its index."""
    return _descend(root, wanted, False)


def first_ending_at(root: Piece, offset: int) -> Cursor:
    """The first step that ends at or after an offset; the last step if none does."""
    return _descend(root, offset, True)


def frontier_before(root: Piece, index: int, frontier: Frontier, frontiers: Frontiers) -> Frontier:
    """The frontier that the step at `index` was applied to, given the initial one."""
    pieces, steps = before(root, index)
    for piece in pieces:
        frontier = piece.on(frontier, frontiers).exit
    for step in steps:
        frontier = frontiers.apply(frontier, step.interpolation)
    return frontier


def before(root: Piece, index: int) -> tuple[list[Piece], list[Step]]:
    """The steps before `index`: whole pieces, and then some of a leaf."""
    pieces: list[Piece] = []
    piece = root
    while piece.children:
        children = piece.children
        for place, piece in enumerate(children, 1):
            if index < piece.count or place == len(children):
                break
            index -= piece.count
            pieces.append(piece)
    return pieces, piece.steps[:index]


def _descend(root: Piece, wanted: int, by_offset: bool) -> Cursor:
    spot = top(root)
    index, offset, depth = 0, 0, 1
    while spot.piece.children:
        children = spot.piece.children
        for place, piece in enumerate(children):
            holds = offset + piece.width >= wanted if by_offset else index + piece.count > wanted
            if holds or place == len(children) - 1:
                spot = Spot(piece, spot, place, index, offset, depth)
                break
            index += piece.count
            offset += piece.width
            depth += piece.growth
    steps = spot.piece.steps
    for step in steps[:-1]:
        if offset + step.width >= wanted if by_offset else index >= wanted:
            break
        index += 1
        offset += step.width
        depth += step.interpolation.growth
    return Cursor(steps[index - spot.index], index, offset, depth, spot)


def _first(spot: Spot | None, at: int, origin: int, depth: int, wanted: int, level: int) -> Cursor | None:
    while spot is not None:
        steps = spot.piece.steps
        count = len(steps) if wanted != WITH_FAULT or spot.piece.faults else 0
        while at < count:
            step = steps[at]
            interpolation = step.interpolation
            if (
                (depth + interpolation.footprint.levels[wanted] <= level)
                if wanted >= 0
                else _has(step, wanted)
            ):
                return Cursor(step, spot.index + at, origin, depth, spot)
            origin += step.width
            depth += interpolation.growth
            at += 1
        spot = _leaf_after(spot, wanted, level)
        if spot is not None:
            at, origin, depth = 0, spot.offset, spot.depth
    return None


def _has(step: Step, wanted: int) -> bool:
    if wanted == WITH_LEXEME:
        return step.interpolation.kind is READ or step.interpolation.kind is SKIP
    return wanted == ANY or step.fault is not None


def _may_have(piece: Piece, depth: int, wanted: int, level: int) -> bool:
    if wanted >= 0:
        return depth + piece.levels[wanted] <= level
    return wanted == ANY or (piece.lexemes if wanted == WITH_LEXEME else piece.faults) > 0


def _leaf_after(spot: Spot, wanted: int, level: int) -> Spot | None:
    piece = spot.piece
    index, offset, depth = spot.index + piece.count, spot.offset + piece.width, spot.depth + piece.growth
    parent, place = spot.parent, spot.place + 1
    while parent is not None:
        children = parent.piece.children
        if place == len(children):
            place, parent = parent.place + 1, parent.parent
            continue
        piece = children[place]
        if _may_have(piece, depth, wanted, level):
            spot = Spot(piece, parent, place, index, offset, depth)
            if not piece.children:
                return spot
            parent, place = spot, 0
        else:
            index += piece.count
            offset += piece.width
            depth += piece.growth
            place += 1
    return None


def _leaf_before(spot: Spot, wanted: int, level: int) -> Spot | None:
    index, offset, depth = spot.index, spot.offset, spot.depth
    parent, place = spot.parent, spot.place - 1
    while parent is not None:
        if place < 0:
            place, parent = parent.place - 1, parent.parent
            continue
        piece = parent.piece.children[place]
        if _may_have(piece, depth - piece.growth, wanted, level):
            spot = Spot(piece, parent, place, index - piece.count, offset - piece.width, depth - piece.growth)
            if not piece.children:
                return spot
            parent, place = spot, len(piece.children) - 1
        else:
            index -= piece.count
            offset -= piece.width
            depth -= piece.growth
            place -= 1
    return None
