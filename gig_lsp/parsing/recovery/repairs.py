"""Finds a repair where the search failed: text to skip, and nodes to leave dangling.

Repairs are tried from the likeliest and cheapest on. The first that carries the parse through a whole
window of text is taken; failing that, the one that reads most for its cost.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from gig_lsp.parsing.actions import Action
from gig_lsp.parsing.lexing.scanner import scanners_of
from gig_lsp.parsing.lookahead import Lookahead, Option
from gig_lsp.parsing.recovery.skips import at_boundary, skips_after
from gig_lsp.parsing.recovery.trials import LEXEMES_PER_CHANGE, WINDOW, Repair, Trials
from gig_lsp.parsing.recovery.typos import may_be_misspelt, nearest_word
from gig_lsp.parsing.steps.step import Fault, FaultKind
from gig_lsp.profile import profile_of

EFFORT_OF_A_REPAIR: Final = 200
"""What weighing up the repairs for one error counts as, besides the steps that it reads ahead."""
BACK_STEPS: Final = 4
"""How many lexemes before the failure the mistake may be."""
BACK_STEPS_FOR_LONG_REPAIRS: Final = 2
LONGEST_REPAIR: Final = 7
MOST_SKIPS: Final = 3
"""Before dangling nodes. A repair that only skips may be as long as any."""
FEW_GUESSES: Final = 10
"""A long repair ends with any lexeme if so few can come, and otherwise only with a separator."""

_LINE_TAIL: Final = 40


class Recovery:
    def __init__(self, lookahead: Lookahead, dead_ends: list[Option]) -> None:
        """`dead_ends` are the paths that got furthest, best first."""
        self._lookahead = lookahead
        self._table = lookahead.table
        self._profile = profile_of(lookahead.table.grammar)
        self._dead_ends = dead_ends
        self._trials = Trials(lookahead, dead_ends[0].end)
        self._skips: dict[Option, list[Repair]] = {}
        self._alternatives: tuple[str, ...] = ()
        self._meant: dict[int, str] = {}
        self._effort = 1

    def is_at_boundary(self) -> bool:
        stuck = self._dead_ends[0]
        return at_boundary(self._lookahead, self._lookahead.lexemes(stuck.end, stuck.frontier))

    def complete(self) -> Iterator[None]:
        """At the end of a sentence or text, leave all that is still expected dangling."""
        growing = [_untouched(origin) for origin in self._dead_ends]
        while not self._trials.take_first(growing := self._inserting(growing)):
            assert growing, "a complete graph accepts the end of its text"
            # A deep nest is one mistake, however many brackets it takes to close.
            self._trials.start_afresh()
            yield None

    def mend(self, earlier: list[Option]) -> Iterator[None]:
        """`earlier` is the first dead end less its last lexeme, less its last two, and so on."""
        self._effort = EFFORT_OF_A_REPAIR
        for passed in self._attempts(self._dead_ends, earlier):
            if passed:
                return
            yield None

    def repair(self, searched: int, undecided: bool) -> Option:
        """The path to take, with a fault on the repair's first step."""
        best = self._trials.best or self._skipping(self._dead_ends[0])[0]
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
        else:
            expected = self._table.expected(best.origin.frontier)
            first.fault = Fault(skipped.kind, effort, expected, self._meant.get(skipped.start, ""))
        return best.path

    def _attempts(self, here: list[Option], earlier: list[Option]) -> Iterator[bool]:
        for origin in here:
            yield self._misspelling(origin) or self._unclosed_string(origin)
        for origin in here[:1] + earlier:
            if self._ends_line(origin):
                if self._table.indentation or not self._next_line_is_deeper(
                    origin, earlier[-1].end if earlier else origin.end
                ):
                    yield self._unfinished_line(_untouched(origin))
                break
        # `lett` is read as `let` and a name, so it fails two lexemes on.
        for origin in earlier[:2]:
            yield self._misspelling(origin)
        for origin in here + earlier:
            yield self._one_change(origin)
        for origin in here + earlier:
            for skip in self._skipping(origin):
                yield self._trials.take_first(self._with_one_more(skip))
        yield from self._long_repairs(here, earlier[:BACK_STEPS_FOR_LONG_REPAIRS])

    def _misspelling(self, origin: Option) -> bool:
        terminals = self._table.grammar.terminals
        for skip in self._skipping(origin)[:1]:
            if skip.skipped is not None and may_be_misspelt(skip.skipped.text, terminals):
                fitting = [terminals[number] for number in self._table.acceptable(origin.frontier)]
                meant, numbers = nearest_word(skip.skipped.text, fitting)
                if meant:
                    self._meant[skip.skipped.start] = meant
                    guesses = self._table.guesses(origin.frontier)
                    return self._trials.take_first(
                        [skip.then(action) for action in guesses if action[0].terminal in numbers]
                    )
        return False

    def _unclosed_string(self, origin: Option) -> bool:
        """A string without its closing quote still stands where a string would."""
        skips = self._skipping(origin)
        if not skips or skips[0].skipped is None or skips[0].skipped.kind != FaultKind.UNCLOSED:
            return False
        starters = scanners_of(self._table.grammar).starting_with(skips[0].skipped.text[0])
        strings = [terminal.id for terminal in starters if terminal.pattern is not None]
        actions = [action for action in self._table.guesses(origin.frontier) if action[0].terminal in strings]
        if self._trials.take_first([skip.then(action) for skip in skips for action in actions]):
            return True
        return self._unfinished_line(skips[0].then(actions[0]) if actions else skips[0])

    def _unfinished_line(self, repair: Repair) -> bool:
        """A line that is still being typed should not take its missing parts from the line below."""
        growing = [repair]
        for _ in range(LONGEST_REPAIR):
            growing = self._inserting(growing)
            tried = growing + [more for each in growing for more in self._separated(each)]
            if self._trials.take_first([each for each in tried if not each.leaves_open(self._profile)]):
                return True
        return False

    def _one_change(self, origin: Option) -> bool:
        trials, untouched = self._trials, _untouched(origin)
        if trials.take_first([untouched.then(action) for action in self._table.insertions(origin.frontier)]):
            return True
        passing = [
            action for action in self._table.guesses(origin.frontier) if trials.passes(untouched.then(action))
        ]
        names = tuple(dict.fromkeys([action[0].missing.display for action in passing if action[0].missing]))
        # Where any of several lexemes would do, or an empty pair of brackets, what is there is the mistake.
        if (len(names) != 1 or untouched.then(passing[0]).leaves_open(self._profile)) and trials.take_first(
            self._skipping(origin)
        ):
            return True
        if passing:
            trials.best, self._alternatives = untouched.then(passing[0]), names
        return bool(passing)

    def _long_repairs(self, here: list[Option], earlier: list[Option]) -> Iterator[bool]:
        """Each round, every repair gains a dangling node, and the runs of skips gain a skip."""
        trials = self._trials
        growing = [_untouched(origin) for origin in here + earlier]
        # Skipping lexemes that a cheaper repair has read would hide a second mistake close behind the first.
        unread = trials.best_read <= LEXEMES_PER_CHANGE
        for origin in here + earlier:
            growing += [skip for skip in self._skipping(origin) if unread or _is_no_lexeme(skip)]
        skips = [skip for origin in here for skip in self._skipping(origin)[:1]]
        for _ in range(1, LONGEST_REPAIR):
            growing = self._inserting(growing)
            yield trials.take_first(growing)
            skips = skips if trials.best_read <= 1 else []
            skips = [more for skip in skips for more in self._skip_more(skip)[:1]]
            yield trials.take_first(skips)
            growing += [skip for skip in skips if skip.cost <= MOST_SKIPS]
            for repair in growing:
                yield trials.take_first(self._separated(repair))

    def _ends_line(self, origin: Option) -> bool:
        indentation, last = self._table.indentation, origin.interpolation
        if indentation is not None and last is not None and last.terminal == indentation.newline:
            return True
        return self._lookahead.lexer.peek(origin.end, _LINE_TAIL).lstrip(" \t").startswith("\n")

    def _next_line_is_deeper(self, origin: Option, earliest: int) -> bool:
        """Text before `earliest` is not this unit's to read: a line begun there counts as flush left."""
        lexer = self._lookahead.lexer
        _, found, line = lexer.peek(earliest, origin.end - earliest).rpartition("\n")
        below = [each for each in lexer.peek(origin.end, WINDOW).split("\n")[1:] if each.strip()]
        return bool(below) and _indentation(below[0]) > (_indentation(line) if found else 0)

    def _inserting(self, repairs: list[Repair]) -> list[Repair]:
        return [
            each.then(action) for each in repairs for action in self._table.insertions(each.path.frontier)[:1]
        ]

    def _with_one_more(self, repair: Repair) -> list[Repair]:
        frontier = repair.path.frontier
        return [
            repair.then(action) for action in self._table.insertions(frontier) + self._table.guesses(frontier)
        ]

    def _separated(self, repair: Repair) -> list[Repair]:
        frontier = repair.path.frontier
        terminals = self._table.grammar.terminals
        numbers = self._table.acceptable(frontier)
        if len(numbers) > FEW_GUESSES:
            separators = self._profile.separators
            numbers = [each for each in numbers if each in separators or terminals[each].spelling == "\n"]
        actions: list[Action] = [
            action for number in numbers for action in self._table.supposing(frontier, number)
        ]
        return [repair.then(action) for action in actions]

    def _skipping(self, origin: Option) -> list[Repair]:
        if origin not in self._skips:
            self._skips[origin] = self._skip_more(_untouched(origin))
        return self._skips[origin]

    def _skip_more(self, repair: Repair) -> list[Repair]:
        found: list[Repair] = []
        for skipped in skips_after(self._lookahead, repair.path):
            skip, frontier = self._table.skipping(repair.path.frontier, skipped.terminal)
            path = Option(repair.path, skip, frontier, skipped.start, skipped.end)
            found.append(Repair(repair.origin, path, repair.skipped or skipped, repair.cost + 1))
        return found


def _indentation(line: str) -> int:
    return len(line) - len(line.lstrip())


def _is_no_lexeme(skip: Repair) -> bool:
    return skip.skipped is not None and skip.skipped.kind != FaultKind.UNEXPECTED


def _untouched(origin: Option) -> Repair:
    return Repair(origin, origin, None, 0)
