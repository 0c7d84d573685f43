"""Where the parser stops trying. Each limit counts steps or characters, so results never depend on speed."""

from dataclasses import dataclass
from typing import Final

WINDOW: Final = 400
"""Characters on either side of a failure that recovery reads. A repair must get through those after it."""
MOST_DEAD_ENDS: Final = 6
"""How many of the paths that got furthest recovery may start from."""


@dataclass(frozen=True)
class Limits:
    length: int = 64 * 1024 * 1024
    """Characters in a document."""
    depth: int = 500_000
    """Phrases open at once. Each keeps about half a kilobyte."""
    rivals: int = 24
    """Other readings that are followed one by one. With more, a CFG's readings share their stacks."""
    search_steps: int = 50_000
    search_steps_per_lexeme: int = 20
    """Backtracking in one stretch takes at most the first, plus the second for each lexeme."""
    shared_steps: int = 2_500_000
    shared_steps_per_character: int = 40
    """The same for the search on shared stacks, whose steps are much smaller."""
    effort: int = 300_000
    """Steps spent on all the errors of one document. Past this it is in some other language."""
    diagnostics: int = 100
    """Errors shown for one document."""
    undo: int = 500
    """Steps in a row that an edit undoes one by one. A longer stretch is dropped whole."""


USUAL_LIMITS: Final = Limits()
