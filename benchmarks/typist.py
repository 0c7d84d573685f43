"""Realistic typing: a new item goes in a key at a time, with no bracket closed for it, and out again."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Final

from benchmarks.documents import Sample

PLACES: Final = ("Top", "Middle", "End")
BURST: Final = 8
"""Keys between two jumps."""

Point = tuple[int, int]
"""A line, and a column in UTF-16 units."""
Key = tuple[int, int]
"""Which caret, and 1 for the item's next key or -1 for a backspace."""


@dataclass(frozen=True)
class Edit:
    offset: int
    start: Point
    old: str
    new: str

    @property
    def old_end(self) -> Point:
        return after(self.start, self.old)

    @property
    def new_end(self) -> Point:
        return after(self.start, self.new)


def after(point: Point, text: str) -> Point:
    lines = text.count("\n")
    width = len(text[text.rfind("\n") + 1 :].encode("utf-16-le")) // 2
    return point[0] + lines, width if lines else point[1] + width


def passes(sample: Sample) -> dict[str, list[Key]]:
    """Each leaves the text as it found it. The last has three items under way, so up to three are broken."""
    length = len(sample.strokes)
    found = {name: [(caret, 1)] * length + [(caret, -1)] * length for caret, name in enumerate(PLACES)}
    found["Jumps"] = [
        (caret, direction)
        for direction in (1, -1)
        for done in range(0, length, BURST)
        for caret in (0, 2, 1)
        for _ in range(min(BURST, length - done))
    ]
    return found


class Typist:
    """Turns keys into edits, knowing what has been typed at each caret."""

    def __init__(self, sample: Sample, carets: Sequence[int] | None = None) -> None:
        self._item = sample.new_item
        self._lengths = [0, *itertools.accumulate(map(len, sample.strokes))]
        self._carets = carets or sample.carets
        self._points = [after((0, 0), sample.text[:caret]) for caret in self._carets]
        self._typed = [0] * len(self._carets)

    @property
    def valid(self) -> bool:
        """Whether the text is sure to be valid, since no item is half typed."""
        return all(typed in (0, len(self._item)) for typed in self._typed)

    def press(self, key: Key) -> Edit:
        caret, direction = key
        return self._move(caret, self._lengths[self._lengths.index(self._typed[caret]) + direction])

    def clear(self) -> Iterator[Edit]:
        for caret, typed in enumerate(self._typed):
            if typed:
                yield self._move(caret, 0)

    def _move(self, caret: int, typed: int) -> Edit:
        before, self._typed[caret] = self._typed[caret], typed
        kept = min(before, typed)
        offset = self._carets[caret] + sum(self._typed[:caret]) + kept
        start = after(self._point(caret), self._item[:kept])
        return Edit(offset, start, self._item[kept:before], self._item[kept:typed])

    def _point(self, caret: int) -> Point:
        """Where a caret's item starts, now that the earlier ones have moved it."""
        point = self._points[0]
        for earlier in range(caret):
            line, column = after(point, self._item[: self._typed[earlier]])
            (from_line, from_column), (to_line, to_column) = self._points[earlier : earlier + 2]
            if from_line == to_line:
                point = line, column + to_column - from_column
            else:
                point = line + to_line - from_line, to_column
        return point
