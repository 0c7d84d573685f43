"""Places in grammar and configuration files."""

from dataclasses import dataclass
from typing import Final

from gig_lsp.text.store import Text

BOM: Final = "\ufeff"


@dataclass(frozen=True)
class Place:
    """A spot in a grammar or configuration file. Lines and columns count from 1, in code points."""

    path: str
    line: int = 1
    column: int = 1
    length: int = 0

    def seen_from(self, other: "Place") -> str:
        """For a message that is shown at the other place."""
        return f"on line {self.line}" + ("" if self.path == other.path else f" of {self.path}")

    def __str__(self) -> str:
        return f"{self.path}:{self.line}:{self.column}"


def place_of(path: str, text: Text, start: int, length: int) -> Place:
    line, column = text.position(start, "utf-32")
    if line == 0 and column and text.slice(0, 1) == BOM:
        column -= 1
    return Place(path, line + 1, column + 1, length)


def span_of(place: Place, text: Text) -> tuple[int, int]:
    """A place with no length covers the rest of its line, so that it can be seen."""
    line = max(0, min(place.line, text.line_count) - 1)
    line_start, line_end = text.line_start(line), text.line_end(line)
    if line == 0 and text.slice(0, 1) == BOM:
        line_start += 1
    start = min(line_start + max(place.column - 1, 0), line_end)
    return start, min(start + place.length, text.length) if place.length else line_end
