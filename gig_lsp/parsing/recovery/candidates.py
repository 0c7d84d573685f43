"""The candidate repairs of one error, cheapest first. Each is made only when its turn comes."""

from __future__ import annotations

import heapq
from collections.abc import Callable
from enum import Enum, auto
from typing import Final

from gig_lsp.graph.interpolation import NO_TERMINAL
from gig_lsp.parsing.actions import Action
from gig_lsp.parsing.lexing.scanner import scanners_of
from gig_lsp.parsing.limits import WINDOW
from gig_lsp.parsing.lookahead import Configuration, Lookahead, Option
from gig_lsp.parsing.recovery.skips import Skip, conflict_after, skips_after
from gig_lsp.parsing.recovery.trials import Repair
from gig_lsp.parsing.recovery.typos import may_be_misspelt, nearest_word
from gig_lsp.parsing.steps.step import FaultKind
from gig_lsp.profile.marks import CONFLICT_MARKS, QUOTES, plain_form
from gig_lsp.profile.slips import MISREAD, NEAR_MISS, PUNCTUATION, STEP_BACK, UNTYPED, WORD, Layout, slips_of

ANY_COST: Final = 1 << 20
NEAR: Final = 4
"""How many lexemes before the failure any mistake may be. Further back, only the layout can point to one."""
LONGEST_REPAIR: Final = 8
"""In skips and dangling nodes."""
FEW_GUESSES: Final = 10
"""A long repair ends with any lexeme if so few can come, and otherwise only with a separator."""
_USUAL_DOUBT: Final = 6


class Move(Enum):
    TRY = auto()
    """Offer the repair as it is."""
    SUPPOSE = auto()
    """Add a lexeme of one terminal."""
    COMPLETE = auto()
    SKIP = auto()
    GUESS = auto()
    """Queue the lexemes that could be supposed, besides those that end an item."""


