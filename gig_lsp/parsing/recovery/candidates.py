"""The candidate repairs of one error, cheapest first. Each is made only when its turn comes."""

from __future__ import annotations

import heapq
from enum import Enum, auto
from typing import Final

from gig_lsp.grammar.regex.case import fold_case
from gig_lsp.graph.interpolation import NO_TERMINAL
from gig_lsp.parsing.actions import Action
from gig_lsp.parsing.lexing.scanner import scanners_of
from gig_lsp.parsing.limits import WINDOW
from gig_lsp.parsing.lookahead import Configuration, Lookahead, Option
from gig_lsp.parsing.recovery.skips import Skip, skips_after
from gig_lsp.parsing.recovery.trials import Repair
from gig_lsp.parsing.recovery.typos import may_be_misspelt, nearest_word
from gig_lsp.parsing.steps.step import FaultKind
from gig_lsp.profile.layout import Layout
from gig_lsp.profile.marks import QUOTES, plain_form
from gig_lsp.profile.slips import NEAR_MISS, PUNCTUATION, UNTYPED, WORD, slips_of

ANY_COST: Final = 1 << 20
LONGEST_REPAIR: Final = 8
"""In skips and dangling nodes."""
FEW_GUESSES: Final = 10
"""A long repair ends with any lexeme if so few can come, and otherwise only with a separator."""
_USUAL_DOUBT: Final = 6
"""The bits of choice in two lexemes that a keyword's plain cost allows for."""


class Move(Enum):
    TRY = auto()
    """Offer the repair as it is."""
    SUPPOSE = auto()
    """Add a lexeme of one terminal."""
    COMPLETE = auto()
    SKIP = auto()
    GUESS = auto()
    """Queue the lexemes that could be supposed, besides those that end an item."""
    REPLACE = auto()
    """Queue those that the skipped text could stand for."""


