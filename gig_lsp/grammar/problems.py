"""What can be wrong with a grammar or a configuration."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from gig_lsp.text.place import Place


@dataclass(frozen=True)
class Problem:
    place: Place
    message: str
    severity: Literal["error", "warning"] = "error"
    code: Literal["grammar", "config"] = "grammar"
    cause: Problem | None = None
    """The problem in another file that this one comes from."""

    def __str__(self) -> str:
        return f"{self.place}: {self.severity}: {self.message}"


class GrammarError(Exception):
    """A grammar cannot be used. `files` names all that were read, since a change to any may mend it."""

    def __init__(self, problems: list[Problem], files: tuple[str, ...] = ()) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems
        self.files = files


class ProblemError(Exception):
    """Ends the reading of one statement, or of one file, at its first problem."""

    def __init__(self, place: Place, message: str) -> None:
        super().__init__(message)
        self.problem = Problem(place, message)


class LimitReached(Exception):
    """Parsing cannot go on. The message says why, for the user."""
