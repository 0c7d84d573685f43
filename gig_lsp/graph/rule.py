"""How a rule is shown to people, whichever kind of grammar it comes from."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    """A spot in a grammar or configuration file. Lines and columns count from 1, in code points."""

    path: str
    line: int = 1
    column: int = 1
    length: int = 0

    def __str__(self) -> str:
        return f"{self.path}:{self.line}:{self.column}"


@dataclass(frozen=True)
class Rule:
    name: str
    text: str
    doc: str = ""
    place: Place | None = None
