"""Backtracking: makes one unit, from a choice up to where the choice is settled or the text is repaired."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from typing import Final

from gig_lsp.grammar.problems import LimitReached
from gig_lsp.graph.interpolation import READ
from gig_lsp.parsing.lookahead import Configuration, Lookahead, Option
from gig_lsp.parsing.recovery.repairs import Recovery
from gig_lsp.parsing.steps.step import Step
from gig_lsp.parsing.steps.trail import Trail

MAX_RIVALS: Final = 24
"""How many other readings are followed to learn whether a choice is settled."""
_MOST_DEAD_ENDS: Final = 6
"""How many of the paths that got furthest recovery may start from."""
_STEPS_PER_PAUSE: Final = 32


class Rivals:
    """Where the untried options would be by now. A choice is settled once all fail or join the path."""

    def __init__(self, lookahead: Lookahead) -> None:
        self._lookahead = lookahead
        self.options: list[Option] = []
        self._dropped = False

    def catch_up(self, path: Option, backtracked: bool) -> bool:
        """True if the path is now the only reading. Just after backtracking, it was itself a rival."""
        # Nearest first, so that rivals which meet are followed once.
        queue = [(option.end, order, option) for order, option in enumerate(self.options)]
        heapq.heapify(queue)
        order = len(queue)
        seen: set[Configuration] = {(path.end, path.frontier)}
        self.options = []
        joined = False
        while queue and len(self.options) < MAX_RIVALS:
            option = heapq.heappop(queue)[2]
            if (option.end, option.frontier) in seen:
                joined = joined or (option.end, option.frontier) == (path.end, path.frontier)
                continue
            seen.add((option.end, option.frontier))
            if option.end >= path.end:
                self.options.append(option)
            elif len(seen) < MAX_RIVALS * MAX_RIVALS:
                self._lookahead.lexer.work.explored += 1
                for further in self._lookahead.options(option):
                    heapq.heappush(queue, (further.end, order, further))
                    order += 1
            else:
                self._dropped = True
        self._dropped = self._dropped or bool(queue)
        # Of rivals too many to follow, those that were dropped are taken to join the path when the rest do.
        # If the rest just fail, nothing is known, and the search keeps all its options.
        return not self.options and (not self._dropped or (joined and not backtracked))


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
        limits = lookahead.table.limits
        lookahead.lexer.horizon = trail.offset
        lookahead.floor = trail.frontier.depth
        # Between barriers the search is short anyway, so it waits for the next.
        rivals = None if self._has_barriers else Rivals(lookahead)
        untried: list[Option] = []
        # The states reached so far. Those that are not on the path have failed.
        visited: set[Configuration] = set()
        dead_ends: list[Option] = []
        longest = 0
        partial = False
        while not self._path.closes():
            options = lookahead.options(self._path)
            if not options:
                _remember(dead_ends, self._path)
            partial = partial or any(
                option.interpolation and option.interpolation.hides_others for option in options
            )
            untried.extend(reversed(options))
            while untried and (untried[-1].end, untried[-1].frontier) in visited:
                untried.pop()
            exhausted = (
                bool(dead_ends)
                and len(visited) > limits.search_steps + limits.search_steps_per_lexeme * longest
            )
            if not untried or exhausted:
                yield from self._recover(dead_ends, len(visited), partial or bool(untried))
                break
            path = untried.pop()
            visited.add((path.end, path.frontier))
            longest = max(longest, path.length)
            self._move_to(path)
            backtracked = (
                bool(dead_ends) and path.previous is not None and path.previous.end <= dead_ends[0].end
            )
            past_failures = not dead_ends or path.end > dead_ends[0].end
            if not untried and past_failures:
                break
            if rivals is not None and past_failures and not path.closes():
                # After backtracking, the rivals in hand already stand for the options met on the way back.
                rivals.options += [_detached(option) for option in options if option is not path]
                if rivals.catch_up(path, backtracked):
                    break
            if len(visited) % _STEPS_PER_PAUSE == 0 or (rivals is not None and len(rivals.options) > 2):
                yield None
        trail.seal(self._first, lookahead.lexer.horizon, lookahead.floor)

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


def _detached(option: Option) -> Option:
    return Option(None, option.interpolation, option.frontier, option.start, option.end)


def _remember(dead_ends: list[Option], path: Option) -> None:
    if dead_ends and path.end > dead_ends[0].end:
        dead_ends.clear()
    if not dead_ends or (path.end == dead_ends[0].end and len(dead_ends) < _MOST_DEAD_ENDS):
        dead_ends.append(path)
