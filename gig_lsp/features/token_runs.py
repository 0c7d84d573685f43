"""A document's semantic tokens as a tree of runs. Two versions share most runs, so they compare quickly."""

from __future__ import annotations

from array import array
from typing import Final, NamedTuple

NUMBERS: Final = 5
"""For each token."""

Point = tuple[int, int]
"""Lines down, and the column; on the first line, counted from where the run begins."""


class TokenRun:
    __slots__ = ("children", "count", "data", "extent", "last")

    def __init__(
        self, data: array[int], children: list[TokenRun], count: int, extent: Point, last: Point
    ) -> None:
        # A leaf's tokens, the first placed from the beginning of the run.
        self.data = data
        self.children = children
        self.count = count
        # Where its text ends, and where its last token begins.
        self.extent = extent
        self.last = last


class Edit(NamedTuple):
    """In numbers, not tokens."""

    start: int
    deleted: int
    data: list[int]


_NO_DATA: Final = array("I")


def joined(children: list[TokenRun]) -> TokenRun:
    extent = last = (0, 0)
    count = 0
    for child in children:
        if child.count:
            last = _after(extent, child.last)
        extent = _after(extent, child.extent)
        count += child.count
    return TokenRun(_NO_DATA, children, count, extent, last)


def encoded(root: TokenRun, first: int, stop: int) -> list[int]:
    """The tokens from the `first` up to `stop`, as they are in the whole list."""
    data: list[int] = []
    at = previous = (0, 0)
    index = 0
    pending = [root]
    while pending and index < stop:
        run = pending.pop()
        if run.count and index + run.count > first:
            if run.children:
                pending.extend(reversed(run.children))
                continue
            own = run.data.tolist()
            line, column = _after(at, (own[0], own[1]))
            own[0], own[1] = line - previous[0], column - previous[1] if line == previous[0] else column
            data += own[max(first - index, 0) * NUMBERS : (stop - index) * NUMBERS]
        if run.count:
            previous = _after(at, run.last)
        at = _after(at, run.extent)
        index += run.count
    return data


def edits(old: TokenRun, new: TokenRun) -> list[Edit]:
    """At most one, which makes the old tokens the new."""
    head = _shared(old, new, False)
    # The first token after a change is placed from one within it.
    tail = max(min(_shared(old, new, True) - 1, old.count - head, new.count - head), 0)
    before, after = encoded(old, head, old.count - tail), encoded(new, head, new.count - tail)
    start, kept, most = 0, 0, min(len(before), len(after))
    while start < most and before[start : start + NUMBERS] == after[start : start + NUMBERS]:
        start += NUMBERS
    while (
        kept < most - start
        and before[-kept - NUMBERS : len(before) - kept] == after[-kept - NUMBERS : len(after) - kept]
    ):
        kept += NUMBERS
    edit = Edit(head * NUMBERS + start, len(before) - start - kept, after[start : len(after) - kept])
    return [edit] if edit.deleted or edit.data else []


def _shared(old: TokenRun, new: TokenRun, from_end: bool) -> int:
    """How many tokens lie in the runs that both begin, or end, with."""
    olds, news = [old], [new]
    count = 0
    while olds and news:
        if olds[-1] is news[-1]:
            count += olds.pop().count
            news.pop()
            continue
        is_old_larger = olds[-1].count >= news[-1].count
        side = olds if olds[-1].children and (is_old_larger or not news[-1].children) else news
        if not side[-1].children:
            break
        children = side.pop().children
        side.extend(children if from_end else reversed(children))
    return count


def _after(point: Point, further: Point) -> Point:
    return point[0] + further[0], further[1] if further[0] else point[1] + further[1]
