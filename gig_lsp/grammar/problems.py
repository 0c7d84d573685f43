"""What can be wrong with a grammar."""

from dataclasses import dataclass
from typing import Literal

from gig_lsp.text.place import Place


@dataclass(frozen=True)
class Problem:
    place: Place
    message: str
    severity: Literal["error", "warning"] = "error"

    def __str__(self) -> str:
        return f"{self.place}: {self.severity}: {self.message}"


class GrammarError(Exception):
    """A grammar cannot be used. `files` names all that were read, since a change to any may mend it."""

    def __init__(self, problems: list[Problem], files: tuple[str, ...] = ()) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems
        self.files = files


class LimitReached(Exception):
    """Parsing cannot go on. The message says why, for the user."""
