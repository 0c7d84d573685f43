"""Steps: the interpolations that a graph is made of, each with the text that it stands on.

Steps come in *units*. A unit is a function of the cells and the text that it read and of nothing else,
which is why an old one can stand in for parsing again. Most are one step; backtracking and recovery make
longer ones.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto

from gig_lsp.graph.interpolation import READ, SKIP, Interpolation


class FaultKind(Enum):
    MISSING = auto()
    UNEXPECTED = auto()
    UNKNOWN = auto()
    UNCLOSED = auto()
    UNCLOSED_COMMENT = auto()
    CONFLICT = auto()
    """The marks of a merge conflict, with its first side."""
    UNFINISHED = auto()
    """A line that breaks off, and that no ending would fit to the next."""
    UNDECIDED = auto()
    """The search ran out of steps, so the text may well be right."""
    ABANDONED = auto()
    """A limit ended the parse."""


@dataclass(frozen=True)
class Fault:
    """What recovery knew when it made a repair. It is kept on the repair's first step."""

    kind: FaultKind
    effort: int
    expected: tuple[str, ...] = ()
    detail: str = ""
    """The lexeme that was probably meant; for UNFINISHED, the last one; for ABANDONED, the reason."""


class Step:
    """Once sealed it may be shared, and must not change."""

    __slots__ = ("ahead", "fault", "interpolation", "joined", "lead", "reach", "width")

    def __init__(self, interpolation: Interpolation, lead: int, width: int, ahead: int, reach: int) -> None:
        self.interpolation = interpolation
        # The ignored text before the lexeme, and that plus the lexeme.
        self.lead = lead
        self.width = width
        # What its unit read: characters past this step's end, and cells of the frontier before this step.
        self.ahead = ahead
        self.reach = reach
        # Whether it is in the same unit as the step before.
        self.joined = False
        self.fault: Fault | None = None

    def joining(self) -> Step:
        """The same step, in one unit with the step before."""
        twin = Step(self.interpolation, self.lead, self.width, self.ahead, self.reach)
        twin.joined = True
        twin.fault = self.fault
        return twin


class Placed:
    """A step, and where it is in its document."""

    __slots__ = ("depth", "end", "index", "interpolation", "origin", "start", "step")

    def __init__(self, step: Step, index: int, origin: int, depth: int) -> None:
        self.step = step
        self.interpolation = step.interpolation
        self.index = index
        self.origin = origin
        self.start = origin + step.lead
        self.end = origin + step.width
        # The depth of the frontier before it.
        self.depth = depth


def has_lexeme(interpolation: Interpolation) -> bool:
    return interpolation.kind in (READ, SKIP)


@dataclass(frozen=True)
class Deleted:
    """A lexeme that an edit cut into, and the interpolation that was undone for it."""

    text: str
    interpolation: Interpolation


@dataclass
class Work:
    """What the latest update did."""

    lexed: int = 0
    applied: int = 0
    undone: int = 0
    explored: int = 0
    """Steps tried while reading ahead, which changed no graph."""
    discarded: int = 0
    """Interpolations dropped whole, in stretches too long to undo."""
    deleted: list[Deleted] = field(default_factory=list)
    """Newest first."""

    @property
    def total(self) -> int:
        return self.applied + self.undone + self.explored + self.discarded
