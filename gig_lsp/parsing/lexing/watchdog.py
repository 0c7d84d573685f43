"""Guards against a pattern whose many matches, each within its time limit, would never end."""

import time
from typing import Final

from gig_lsp.grammar.regex.pattern import MATCH_SECONDS, Pattern

_SECONDS_PER_CHARACTER: Final = 5e-5
"""Matching may take this long for each character that the lexer gets further, besides MATCH_SECONDS."""
_SLOW_SECONDS: Final = 0.0002
_DOUBTFUL_SECONDS: Final = 0.005
"""A longer match is timed again. It may have been charged with a pause of the garbage collector, or with
hundreds of other matches by a clock that ticks seldom, as on Windows."""

_MOST_IN_VAIN: Final = 10_000_000
_IN_VAIN_PER_CHARACTER: Final = 1000
_FEWEST_IN_VAIN: Final = 100
"""The allowance for characters read by matches that look far ahead, as that of an unclosed comment does."""


class Watchdog:
    """Raises TimeoutError."""

    def __init__(self) -> None:
        self._seconds = 0.0
        self._vain = 0
        self._in_vain = 0
        # The span of the text that such matches began in.
        self._first = -1
        self._last = -1
        # Recovery scans the same place over and over.
        self._known: dict[tuple[Pattern, int], tuple[int, int]] = {}

    def forget(self) -> None:
        """The window has moved."""
        self._known.clear()

    def scan(self, pattern: Pattern, window: str, start: int, offset: int) -> tuple[int, int]:
        """`offset` is where `start` is in the whole text."""
        found = self._known.get((pattern, start))
        if found is None:
            began = time.thread_time()
            found = self._known[pattern, start] = pattern.scan(window, start)
            seconds = time.thread_time() - began
            if seconds > _DOUBTFUL_SECONDS:
                began = time.thread_time()
                pattern.scan(window, start)
                seconds = min(seconds, time.thread_time() - began)
            if seconds > _SLOW_SECONDS:
                self._seconds += seconds
                allowed = MATCH_SECONDS + _SECONDS_PER_CHARACTER * (self._advance(offset) + found[1] - start)
                if self._seconds > allowed:
                    raise TimeoutError
        return found

    def read_in_vain(self, characters: int, offset: int) -> None:
        self._vain += 1
        self._in_vain += characters
        allowed = _MOST_IN_VAIN + _IN_VAIN_PER_CHARACTER * self._advance(offset)
        if self._vain >= _FEWEST_IN_VAIN and self._in_vain > allowed:
            raise TimeoutError

    def _advance(self, offset: int) -> int:
        if self._first < 0:
            self._first = offset
        self._last = max(self._last, offset)
        return self._last - self._first
