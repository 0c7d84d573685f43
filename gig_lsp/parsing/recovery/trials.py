"""Tries out repairs by reading ahead after each, without touching the graph."""

from __future__ import annotations

from typing import Final

from gig_lsp.parsing.actions import Action
from gig_lsp.parsing.lookahead import Configuration, Lookahead, Option
from gig_lsp.parsing.recovery.skips import Skip
from gig_lsp.profile import Profile

WINDOW: Final = 400
"""Characters after the failure that a repair must get through."""
LEXEMES_PER_CHANGE: Final = 3
"""Among repairs that fall short, one more change must read this many more lexemes to be better."""
MOST_STEPS: Final = 4000
"""Reading ahead stops after this many steps for one error."""


class Repair:
    """A path that goes on from `origin` with skips and then dangling nodes."""

    __slots__ = ("cost", "origin", "path", "skipped")

    def __init__(self, origin: Option, path: Option, skipped: Skip | None, cost: int) -> None:
        self.origin = origin
        self.path = path
        self.skipped = skipped
        self.cost = cost

    def then(self, action: Action) -> Repair:
        # Putting a node in the place of skipped text is one change, not two.
        replaces = self.skipped is not None and self.path.length == self.origin.length + 1
        return Repair(self.origin, self.path.then(action), self.skipped, self.cost + (0 if replaces else 1))

    def leaves_open(self, profile: Profile) -> bool:
        """Whether it supplies an opening bracket and no closing one, which would deepen all later text."""
        balance = 0
        path: Option | None = self.path
        while path is not None and path is not self.origin:
            if path.interpolation is not None and path.interpolation.missing is not None:
                balance += profile.nesting_of(path.interpolation.missing.literal or "")
            path = path.previous
        return balance > 0


class Trials:
    def __init__(self, lookahead: Lookahead, failure: int) -> None:
        self._lookahead = lookahead
        self._failure = failure
        self._visited: set[Configuration] = set()
        self._passing: set[Configuration] = set()
        self.steps = 0
        self.best: Repair | None = None
        self.best_read = 0
        """How many lexemes past the failure the best repair read, if it fell short."""

    def start_afresh(self) -> None:
        self.steps = 0
        self._visited.clear()

    def take_first(self, repairs: list[Repair]) -> bool:
        """Makes the first that passes the best."""
        for repair in repairs:
            if self.passes(repair):
                self.best = repair
                return True
        return False

    def passes(self, repair: Repair) -> bool:
        """Whether it gets through the window. One that falls short is kept if it is the best so far."""
        read = 0
        pending = [(repair.path, 0)]
        while pending and self.steps < MOST_STEPS:
            path, count = pending.pop()
            state = (path.end, path.frontier)
            through = path.end > self._failure + WINDOW and count > LEXEMES_PER_CHANGE
            if through or path.closes() or state in self._passing:
                while path is not repair.path:
                    assert path.previous is not None
                    path = path.previous
                    self._passing.add((path.end, path.frontier))
                return True
            read = max(read, count)
            # An earlier repair has been here, and did not get through.
            if state in self._visited:
                continue
            self._visited.add(state)
            self.steps += 1
            self._lookahead.lexer.work.explored += 1
            for option in reversed(self._lookahead.options(path)):
                pending.append((option, count + 1 if option.end > self._failure else 0))
        best = self.best
        if read and (best is None or read - self.best_read > LEXEMES_PER_CHANGE * (repair.cost - best.cost)):
            self.best, self.best_read = repair, read
        return False
