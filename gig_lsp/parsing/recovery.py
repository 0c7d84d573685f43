"""Finds the cheapest repair where the search failed: nodes to leave dangling, and text to skip.

Repairs are tried in order of cost, by reading ahead without touching the graph. The first that carries the parse
through a whole window of text is taken; failing that, the one that reads most for its cost.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from gig_lsp.graph.interpolation import DANGLE
from gig_lsp.parsing.moves import Way
from gig_lsp.parsing.reader import Option, Reader, State
from gig_lsp.parsing.step import MISSING, UNCLOSED, UNDECIDED, Fault
from gig_lsp.parsing.strays import Stray, at_boundary, may_be_misspelt, nearest_word, strays_after

WINDOW: Final = 400
"""Characters after the failure that a repair must get through."""
BACK_STEPS: Final = 4
"""How many lexemes before the failure the mistake may be."""
BACK_STEPS_FOR_LONG_REPAIRS: Final = 2
LONGEST_REPAIR: Final = 7
MOST_SKIPS: Final = 3
LEXEMES_PER_CHANGE: Final = 3
"""A repair with one more change must read this many more lexemes to be better."""
MOST_STEPS: Final = 4000
"""Reading ahead stops after this many steps for one error."""


class Repair:
    """A path that ends with skips and then dangling nodes."""

    __slots__ = ("cost", "origin", "path", "stray")

    def __init__(self, origin: Option, path: Option, stray: Stray | None, cost: int) -> None:
        self.origin = origin
        self.path = path
        self.stray = stray
        self.cost = cost

    def then(self, way: Way) -> Repair:
        # Putting a node in the place of skipped text is one change, not two.
        replaces = self.stray is not None and self.path.length == self.origin.length + 1
        return Repair(self.origin, self.path.then(way), self.stray, self.cost + (0 if replaces else 1))


class Recovery:
    def __init__(self, reader: Reader, dead_ends: list[Option], steps: int, undecided: bool) -> None:
        self._reader = reader
        self._moves = reader.moves
        self._dead_ends = dead_ends
        self._earlier: list[Option] = []
        self._failure = dead_ends[0].end
        self._undecided = undecided
        self._searched = steps
        self._steps = 0
        self._visited: set[State] = set()
        self._passing: set[State] = set()
        self._skips: dict[Option, list[Repair]] = {}
        self._best: Repair | None = None
        self._best_score = 0
        self._best_read = 0
        self._alternatives: tuple[str, ...] = ()
        self._meant: dict[int, str] = {}
        self.settled = False

    def try_here(self) -> Iterator[None]:
        """Repairs of one change, at the failure."""
        stuck = self._dead_ends[0]
        if at_boundary(self._reader, self._reader.lexemes(stuck.end, stuck.frontier)):
            yield from self._complete()
            return
        if self._try_misspelling(self._dead_ends):
            return
        for origin in self._dead_ends:
            if self._try_unclosed(origin) or self._try_one_change(origin):
                return
            yield None

    def try_earlier(self, earlier: list[Option]) -> Iterator[None]:
        """Repairs of one change, a little before the failure."""
        self._earlier = earlier
        if self._try_misspelling(earlier[:1]):
            return
        for origin in earlier:
            if self._try_one_change(origin):
                return
            yield None

    def try_harder(self) -> Iterator[None]:
        """A replacement, and then ever longer repairs."""
        for origin in self._dead_ends + self._earlier:
            for skip in self._skipping(origin):
                if self._first_passing(self._with_one_more(skip)):
                    return
            yield None
        origins = self._dead_ends + self._earlier[:BACK_STEPS_FOR_LONG_REPAIRS]
        # Each of these grows by one dangling node a round.
        growing = [Repair(origin, origin, None, 0) for origin in origins]
        growing += [skip for origin in origins for skip in self._skipping(origin)]
        skips = [skip for origin in self._dead_ends for skip in self._skipping(origin)[:1]]
        for _ in range(1, LONGEST_REPAIR):
            growing = self._conceding(growing)
            # Skipping on and on would hide a second mistake close behind the first.
            skips = [skip for skip in skips if self._best_read <= LEXEMES_PER_CHANGE]
            skips = [more for skip in skips for more in self._skip_more(skip)[:1]]
            if self._first_passing(skips):
                return
            for repair in growing + [skip for skip in skips if skip.cost <= MOST_SKIPS]:
                if self._first_passing(self._with_one_more(repair)):
                    return
                yield None
            growing += [skip for skip in skips if skip.cost <= MOST_SKIPS]

    def repair(self) -> Option:
        """The path to take, with a fault on the repair's first step."""
        best = self._best or self._skipping(self._dead_ends[0])[0]
        first = best.path
        while first.previous is not best.origin:
            assert first.previous is not None
            first = first.previous
        kind = best.stray.kind if best.stray is not None else MISSING
        expected = (
            self._moves.expected(best.origin.frontier) if best.stray is not None else self._alternatives
        )
        meant = self._meant.get(best.stray.start, "") if best.stray is not None else ""
        effort = self._searched + self._steps + 1
        first.fault = Fault(UNDECIDED if self._undecided else kind, effort, expected, meant)
        return best.path

    def _complete(self) -> Iterator[None]:
        """At the end of a sentence or text, all that is still expected is left dangling."""
        growing = [Repair(origin, origin, None, 0) for origin in self._dead_ends]
        while True:
            growing = self._conceding(growing)
            assert growing, "a complete graph accepts the end of its text"
            for repair in growing:
                # A deep nest is one mistake, however many brackets it takes to close.
                self._steps = 0
                self._visited.clear()
                if self._first_passing([repair]):
                    return
            yield None

    def _try_misspelling(self, origins: list[Option]) -> bool:
        terminals = self._moves.grammar.terminals
        for origin in origins:
            for skip in self._skipping(origin)[:1]:
                assert skip.stray is not None
                if not may_be_misspelt(skip.stray.text, terminals):
                    continue
                fitting = [terminals[number] for number in self._moves.acceptable(origin.frontier)]
                meant, numbers = nearest_word(skip.stray.text, fitting)
                guesses = [way for way in self._moves.guesses(origin.frontier) if way[0].terminal in numbers]
                if meant:
                    self._meant[skip.stray.start] = meant
                if self._first_passing([skip.then(way) for way in guesses]):
                    return True
        return False

    def _try_unclosed(self, origin: Option) -> bool:
        """A string without its closing quote still stands where a string would."""
        skips = [
            skip for skip in self._skipping(origin) if skip.stray is not None and skip.stray.kind == UNCLOSED
        ]
        return any(self._first_passing(self._with_one_more(skip)) for skip in skips)

    def _try_one_change(self, origin: Option) -> bool:
        untouched = Repair(origin, origin, None, 0)
        if self._first_passing([untouched.then(way) for way in self._moves.concessions(origin.frontier)]):
            return True
        guesses = [untouched.then(way) for way in self._moves.guesses(origin.frontier)]
        passing = [guess for guess in guesses if self._passes(guess)]
        names = tuple(dict.fromkeys([_name(guess) for guess in passing]))
        # Where any of several lexemes would do, the one that is there is more likely the mistake.
        if len(names) != 1 and self._first_passing(self._skipping(origin)):
            return True
        self._alternatives = names
        return self._first_passing(passing)

    def _conceding(self, repairs: list[Repair]) -> list[Repair]:
        return [each.then(way) for each in repairs for way in self._moves.concessions(each.path.frontier)[:1]]

    def _with_one_more(self, repair: Repair) -> list[Repair]:
        frontier = repair.path.frontier
        return [repair.then(way) for way in self._moves.concessions(frontier) + self._moves.guesses(frontier)]

    def _skipping(self, origin: Option) -> list[Repair]:
        if origin not in self._skips:
            self._skips[origin] = self._skip_more(Repair(origin, origin, None, 0))
        return self._skips[origin]

    def _skip_more(self, repair: Repair) -> list[Repair]:
        found: list[Repair] = []
        for stray in strays_after(self._reader, repair.path):
            skip, frontier = self._moves.skipping(repair.path.frontier, stray.terminal)
            path = Option(repair.path, skip, frontier, stray.start, stray.end)
            found.append(Repair(repair.origin, path, repair.stray or stray, repair.cost + 1))
        return found

    def _first_passing(self, repairs: list[Repair]) -> bool:
        for repair in repairs:
            if self._passes(repair):
                self._best = repair
                self.settled = True
                return True
        return False

    def _passes(self, repair: Repair) -> bool:
        """Read ahead after a repair. One that falls short is still kept if it is the best so far."""
        read = 0
        pending = [(repair.path, 0)]
        while pending and self._steps < MOST_STEPS:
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
            # A cheaper repair has been here, and did not get through.
            if state in self._visited:
                continue
            self._visited.add(state)
            self._steps += 1
            for option in reversed(self._reader.options(path)):
                pending.append((option, count + 1 if option.end > self._failure else 0))
        score = read + LEXEMES_PER_CHANGE * (LONGEST_REPAIR + MOST_SKIPS - repair.cost)
        if read and score > self._best_score:
            self._best, self._best_score, self._best_read = repair, score, read
        return False


def _name(guess: Repair) -> str:
    interpolation = guess.path.interpolation
    assert interpolation is not None and interpolation.kind == DANGLE and interpolation.missing is not None
    return interpolation.missing.display
