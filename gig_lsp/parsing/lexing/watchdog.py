"""Guards against a pattern whose many matches, each within its time limit, would never end."""

import time
from typing import Final

from gig_lsp.grammar.regex.pattern import MATCH_SECONDS, Pattern

_SLOW_SECONDS: Final = 0.005
_SECONDS_PER_CHARACTER: Final = 1e-6
_MOST_SLOW_MATCHES: Final = 20
"""A few matches may seem slow only because the garbage collector ran meanwhile."""


class Watchdog:
    def __init__(self) -> None:
        self._slow = 0
        self._seconds = 0.0
        # Recovery scans the same place over and over.
        self._known: dict[tuple[Pattern, int], tuple[int, int]] = {}

    def forget(self) -> None:
        """The window has moved."""
        self._known.clear()

    def scan(self, pattern: Pattern, window: str, start: int) -> tuple[int, int]:
        found = self._known.get((pattern, start))
        if found is None:
            began = time.thread_time()
            found = self._known[pattern, start] = pattern.scan(window, start)
            usual = _SLOW_SECONDS + _SECONDS_PER_CHARACTER * (found[1] - start)
            seconds = time.thread_time() - began
            # A clock that ticks seldom, as on Windows, lays the time of hundreds of matches on one.
            if seconds > usual:
                began = time.thread_time()
                pattern.scan(window, start)
                seconds = time.thread_time() - began
            if seconds > usual:
                self._slow += 1
                self._seconds += seconds
                if self._slow > _MOST_SLOW_MATCHES and self._seconds > MATCH_SECONDS:
                    raise TimeoutError
        return found
