"""An interpolation: an addendum, and the part of the frontier that it replaces.

It names its context anchor by distance from the top of the frontier and holds no offset, so one object
serves every place where the same thing happens, and stays right when text before it changes.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from typing import Final, Protocol

from gig_lsp.graph.footprint import Footprint
from gig_lsp.graph.fragment import Fragment
from gig_lsp.graph.node import Label
from gig_lsp.graph.rule import Rule


class StepKind(Enum):
    READ = auto()
    """Integrates one lexeme: an interpolation in the report's sense."""
    BARRIER = auto()
    """Closes a sentence."""
    END = auto()
    """Closes the text."""
    DANGLE = auto()
    """Leaves one node dangling and moves past it."""
    SKIP = auto()
    """Passes over text that has no place."""


# In the hot loops, a global is quicker to read than a member of an enum.
READ: Final = StepKind.READ
BARRIER: Final = StepKind.BARRIER
END: Final = StepKind.END
DANGLE: Final = StepKind.DANGLE
SKIP: Final = StepKind.SKIP

END_OF_TEXT: Final = 0
"""The terminal that every grammar has first."""
NO_TERMINAL: Final = -1


class Cell:
    """One level of the frontier. A rule source interns its cells, so they compare by identity."""

    __slots__ = ("content",)

    def __init__(self, content: object) -> None:
        self.content = content


class Addendum(Protocol):
    def fragment(self, dangles: bool) -> Fragment:
        """What the step adds to the summary tree: with its lexeme, or with a dangling node in its stead."""


@dataclass(frozen=True)
class Missing:
    """What a dangling node stands for."""

    label: Label
    display: str
    """For messages: "a term", "`)`"."""
    literal: str | None = None
    """The only text that could fill it, if there is just one."""


LexerState = tuple[int, ...]
"""The lexer's state under significant indentation; empty otherwise."""


class Interpolation:
    __slots__ = (
        "added",
        "addendum",
        "announcer",
        "footprint",
        "growth",
        "hides_others",
        "kind",
        "missing",
        "rank",
        "removed",
        "rule",
        "state_after",
        "state_before",
        "terminal",
    )

    def __init__(
        self,
        kind: StepKind,
        terminal: int,
        removed: tuple[Cell, ...],
        added: tuple[Cell, ...],
        addendum: Addendum | None,
        footprint: Footprint,
        *,
        announcer: int = 0,
        rank: int = 0,
        rule: Rule | None = None,
        missing: Missing | None = None,
    ) -> None:
        self.kind = kind
        self.terminal = terminal
        # The top cells of the frontier before and after, bottom first.
        self.removed = removed
        self.added = added
        self.growth = len(added) - len(removed)
        self.addendum = addendum
        self.footprint = footprint
        # Which cell from the top, afterwards, begins the phrase that called for this node; 0 if none did.
        self.announcer = announcer
        # Orders the readings of one word, lowest first.
        self.rank = rank
        self.rule = rule
        self.missing = missing
        # The source has more ways to integrate this lexeme than it lists, so a failure proves nothing.
        self.hides_others = False
        self.state_before: LexerState = ()
        self.state_after: LexerState = ()

    def without_lexeme(self, missing: Missing) -> Interpolation:
        """The same addendum, with a dangling node where its lexeme would be."""
        twin = self.between(self.state_before, self.state_after)
        twin.kind = DANGLE
        twin.missing = missing
        twin.announcer = 0
        return twin

    def between(self, before: LexerState, after: LexerState) -> Interpolation:
        """The same interpolation under a change of lexer state."""
        twin = Interpolation(
            self.kind,
            self.terminal,
            self.removed,
            self.added,
            self.addendum,
            self.footprint,
            announcer=self.announcer,
            rank=self.rank,
            rule=self.rule,
            missing=self.missing,
        )
        twin.hides_others = self.hides_others
        twin.state_before = before
        twin.state_after = after
        return twin
