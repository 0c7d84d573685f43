"""Where a mistake may be: at the failure, just before it, or further back where the layout points."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from gig_lsp.graph.interpolation import NO_TERMINAL
from gig_lsp.parsing.limits import WINDOW
from gig_lsp.parsing.lookahead import Lookahead, Option
from gig_lsp.parsing.recovery.candidates import Candidates, Move
from gig_lsp.parsing.recovery.skips import Skip, conflict_after
from gig_lsp.parsing.recovery.trials import Repair
from gig_lsp.parsing.steps.step import FaultKind
from gig_lsp.profile.layout import Layout
from gig_lsp.profile.marks import CONFLICT_MARKS
from gig_lsp.profile.slips import BROKEN_OFF, MISREAD, NEAR_MISS, PUNCTUATION, STEP_BACK, UNTYPED, slips_of

NEAR: Final = 4
"""How many lexemes before the failure any mistake may be."""

StepBack = Callable[[Option], Option | None]
"""Gives a path less its last lexeme, if that may be read again."""


class Suspects:
    """Queues the first move of each candidate. A place is a repair that has changed nothing yet."""

    def __init__(self, lookahead: Lookahead, dead_ends: list[Option], is_at_end: bool = False) -> None:
        """The end of the text is no mistake in what comes before it: there only the layout counts."""
        self.candidates = Candidates(lookahead)
        self._lookahead = lookahead
        self._table = lookahead.table
        self._slips = slips_of(lookahead.table.grammar)
        self._is_at_end = is_at_end
        layout = self._layout_at(dead_ends[0])
        # The first dead end, then that less its last lexeme, and so on.
        self._places = [Repair(dead_ends[0], layout, 0)]
        # The line ends that have been gone back over, and whether the grammar read one as such.
        self._lines = 0
        self._is_past_statement = False
        # The end of the line that is being gone back over, if that seems unfinished.
        self._unfinished = self._places[0] if layout.is_unfinished and not is_at_end else None
        for origin in [] if is_at_end else dead_ends:
            self._anything_at(Repair(origin, layout, 0))

    def go_back(self, step_back: StepBack, near: int, lines: int) -> None:
        """Queue all repairs within `near` lexemes, and those that the layout suggests within some lines."""
        places, reach = self._places, near
        lines = lines if places[0].layout.is_whole else 0
        while len(places) <= near or (
            (len(places) <= reach or (self._lines < lines and not self._is_past_statement))
            and places[0].origin.end - places[-1].origin.end < WINDOW
        ):
            later, back = places[-1], len(places)
            origin = step_back(later.origin)
            if origin is None:
                break
            cost = STEP_BACK * min(back, NEAR) + max(back - NEAR, 0) // 2
            place = Repair(origin, self._layout_at(origin), cost)
            places.append(place)
            self._suspect(place, later, back <= near)
            if self._cut_string(later.origin):
                # From a missing quote on, strings and code change places, so the first such is to blame.
                reach = back + 2 * NEAR
            elif place.layout.ends_line:
                self._lines += 1
            self._follow_lines(place, later)
        if lines:
            self._suppose_openers()

    def _layout_at(self, origin: Option) -> Layout:
        lexer, start = self._lookahead.lexer, max(origin.end - WINDOW, 0)
        before = lexer.peek(start, origin.end - start)
        return Layout(self._slips.marks, before if start else "\n" + before, lexer.peek(origin.end, WINDOW))

    def _suspect(self, place: Repair, later: Repair, is_near: bool) -> None:
        """`later` is the place one lexeme on."""
        origin, layout, candidates = place.origin, place.layout, self.candidates
        is_own_line = not self._lines
        if is_own_line and len(self._places) > 2 and candidates.is_misread(self._places[-3].origin):
            candidates.queue(Move.SKIP, Repair(origin, layout, MISREAD), NEAR_MISS)
        if is_own_line and candidates.is_misread(later.origin):
            self._anything_at(Repair(origin, layout, MISREAD))
        elif is_near and not self._is_at_end:
            self._anything_at(place)
        elif layout.ends_line or (layout.starts_line and not self._is_at_end):
            self._lack_at(Repair(origin, layout, STEP_BACK))
            if is_own_line and not self._is_at_end:
                # A keyword may be missing from the start of the line that failed.
                candidates.queue(Move.GUESS, Repair(origin, layout, STEP_BACK * NEAR), NEAR_MISS)
        elif later.layout.ends_line:
            # A closer may belong before the mark that ends its line.
            self._lack_at(Repair(origin, layout, STEP_BACK))

    def _anything_at(self, place: Repair) -> None:
        self._lack_at(place)
        self.candidates.queue(Move.SKIP, place, NEAR_MISS)
        self.candidates.queue(Move.GUESS, place, NEAR_MISS if place.layout.slope > 0 else PUNCTUATION)

    def _lack_at(self, place: Repair) -> None:
        origin, layout = place.origin, place.layout
        if (layout.ends_line or layout.starts_line) and layout.following.startswith(CONFLICT_MARKS):
            conflict = conflict_after(self._lookahead, origin)
            if conflict is not None:
                self.candidates.skip(Repair(origin, layout, 0), conflict, -place.cost)
        if layout.is_unfinished:
            # An unfinished line shows only in a later one, so its distance is no evidence against it.
            # Of two, the first is likelier to have made the second seem so.
            cost = min(place.cost, UNTYPED - int(self._lines > 0))
            self.candidates.queue(Move.COMPLETE, Repair(origin, layout, cost), 0)
        else:
            self.candidates.queue(Move.COMPLETE, place, NEAR_MISS)

    def _cut_string(self, path: Option) -> bool:
        """The text between two quotes may run over a line end only because the second is missing."""
        step = path.interpolation
        if step is None or step.terminal not in self._slips.quoted:
            return False
        line, is_cut, _ = self._lookahead.lexer.peek(path.start, path.end - path.start).partition("\n")
        pattern = self._table.grammar.terminals[step.terminal].pattern
        if is_cut and line and pattern is not None and pattern.fullmatch(line):
            origin = Option(path.previous, step, path.frontier, path.start, path.start + len(line))
            self.candidates.queue(Move.COMPLETE, Repair(origin, self._layout_at(origin), 0), 0)
        return bool(is_cut)

    def _follow_lines(self, place: Repair, later: Repair) -> None:
        lexeme, indentation = later.origin, self._table.indentation
        if self._unfinished is not None and later.layout.is_first(lexeme.end - lexeme.start):
            self._skip_line(place, lexeme.start, self._unfinished)
            self._unfinished = None
        if place.layout.ends_line:
            self._unfinished = place if place.layout.is_unfinished else None
        step = lexeme.interpolation
        if indentation is not None and step is not None and step.terminal == indentation.newline:
            self._is_past_statement = True

    def _skip_line(self, place: Repair, start: int, end: Repair) -> None:
        """A line that breaks off is better left out than made to borrow from the next."""
        last, layout, lexer = end.origin, end.layout, self._lookahead.lexer
        needed = self._table.insertions(last.frontier)
        breaks_off = bool(needed) and self._slips.nesting(needed[0][0].terminal) >= 0
        is_only_line = end is self._places[0] and not self._slips.has_lines
        if layout.slope == 0 and layout.following and (breaks_off or layout.open or is_only_line):
            blank = lexer.peek(last.end, WINDOW)
            size = last.end - start + len(blank) - len(blank.lstrip())
            skipped = Skip(FaultKind.UNFINISHED, start, lexer.peek(start, size))
            skip, frontier = self._table.skipping(place.origin.frontier, NO_TERMINAL)
            repair = place.then(Option(place.origin, skip, frontier, start, skipped.end), BROKEN_OFF)
            repair.skipped, repair.line_end, repair.is_final = skipped, last, True
            self.candidates.queue(Move.TRY, repair, 0)

    def _suppose_openers(self) -> None:
        """For a closer that closes nothing: best as far back as can be, but short of another bracket."""
        places = self._places
        openers = self._slips.openers_for(places[0].layout.following)
        is_past_bracket = False
        found: list[tuple[int, Repair, int]] = []
        for back, place in enumerate(places if openers else []):
            choices = self._table.acceptable(place.origin.frontier)
            # Nobody groups one lexeme, and a closer right after another is likelier typed twice.
            is_idle = places[0].layout.follows_closer or (back == 1 and not place.layout.follows_word)
            for terminal in openers:
                if terminal in choices:
                    cost = self._slips.unopened(terminal, len(choices), is_idle) + int(is_past_bracket)
                    found.append((cost, place, terminal))
            is_past_bracket = is_past_bracket or place.layout.follows_closer
        for cost, place, terminal in reversed(found):
            self.candidates.queue(Move.SUPPOSE, place, cost - place.cost, terminal)
