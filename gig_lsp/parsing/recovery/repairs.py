"""Finds a repair where the search failed: text to skip, and nodes to leave dangling.

The cheapest candidate that carries the parse through a whole window of text is taken; failing that, the one
that reads most for its changes.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from gig_lsp.grammar.regex.case import fold_case
from gig_lsp.parsing.limits import WINDOW
from gig_lsp.parsing.lookahead import Lookahead, Option
from gig_lsp.parsing.recovery.candidates import ANY_COST, Candidates
from gig_lsp.parsing.recovery.skips import at_boundary, skips_after
from gig_lsp.parsing.recovery.suspects import NEAR, StepBack, Suspects
from gig_lsp.parsing.recovery.trials import LEXEMES_PER_CHANGE, MOST_STEPS, Repair, Rereading, Trials
from gig_lsp.parsing.steps.step import Fault, FaultKind
from gig_lsp.profile.layout import Layout
from gig_lsp.profile.slips import NEAR_MISS, OBVIOUS, PUNCTUATION, UNRELATED, slips_of

EFFORT_OF_A_REPAIR: Final = 200
"""What weighing up the repairs for one error counts as, besides the steps that it reads ahead."""
_ENOUGH: Final = 32
"""A repair that reads so many lexemes has got through, even short of the window's end."""
_LINES_BACK: Final = 3
"""How many lines before the failure an unfinished one may be."""
_TRIALS_PER_PAUSE: Final = 16


