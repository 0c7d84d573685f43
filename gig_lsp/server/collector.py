"""Keeps Python's garbage collector off the keystroke.

What a long parse builds lives long, so it is frozen, which hides it from the collector. Garbage that
is frozen by mistake stays until a thaw, which takes a full collection, and so waits until nobody is typing.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final

LONG_SLICES: Final = 8
"""A parse is long from this slice on."""


class Collector:
    def __init__(self) -> None:
        self._slices = 0
        self._thaw = False

    def parsing(self) -> None:
        """Call after each slice that leaves work to do."""
        self._slices += 1
        if self._slices == LONG_SLICES:
            gc.collect()
        if self._slices >= LONG_SLICES:
            gc.freeze()

    def parsed(self) -> None:
        """Call when no document has work left."""
        self._slices = 0

    def discarded(self) -> None:
        """Note that something that may be frozen is now garbage."""
        self._thaw = True

    @contextmanager
    def working(self) -> Iterator[None]:
        """Around each slice of an answer. Of a long one, some objects will soon be garbage."""
        if self._slices >= LONG_SLICES:
            gc.disable()  # all that it makes is about to be frozen
        try:
            yield
        finally:
            gc.enable()
        self._slices += 1
        if self._slices >= LONG_SLICES:
            gc.freeze()
            self._thaw = True

    def rest(self) -> None:
        """Call when the user pauses."""
        if self._thaw:
            self._thaw = False
            gc.unfreeze()
            gc.collect()
            gc.freeze()
        else:
            gc.collect()
