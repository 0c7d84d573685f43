"""Backtracking: makes one unit, from a choice up to where the choice is settled or the text is repaired."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from gig_lsp.grammar.problems import LimitReached
from gig_lsp.graph.interpolation import READ
from gig_lsp.parsing.limits import MOST_DEAD_ENDS
from gig_lsp.parsing.lookahead import Configuration, Lookahead, Option
from gig_lsp.parsing.recovery.repairs import Recovery
from gig_lsp.parsing.rivals import Rivals
from gig_lsp.parsing.shared_stacks import SHARED_STEPS_PER_STEP, SharedStacks
from gig_lsp.parsing.steps.step import Step
from gig_lsp.parsing.steps.trail import Trail

_STEPS_PER_PAUSE: Final = 32
_SLACK: Final = 8
"""Backtracking gives way to shared stacks once it has cost more than following all the rivals could."""


class Search:
    def __init__(self, lookahead: Lookahead, trail: Trail) -> None:
        self._lookahead = lookahead
        self._trail = trail
        self._has_barriers = lookahead.table.grammar.has_barriers
        self._root = Option(None, None, trail.frontier, trail.offset, trail.offset)
        self._root.applied = True
        self._path = self._root
        # Indexes in the trail: of the unit's first step, and of the first on a path.
        self._first = self._oldest = len(trail.steps)

    def run(self) -> Iterator[None]:
        lookahead, trail = self._lookahead, self._trail
        lookahead.lexer.horizon = trail.offset
        lookahead.floor = trail.frontier.depth
        # Between barriers the search is short anyway, so it waits for the next.
        rivals = None if self._has_barriers else Rivals(lookahead)
        source = lookahead.table.cfg_source
        untried: list[Option] = []
        # The states reached so far. Those that are not on the path have failed.
        visited: set[Configuration] = set()
        dead_ends: list[Option] = []
        longest = offered = 0
        while not self._path.closes():
            options = lookahead.options(self._path)
            if not options:
                _remember(dead_ends, self._path)
            if source is not None and (
                any(option.hides_others() for option in options)
                or (rivals is not None and rivals.are_too_many)
                or len(visited) > lookahead.table.limits.rivals * (longest + _SLACK)
            ):
                yield from self._share_stacks(SharedStacks(lookahead, source, self._root))
                break
            untried.extend(reversed(options))
            offered += len(options)
            while untried and (untried[-1].end, untried[-1].frontier) in visited:
                untried.pop()
            if not untried or (dead_ends and offered > self._allowed(longest)):
                yield from self._recover(dead_ends, offered, bool(untried))
                break
            path = untried.pop()
            visited.add((path.end, path.frontier))
            longest = max(longest, path.length)
            self._move_to(path)
            past_failures = not dead_ends or path.end > dead_ends[0].end
            if not untried and past_failures:
                break
            if rivals is not None and past_failures and not path.closes():
                # After backtracking, the rivals in hand already stand for the options met on the way back.
                rivals.add(options, path)
                if rivals.catch_up(path):
                    break
            if len(visited) % _STEPS_PER_PAUSE == 0 or (rivals is not None and len(rivals.options) > 2):
                yield None
        trail.seal(self._first, lookahead.lexer.horizon, lookahead.floor)

    def _allowed(self, lexemes: int) -> int:
        limits = self._lookahead.table.limits
        return limits.search_steps + limits.search_steps_per_lexeme * lexemes

    def _share_stacks(self, stacks: SharedStacks) -> Iterator[None]:
        yield from stacks.run(self._path.end)
        if stacks.path is not None:
            self._move_to(stacks.path)
        else:
            self._move_to(stacks.dead_ends[0])
            yield from self._recover(
                stacks.dead_ends, stacks.steps // SHARED_STEPS_PER_STEP, stacks.is_undecided
            )
        self._lookahead.floor = 0

    def _recover(self, dead_ends: list[Option], steps: int, undecided: bool) -> Iterator[None]:
        trail = self._trail
        if trail.effort > self._lookahead.table.limits.effort:
            raise LimitReached("there are too many errors before this place")
        recovery = Recovery(self._lookahead, dead_ends)
        yield from recovery.run(self._step_back)
        self._move_to(recovery.repair(steps, undecided))
        self._lookahead.floor = 0

    def _step_back(self, path: Option) -> Option | None:
        """The path less its last lexeme, whose step joins this unit. None at an earlier error."""
        trail, lexer = self._trail, self._lookahead.lexer
        if path.previous is not None:
            return path.previous
        if self._oldest == 0:
            reopened = trail.reopen(trail.sealed + 1)
            self._oldest, self._first = reopened, self._first + reopened
        if self._oldest == 0 or trail.steps[self._oldest - 1].interpolation.kind != READ:
            return None
        self._oldest -= 1
        step = trail.steps[self._oldest]
        before = self._lookahead.table.frontiers.undo(path.frontier, step.interpolation)
        origin = path.end - step.width
        path.previous = Option(None, None, before, origin, origin)
        path.previous.applied = True
        path.interpolation, path.start = step.interpolation, origin + step.lead
        # Whole units come along, with all that they had read.
        if self._oldest < self._first:
            lexer.horizon = max(lexer.horizon, path.end + step.ahead)
            self._first = self._oldest
            while self._first > 0 and trail.steps[self._first].joined:
                self._first -= 1
        return path.previous

    def _move_to(self, target: Option) -> None:
        """Undo back to where the target's path leaves the trail, then apply the rest of it."""
        ahead: list[Option] = []
        fork = target
        while not fork.applied:
            ahead.append(fork)
            assert fork.previous is not None
            fork = fork.previous
        while self._path is not fork:
            self._trail.undo()
            self._path.applied = False
            assert self._path.previous is not None
            self._path = self._path.previous
        for option in reversed(ahead):
            assert option.interpolation is not None
            origin = self._trail.offset
            step = Step(option.interpolation, option.start - origin, option.end - origin, 0, 0)
            step.fault = option.fault
            self._trail.apply(step, option.frontier)
            option.applied = True
        self._path = target


def _remember(dead_ends: list[Option], path: Option) -> None:
    if dead_ends and path.end > dead_ends[0].end:
        dead_ends.clear()
    if not dead_ends or (path.end == dead_ends[0].end and len(dead_ends) < MOST_DEAD_ENDS):
        dead_ends.append(path)