class Recovery:
    def __init__(self, lookahead: Lookahead, dead_ends: list[Option]) -> None:
        """`dead_ends` are the paths that got furthest, best first."""
        self._lookahead = lookahead = Rereading(lookahead.table, lookahead.lexer)
        self._table = lookahead.table
        self._dead_ends = dead_ends
        # Where indentation counts, a wrong repair may show only when its block or bracket ends.
        enough = _ENOUGH if self._table.indentation is None else WINDOW
        self._trials = Trials(lookahead, dead_ends[0].end, dead_ends[0].end + WINDOW, enough)
        self._alternatives: tuple[str, ...] = ()
        self._effort = 1
        self._passed = False

    def run(self, step_back: StepBack) -> Iterator[None]:
        stuck = self._dead_ends[0]
        is_at_end = at_boundary(self._lookahead, self._lookahead.lexemes(stuck.end, stuck.frontier))
        # A barrier confines the harm of a poor repair, so there it is not worth tying steps together.
        may_go_back = not self._table.grammar.has_barriers
        if not is_at_end or (may_go_back and self._may_have_run_on()):
            self._effort = EFFORT_OF_A_REPAIR
            suspects = Suspects(self._lookahead, self._dead_ends, is_at_end)
            if may_go_back:
                # Steps that are gone back over are parsed again at each key, so the obvious is tried first.
                suspects.go_back(step_back, NEAR, 0)
                yield from self._try(suspects.candidates, OBVIOUS)
            if may_go_back and not self._passed:
                suspects.go_back(step_back, NEAR, _LINES_BACK)
            yield from self._try(suspects.candidates, PUNCTUATION if is_at_end else ANY_COST)
        if is_at_end:
            yield from self._complete()

    def _may_have_run_on(self) -> bool:
        """At the end of the text: whether what seems to be missing may be there, taken for something else.

        An open bracket or quote hides line ends, and a keyword can be read as a name.
        """
        table, stuck, slips = self._table, self._dead_ends[0], slips_of(self._table.grammar)
        if table.indentation is not None:
            return table.indentation.is_in_brackets(stuck.frontier.lexer_state)
        for first, after in table.insertions(stuck.frontier)[:1]:
            if first.terminal in slips.keywords:
                keyword = table.grammar.terminals[first.terminal].spelling or ""
                return (
                    slips.nesting(first.terminal) == 0
                    and keyword.lower() in self._line_before(stuck.end).lower().split()
                )
            if first.terminal in slips.enders:
                return any(second.terminal in slips.keywords for second, _ in table.insertions(after)[:1])
            return first.terminal in slips.closing_quotes
        return False

    def _line_before(self, offset: int) -> str:
        start = max(offset - WINDOW, 0)
        return self._lookahead.lexer.peek(start, offset - start).rpartition("\n")[2]

    def _complete(self) -> Iterator[None]:
        """At the end of a sentence or text, leave all that is still expected dangling."""
        growing = [self._untouched(origin) for origin in self._plainest_dead_ends()]
        self._trials.start_afresh()
        while not self._passed:
            complete = growing[0]
            growing = [
                each.then(each.path.then(action), 0)
                for each in growing
                for action in self._table.insertions(each.path.frontier)[:1]
            ]
            if not growing:
                # A dangling closer makes line ends count again, and the grammar may not take them.
                self._trials.best = self._trials.best or complete
                return
            for repair in growing:
                if self._take(repair):
                    return
            # A deep nest is one mistake, however many brackets it takes to close.
            self._trials.start_afresh()
            yield None

    def _plainest_dead_ends(self) -> list[Option]:
        """Taking the keyword of a block for a name saves a closer, but is seldom what was meant."""
        if len(self._dead_ends) == 1:
            return self._dead_ends
        counts = [self._block_words_as_names(each) for each in self._dead_ends]
        return [each for each, count in zip(self._dead_ends, counts, strict=True) if count == min(counts)]

    def _block_words_as_names(self, path: Option) -> int:
        slips, peek, count = slips_of(self._table.grammar), self._lookahead.lexer.peek, 0
        since = path.end - WINDOW
        while slips.block_words and path.previous and path.interpolation and path.start > since:
            if path.interpolation.terminal not in slips.keywords:
                count += fold_case(peek(path.start, path.end - path.start)) in slips.block_words
            path = path.previous
        return count

    def _try(self, candidates: Candidates, most: int) -> Iterator[None]:
        """The repairs that cost at most so much, until one gets through."""
        trials, tried = self._trials, 0
        while not self._passed and trials.steps < MOST_STEPS:
            repair = candidates.take(self._worth_trying(most))
            if repair is None:
                return
            if self._take(repair):
                self._alternatives = self._equals(repair, candidates)
                return
            # Skipping lexemes that a cheaper repair has read would hide a second mistake close behind.
            candidates.extend(repair, trials.best_read <= LEXEMES_PER_CHANGE)
            tried += 1
            if tried % _TRIALS_PER_PAUSE == 0:
                yield None

    def repair(self, searched: int, undecided: bool) -> Option:
        """The path to take, with a fault on the repair's first step."""
        best = self._trials.best or self._last_resort()
        first = best.path
        while first.previous is not best.origin:
            assert first.previous is not None
            first = first.previous
        effort = searched + self._trials.steps + self._effort
        skipped = best.skipped
        if undecided:
            first.fault = Fault(FaultKind.UNDECIDED, effort)
        elif skipped is None:
            first.fault = Fault(FaultKind.MISSING, effort, self._alternatives)
        elif best.line_end is not None:
            last = self._lookahead.lexer.peek(best.line_end.start, best.line_end.end - best.line_end.start)
            first.fault = Fault(skipped.kind, effort, self._table.expected(best.line_end.frontier), last)
        else:
            expected = self._table.expected(best.origin.frontier)
            first.fault = Fault(skipped.kind, effort, expected, best.meant or self._mark_meant(best))
        return best.path

    def _worth_trying(self, most: int) -> int:
        """A repair that reads well and then fails has likelier met a second mistake than made one."""
        best = self._trials.best
        if best is None or self._trials.best_read <= LEXEMES_PER_CHANGE:
            return most
        return min(most, max(best.cost + NEAR_MISS, UNRELATED - NEAR_MISS))

    def _take(self, repair: Repair) -> bool:
        self._passed = self._trials.passes(repair)
        if self._passed:
            self._trials.best = repair
        return self._passed

    def _equals(self, best: Repair, candidates: Candidates) -> tuple[str, ...]:
        """The names of the lexemes, any one of which would do as well as the one that is left dangling."""
        equals = [best]
        while best.is_final and best.size == 1 and (other := candidates.take(best.cost)) is not None:
            is_like = other.origin is best.origin and other.size == 1 and other.skipped is None
            if is_like and self._trials.passes(other):
                equals.append(other)
        self._trials.best = best
        steps = [each.path.interpolation for each in equals]
        return tuple(dict.fromkeys([step.missing.display for step in steps if step and step.missing]))

    def _mark_meant(self, best: Repair) -> str:
        """The mark that takes the place of skipped text, if one is easily typed for the other."""
        last, skipped = best.path.interpolation, best.skipped
        if best.size != 2 or last is None or last.missing is None or last.terminal < 0 or skipped is None:
            return ""
        cost = slips_of(self._table.grammar).mistyped(skipped.text, last.terminal, best.layout, True)
        return last.missing.literal or "" if cost <= PUNCTUATION + 8 else ""

    def _untouched(self, origin: Option) -> Repair:
        return Repair(origin, Layout(slips_of(self._table.grammar).marks, "", ""), 0)

    def _last_resort(self) -> Repair:
        origin = self._dead_ends[0]
        skipped = skips_after(self._lookahead, origin)[0]
        skip, frontier = self._table.skipping(origin.frontier, skipped.terminal)
        repair = self._untouched(origin).then(Option(origin, skip, frontier, skipped.start, skipped.end), 0)
        repair.skipped = skipped
        return repair
