"""Tries out repairs by reading ahead after each, without touching the graph."""

from __future__ import annotations

from typing import Final

from gig_lsp.parsing.actions import ActionTable
from gig_lsp.parsing.lexing.lexer import Lexeme, Lexer
from gig_lsp.parsing.lexing.scanner import Scanner
from gig_lsp.parsing.lookahead import Configuration, Lookahead, Option
from gig_lsp.parsing.recovery.skips import Skip
from gig_lsp.profile.layout import Layout
from gig_lsp.profile.marks import plain_form

LEXEMES_PER_CHANGE: Final = 3
"""Among repairs that fall short, one more change must read this many more lexemes to be better."""
MOST_STEPS: Final = 4000
"""Reading ahead stops after this many steps for one error."""
_STEPS_PER_TRIAL: Final = 8
"""What making a candidate counts as, so that those which fail at once are bounded too."""
_OPTIONS_PER_STEP: Final = 8
"""A lexer that cuts matches short may find hundreds of lexemes in one place."""


class Repair:
    """A path that goes on from `origin` with skips and then dangling nodes."""

    def __init__(self, origin: Option, layout: Layout, cost: int) -> None:
        self.origin = origin
        self.layout = layout
        self.cost = cost
        self.path = origin
        self.changes = 0
        self.skipped: Skip | None = None
        self.opened = 0
        """Its opening brackets, less its closing ones."""
        self.is_final = False
        """Whether it ends with a guess, which no longer repair builds on."""
        self.meant = ""
        """The lexeme that the skipped text is a near miss of."""
        self.line_end: Option | None = None
        """If it skips a whole line, the path that had read that line."""

    @property
    def size(self) -> int:
        return self.path.length - self.origin.length

    def then(self, path: Option, cost: int) -> Repair:
        """With one more step, and this cost in all."""
        longer = Repair(self.origin, self.layout, cost)
        longer.path, longer.skipped, longer.meant = path, self.skipped, self.meant
        longer.opened = self.opened
        # Putting a node in the place of skipped text is one change, not two.
        replaces = self.skipped is not None and self.size == 1 and path.end == self.path.end
        longer.changes = self.changes + int(not replaces)
        return longer


class Rereading(Lookahead):
    """Trials read the same text again and again, so each lexeme is scanned once for each scanner."""

    def __init__(self, table: ActionTable, lexer: Lexer) -> None:
        super().__init__(table, lexer)
        self._scanned: dict[tuple[int, Scanner], tuple[list[Lexeme], int]] = {}

    def scan(self, offset: int, scanner: Scanner) -> list[Lexeme]:
        known = self._scanned.get((offset, scanner))
        if known is None:
            lexemes = super().scan(offset, scanner)
            known = self._scanned[offset, scanner] = (lexemes, self.lexer.start)
        self.lexer.start = known[1]
        return known[0]


class Trials:
    def __init__(self, lookahead: Lookahead, failure: int, goal: int, enough: int) -> None:
        """A repair passes if it reads `enough` lexemes after the failure, or a few and gets past the goal."""
        self._lookahead = lookahead
        self._failure = failure
        self._goal = goal
        self._enough = enough
        self._visited: set[Configuration] = set()
        self._passing: set[Configuration] = set()
        self.steps = 0
        self.best: Repair | None = None
        self.best_read = 0
        """How many lexemes past the failure the best repair read, if it fell short."""

    def start_afresh(self) -> None:
        self.steps = 0
        self._visited.clear()

    def passes(self, repair: Repair) -> bool:
        """Whether it gets through the window. One that falls short is kept if it is the best so far."""
        read = 0
        self.steps += _STEPS_PER_TRIAL
        lookahead, lexer = self._lookahead, self._lookahead.lexer
        pending = [(repair.path, 0)]
        while pending and self.steps < MOST_STEPS:
            path, count = pending.pop()
            state = (path.end, path.frontier)
            through = count > (LEXEMES_PER_CHANGE if path.end > self._goal else self._enough)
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
            lexer.work.explored += 1
            options = lookahead.options(path)
            self.steps += 1 + len(options) // _OPTIONS_PER_STEP
            if count and not options and plain_form(lexer.peek(lexer.start, 1)) is not None:
                # No repair could get past a pasted character, and where there is one there are many.
                return True
            if count and not options and lexer.start >= lexer.size:
                # What the end of the text lacks is another mistake, however soon it comes.
                read = max(read, count + LEXEMES_PER_CHANGE)
            for option in reversed(options):
                pending.append((option, count + 1 if option.end > self._failure else 0))
        best = self.best
        if read and (
            best is None or read - self.best_read > LEXEMES_PER_CHANGE * (repair.changes - best.changes)
        ):
            self.best, self.best_read = repair, read
        return False