class Candidates:
    def __init__(self, lookahead: Lookahead, dead_ends: list[Option], is_at_end: bool = False) -> None:
        """The end of the text is no mistake in what comes before it: there only unfinished lines count."""
        self._lookahead = lookahead
        self._table = lookahead.table
        self._slips = slips_of(lookahead.table.grammar)
        # Equal costs keep the order in which they were queued.
        self._queue: list[tuple[int, int, Move, Repair, int]] = []
        self._queued = 0
        self._extended: set[Configuration] = set()
        self._is_at_end = is_at_end
        stuck = dead_ends[0]
        layout = self._layout_at(stuck)
        # The first dead end, then that less its last lexeme, and so on.
        self._places = [Repair(stuck, layout, 0)]
        self._lines = 0
        self._unfinished: Repair | None = None
        self._openers = self._slips.openers_for(layout.following)
        if not is_at_end:
            self._unfinished = self._places[0] if layout.is_unfinished else None
            for origin in dead_ends:
                self._begin(Repair(origin, layout, 0), True)

    def go_back(self, step_back: Callable[[Option], Option | None], near: int, lines: int) -> None:
        """Queue all repairs within `near` lexemes, and those that the layout suggests within some lines."""
        places = self._places
        failure, reach = places[0].origin.end, near
        if not places[0].layout.is_whole:
            lines = 0
        while (len(places) <= reach or self._lines < lines) and (
            len(places) <= near or failure - places[-1].origin.end < WINDOW
        ):
            later = places[-1]
            origin = step_back(later.origin)
            if origin is None:
                break
            back = len(places)
            place = Repair(
                origin, self._layout_at(origin), STEP_BACK * min(back, NEAR) + max(back - NEAR, 0) // 2
            )
            places.append(place)
            layout = place.layout
            starts_line = later.layout.is_first(later.origin.end - later.origin.start)
            if not self._lines and back > 1 and self._is_misread(places[-3].origin):
                self._push(MISREAD + NEAR_MISS, Move.SKIP, Repair(origin, layout, MISREAD))
            if not self._lines and self._is_misread(later.origin):
                self._begin(Repair(origin, layout, MISREAD), True)
            elif back <= near and not self._is_at_end:
                self._begin(place, True)
            elif layout.ends_line or (layout.starts_line and not self._is_at_end):
                self._begin(Repair(origin, layout, STEP_BACK), False)
            elif later.layout.ends_line:
                # A closer may belong before the mark that ends its line.
                self._push(STEP_BACK + NEAR_MISS, Move.COMPLETE, Repair(origin, layout, STEP_BACK))
            if self._runs_over_line_end(later.origin):
                # From a missing quote on, strings and code change places, so the first such is to blame.
                reach = back + 2 * NEAR
            elif layout.ends_line:
                self._lines += 1
            if starts_line and self._unfinished is not None:
                self._skip_line(place, later.origin.start, self._unfinished)
            step, indentation = later.origin.interpolation, self._table.indentation
            if indentation is not None and step is not None and step.terminal == indentation.newline:
                # A line end that counts is proof that its line took nothing from the next.
                self._lines += WINDOW
            if layout.ends_line:
                self._unfinished = place if layout.is_unfinished else None
        if lines:
            self._suppose_openers()

    def _layout_at(self, origin: Option) -> Layout:
        lexer, start = self._lookahead.lexer, max(origin.end - WINDOW, 0)
        before = lexer.peek(start, origin.end - start)
        return Layout(self._slips, before if start else "\n" + before, lexer.peek(origin.end, WINDOW))

    def _begin(self, place: Repair, is_near: bool) -> None:
        origin, layout, cost = place.origin, place.layout, place.cost
        if (layout.ends_line or layout.starts_line) and layout.following.startswith(CONFLICT_MARKS):
            conflict = conflict_after(self._lookahead, origin)
            if conflict is not None:
                self._skip(Repair(origin, layout, 0), conflict, -cost)
        if layout.is_unfinished:
            # An unfinished line shows only in a later one, so its distance is no evidence against it.
            # Of two, the first is likelier to have made the second seem so.
            unfinished = Repair(origin, layout, min(cost, UNTYPED - (self._lines > 0)))
            self._push(unfinished.cost, Move.COMPLETE, unfinished)
        else:
            self._push(cost + NEAR_MISS, Move.COMPLETE, place)
        if is_near:
            self._push(cost + NEAR_MISS, Move.SKIP, place)
            self._push(cost + (NEAR_MISS if layout.slope > 0 else PUNCTUATION), Move.GUESS, place)
        elif not self._lines and not self._is_at_end:
            # A keyword may be missing from the start of the line that failed.
            self._push(cost + PUNCTUATION, Move.GUESS, Repair(origin, layout, STEP_BACK * NEAR))

    def _runs_over_line_end(self, path: Option) -> bool:
        """The text between two quotes may do so only because the second is missing. If so, cut it there."""
        step = path.interpolation
        if step is None or step.terminal not in self._slips.quoted:
            return False
        line, is_cut, _ = self._lookahead.lexer.peek(path.start, path.end - path.start).partition("\n")
        pattern = self._table.grammar.terminals[step.terminal].pattern
        if is_cut and line and pattern is not None and pattern.fullmatch(line):
            origin = Option(path.previous, step, path.frontier, path.start, path.start + len(line))
            self._push(0, Move.COMPLETE, Repair(origin, self._layout_at(origin), 0))
        return bool(is_cut)

    def _skip_line(self, place: Repair, start: int, end: Repair) -> None:
        """A line that breaks off is better left out than made to borrow from the next."""
        self._unfinished = None
        last, layout, lookahead = end.origin, end.layout, self._lookahead
        needed = self._table.insertions(last.frontier)
        breaks_off = bool(needed) and self._slips.nesting(needed[0][0].terminal) >= 0
        is_only_line = end is self._places[0] and not self._slips.has_lines
        if layout.slope == 0 and layout.following and (breaks_off or layout.open or is_only_line):
            blank = lookahead.lexer.peek(last.end, WINDOW)
            size = last.end - start + len(blank) - len(blank.lstrip())
            skipped = Skip(FaultKind.UNFINISHED, start, lookahead.lexer.peek(start, size))
            skip, frontier = self._table.skipping(place.origin.frontier, NO_TERMINAL)
            repair = place.then(Option(place.origin, skip, frontier, start, skipped.end), PUNCTUATION + 1)
            repair.skipped, repair.line_end, repair.is_final = skipped, last, True
            self._push(repair.cost, Move.TRY, repair)

    def _suppose_openers(self) -> None:
        """For a closer that closes nothing: best as far back as can be, but short of another bracket."""
        follows_closer, is_past_bracket = self._places[0].layout.follows_closer, False
        found: list[tuple[int, Repair, int]] = []
        for place in self._places if self._openers else ():
            choices = self._table.acceptable(place.origin.frontier)
            # Nobody puts brackets around one lexeme.
            is_idle = follows_closer or (len(self._places) > 1 and place is self._places[1])
            for terminal in self._openers:
                if terminal in choices:
                    cost = self._slips.unopened(terminal, len(choices), is_idle) + is_past_bracket
                    found.append((cost, place, terminal))
            is_past_bracket = is_past_bracket or place.layout.follows_closer
        for cost, place, terminal in reversed(found):
            self._push(cost, Move.SUPPOSE, place, terminal)

    def take(self, most: int) -> Repair | None:
        """The cheapest that is left, unless it costs more than this."""
        keywords = self._slips.keywords
        while self._queue and self._queue[0][0] <= most:
            cost, _, move, repair, terminal = heapq.heappop(self._queue)
            if move is Move.TRY:
                return repair
            if move is Move.SUPPOSE:
                for action in self._table.supposing(repair.path.frontier, terminal):
                    # Most guesses fail at the very next lexeme.
                    if self._lookahead.lexemes(repair.path.end, action[1]):
                        doubt = self._doubt(repair.path.then(action)) if terminal in keywords else 0
                        self._offer(repair, action, cost + doubt, is_final=True)
            elif move is Move.COMPLETE:
                self._complete(repair)
            elif move is Move.SKIP:
                for rank, skipped in enumerate(skips_after(self._lookahead, repair.path)):
                    self._skip(repair, skipped, rank)
            else:
                self._guess(repair)
        return None

    def extend(self, failed: Repair, may_skip: bool) -> None:
        """Queue the longer repairs that begin as one that did not get through."""
        state = (failed.path.end, failed.path.frontier)
        if failed.size >= LONGEST_REPAIR or failed.is_final or state in self._extended:
            return
        self._extended.add(state)
        last = failed.path.interpolation
        only_skips = last is not None and last.missing is None
        if failed.skipped is None or failed.skipped.kind != FaultKind.UNEXPECTED or may_skip:
            self._push(failed.cost + UNTYPED, Move.COMPLETE, failed)
            if only_skips and may_skip:
                self._push(failed.cost + WORD, Move.SKIP, failed)

    def _doubt(self, path: Option) -> int:
        """A keyword is likelier the less else could have come after it: bits of choice in two lexemes."""
        doubt = -_USUAL_DOUBT
        for _ in range(2):
            doubt += len(self._table.acceptable(path.frontier)).bit_length()
            for option in self._lookahead.options(path)[:1]:
                path = option
                doubt += PUNCTUATION * self._is_misread(path)
        return doubt

    def _is_misread(self, path: Option) -> bool:
        """Whether its last lexeme is a keyword that was read as a name. People seldom mean it so."""
        step = path.interpolation
        if step is None or step.terminal not in self._slips.operands:
            return False
        return (
            self._lookahead.lexer.peek(path.start, path.end - path.start).lower() in self._slips.keyword_texts
        )

    def _complete(self, repair: Repair) -> None:
        """With the next node that the text cannot do without, or with the end of an item."""
        slips, table, frontier = self._slips, self._table, repair.path.frontier
        layout = self._layout_after(repair)
        actions = table.insertions(frontier)
        for rank, action in enumerate(actions if repair.changes <= 1 else actions[:1]):
            cost = repair.cost + slips.missing(action[0].terminal, layout, True) + min(rank, 1)
            self._offer(repair, action, cost, is_final=rank > 0)
        terminals = table.acceptable(frontier)
        needed = actions[0][0].terminal if actions else NO_TERMINAL
        for terminal in terminals:
            if not actions and layout.is_unfinished and terminal not in slips.enders:
                # Where the text is one expression, only an operator can end a line of it.
                self._push(repair.cost + PUNCTUATION + 8, Move.SUPPOSE, repair, terminal)
            elif terminal != needed and self._ends_item(terminal, len(terminals)):
                self._push(
                    repair.cost + slips.missing(terminal, layout, False), Move.SUPPOSE, repair, terminal
                )
        if actions and needed == NO_TERMINAL and layout.is_unfinished:
            # The line end that is there may belong inside the phrase that is missing.
            for action in table.beginnings(frontier):
                self._offer(repair, action, repair.cost + UNTYPED + 1, is_final=True)

    def _ends_item(self, terminal: int, choices: int) -> bool:
        return choices <= FEW_GUESSES or terminal in self._slips.enders

    def _layout_after(self, repair: Repair) -> Layout:
        """A string that is still being typed takes up the rest of its line."""
        skipped = repair.skipped
        if skipped is None or skipped.kind != FaultKind.UNCLOSED:
            return repair.layout
        return repair.layout.moved(self._lookahead.lexer.peek(skipped.end, WINDOW))

    def _guess(self, repair: Repair) -> None:
        slips, skipped = self._slips, repair.skipped
        terminals = sorted(self._table.acceptable(repair.path.frontier), key=self._slips.order.__getitem__)
        for terminal in terminals:
            if skipped is not None:
                cost = slips.mistyped(skipped.text, terminal, repair.layout, len(terminals) <= FEW_GUESSES)
                self._push(repair.cost + cost, Move.SUPPOSE, repair, terminal)
            elif not self._ends_item(terminal, len(terminals)):
                cost = slips.missing(terminal, repair.layout, False)
                self._push(repair.cost + cost, Move.SUPPOSE, repair, terminal)

    def _skip(self, repair: Repair, skipped: Skip, rank: int) -> None:
        skip, frontier = self._table.skipping(repair.path.frontier, skipped.terminal)
        path = Option(repair.path, skip, frontier, skipped.start, skipped.end)
        base = repair.cost + rank
        if skipped.kind in (FaultKind.CONFLICT, FaultKind.UNCLOSED_COMMENT):
            cost = 0
        else:
            cost = (
                PUNCTUATION
                if skipped.kind == FaultKind.UNKNOWN
                else self._slips.stray(skipped.text, repair.layout)
            )
        removal = repair.then(path, base + cost + (WORD if repair.size else 0))
        removal.skipped = repair.skipped or skipped
        self._push(removal.cost, Move.TRY, removal)
        if repair.size:
            return
        replacement = repair.then(path, base)
        replacement.skipped = skipped
        meant, terminals = self._near_miss(repair.path, skipped)
        for terminal in terminals:
            for action in self._table.supposing(frontier, terminal):
                self._offer(replacement, action, base + NEAR_MISS).meant = meant
        for action in self._table.insertions(frontier):
            cost = self._slips.replaced(skipped.text, action[0].terminal, repair.layout)
            self._offer(replacement, action, base + cost)
        self._push(base + (PUNCTUATION if skipped.text[:1].isalnum() else NEAR_MISS), Move.GUESS, replacement)

    def _near_miss(self, origin: Option, skipped: Skip) -> tuple[str, list[int]]:
        """The keyword that a word is a misspelling of, and its terminals; or those of a faulty string."""
        grammar, fitting = self._table.grammar, self._table.acceptable(origin.frontier)
        first = skipped.text[:1]
        quote = first if skipped.kind == FaultKind.UNCLOSED else first and plain_form(first)
        if quote and quote in QUOTES:
            starters = scanners_of(grammar).starting_with(quote)
            return "", [each.id for each in starters if each.pattern is not None and each.id in fitting]
        if may_be_misspelt(skipped.text, grammar.terminals):
            return nearest_word(skipped.text, [grammar.terminals[number] for number in fitting])
        return "", []

    def _offer(self, repair: Repair, action: Action, cost: int, is_final: bool = False) -> Repair:
        longer = repair.then(repair.path.then(action), cost)
        longer.is_final = is_final
        longer.opened += self._slips.nesting(action[0].terminal)
        if longer.layout.is_unfinished and longer.opened + longer.layout.open > 0:
            # It would deepen all later text, and get through the window although it is never closed.
            if not is_final and longer.size < LONGEST_REPAIR:
                self._complete(longer)
            longer.is_final, longer.cost = True, cost + (WORD if longer.opened > 0 else PUNCTUATION)
        self._push(longer.cost, Move.TRY, longer)
        return longer

    def _push(self, cost: int, move: Move, repair: Repair, terminal: int = NO_TERMINAL) -> None:
        self._queued += 1
        heapq.heappush(self._queue, (cost, self._queued, move, repair, terminal))