class Candidates:
    def __init__(self, lookahead: Lookahead) -> None:
        self._lookahead = lookahead
        self._table = lookahead.table
        self._slips = slips_of(lookahead.table.grammar)
        # Equal costs keep the order in which they were queued.
        self._queue: list[tuple[int, int, Move, Repair, int]] = []
        self._queued = 0
        self._extended: set[Configuration] = set()

    def queue(self, move: Move, repair: Repair, cost: int, terminal: int = NO_TERMINAL) -> None:
        """A move to make on a repair, which adds at least this cost to it."""
        self._queued += 1
        heapq.heappush(self._queue, (repair.cost + cost, self._queued, move, repair, terminal))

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
                    self.skip(repair, skipped, rank)
            elif move is Move.GUESS:
                self._guess(repair)
            else:
                self._replace(repair)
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
            self.queue(Move.COMPLETE, failed, UNTYPED)
            if only_skips and may_skip:
                self.queue(Move.SKIP, failed, WORD)

    def _doubt(self, path: Option) -> int:
        """A keyword is likelier the less else could have come after it: bits of choice in two lexemes."""
        doubt = -_USUAL_DOUBT
        for _ in range(2):
            doubt += len(self._table.acceptable(path.frontier)).bit_length()
            for option in self._lookahead.options(path)[:1]:
                path = option
                doubt += PUNCTUATION * self.is_misread(path)
        return doubt

    def is_misread(self, path: Option) -> bool:
        """Whether its last lexeme is a keyword that was read as a name. People seldom mean it so."""
        step = path.interpolation
        if step is None or step.terminal not in self._slips.operands:
            return False
        text = self._lookahead.lexer.peek(path.start, path.end - path.start)
        return fold_case(text) in self._slips.keyword_texts

    def _complete(self, repair: Repair) -> None:
        """With the next node that the text cannot do without, or with the end of an item."""
        slips, table, frontier = self._slips, self._table, repair.path.frontier
        layout = self._layout_after(repair)
        actions = table.insertions(frontier)
        for rank, action in enumerate(actions if repair.changes <= 1 else actions[:1]):
            # The closer of an opener that is itself missing is no second slip.
            is_paired = repair.opened > 0 and slips.nesting(action[0].terminal) < 0 and layout.is_unfinished
            cost = UNTYPED if is_paired else slips.missing(action[0].terminal, layout, True)
            self._offer(repair, action, repair.cost + cost + min(rank, 1), is_final=rank > 0)
        terminals = table.acceptable(frontier)
        needed = actions[0][0].terminal if actions else NO_TERMINAL
        for terminal in terminals:
            if terminal in slips.enders and terminal != needed:
                self.queue(Move.SUPPOSE, repair, slips.missing(terminal, layout, False), terminal)
        if (repair.size and len(terminals) <= FEW_GUESSES) or (layout.is_unfinished and not actions):
            self.queue(Move.GUESS, repair, PUNCTUATION)
        if actions and needed == NO_TERMINAL and layout.is_unfinished:
            # The line end that is there may belong inside the phrase that is missing.
            for action in table.beginnings(frontier):
                self._offer(repair, action, repair.cost + UNTYPED + 1, is_final=True)

    def _layout_after(self, repair: Repair) -> Layout:
        """A string that is still being typed takes up the rest of its line."""
        skipped = repair.skipped
        if skipped is None or skipped.kind != FaultKind.UNCLOSED:
            return repair.layout
        return repair.layout.moved(self._lookahead.lexer.peek(skipped.end, WINDOW))

    def _guess(self, repair: Repair) -> None:
        slips, frontier, layout = self._slips, repair.path.frontier, self._layout_after(repair)
        # Where the text is one expression, only an operator can end a line of it.
        joins = layout.is_unfinished and not self._table.insertions(frontier)
        for terminal in self._plainest_first(repair):
            if terminal not in slips.enders:
                cost = PUNCTUATION + 8 if joins else slips.missing(terminal, layout, False)
                self.queue(Move.SUPPOSE, repair, cost, terminal)

    def _replace(self, repair: Repair) -> None:
        assert repair.skipped is not None
        text, terminals = repair.skipped.text, self._plainest_first(repair)
        for action in self._table.insertions(repair.path.frontier):
            self._offer(
                repair, action, repair.cost + self._slips.replaced(text, action[0].terminal, repair.layout)
            )
        for terminal in terminals:
            cost = self._slips.mistyped(text, terminal, repair.layout, len(terminals) <= FEW_GUESSES)
            self.queue(Move.SUPPOSE, repair, cost, terminal)

    def _plainest_first(self, repair: Repair) -> list[int]:
        order = self._slips.order
        return sorted(self._table.acceptable(repair.path.frontier), key=lambda terminal: order[terminal])

    def skip(self, repair: Repair, skipped: Skip, rank: int) -> None:
        """Queue the removal of some text and, as a first change, its replacements."""
        skip, frontier = self._table.skipping(repair.path.frontier, skipped.terminal)
        path = Option(repair.path, skip, frontier, skipped.start, skipped.end)
        base = repair.cost + rank
        if skipped.kind in (FaultKind.CONFLICT, FaultKind.UNCLOSED_COMMENT):
            cost = 0
        elif skipped.kind == FaultKind.UNKNOWN:
            cost = PUNCTUATION
        else:
            cost = self._slips.stray(skipped.text, repair.layout)
        removal = repair.then(path, base + cost + (WORD if repair.size else 0))
        removal.skipped = repair.skipped or skipped
        self.queue(Move.TRY, removal, 0)
        if repair.size:
            return
        replacement = repair.then(path, base)
        replacement.skipped = skipped
        meant, terminals = self._near_miss(repair.path, skipped)
        for terminal in terminals:
            for action in self._table.supposing(frontier, terminal):
                self._offer(replacement, action, base + NEAR_MISS).meant = meant
        self.queue(Move.REPLACE, replacement, self._slips.least_mistyped(skipped.text))

    def _near_miss(self, origin: Option, skipped: Skip) -> tuple[str, list[int]]:
        """The keyword that a word is a misspelling of, and its terminals; or those of a faulty string."""
        grammar, fitting = self._table.grammar, self._table.acceptable(origin.frontier)
        first = skipped.text[:1]
        quote = first if skipped.kind == FaultKind.UNCLOSED else first and plain_form(first)
        if quote and quote in QUOTES:
            starters = scanners_of(grammar).starting_with(quote)
            return "", [each.id for each in starters if each.pattern is not None and each.id in fitting]
        if may_be_misspelt(skipped.text, grammar.terminals):
            meant, terminals = nearest_word(skipped.text, [grammar.terminals[number] for number in fitting])
            # A mark before a right word is just a stray mark.
            if first.isalnum() or meant != skipped.text[1:]:
                return meant, terminals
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
        self.queue(Move.TRY, longer, 0)
        return longer
