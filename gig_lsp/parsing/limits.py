"""Where the parser stops trying. Each limit counts steps or characters, so results never depend on speed."""

from typing import Final

MAX_LENGTH: Final = 64 * 1024 * 1024
"""Characters in a document."""

MAX_DEPTH: Final = 500_000
"""Phrases open at once. Each keeps about half a kilobyte."""

SEARCH_STEPS: Final = 50_000
SEARCH_STEPS_PER_LEXEME: Final = 20
"""The search of one ambiguous stretch takes at most the first, plus the second for each of its lexemes."""

MAX_RIVALS: Final = 24
"""How many other readings are followed to learn whether a choice is settled."""

MAX_EFFORT: Final = 300_000
"""Steps spent on all the errors of one document. Past this it is in some other language."""
EFFORT_OF_A_REPAIR: Final = 200
"""What weighing up the repairs for one error counts as, besides the steps that it reads ahead."""

MAX_DIAGNOSTICS: Final = 100
"""Errors shown for one document."""
