"""The chains of first members that lead from a phrase down to its first lexeme.

Any such chain is one with no nonterminal twice, into which cycles have been interpolated. The chains become
insertions, and the cycles, which are the grammar's left recursions, become proper interpolations.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Final, NamedTuple, TypeVar

from gig_lsp.grammar.derive.states import State, States

MOST_RULES: Final = 5_000
"""A longer grammar is of no use to a reader, and takes seconds to load."""
MOST_STEPS: Final = 20 * MOST_RULES
"""Among many mutually left-recursive rules, most chains are dead ends, which the count of rules misses."""

Spine = tuple[State, ...]
"""From the top: the state of each phrase once it has its first member."""


class Cycle(NamedTuple):
    """A left recursion, from the nonterminal down to itself."""

    above: Spine
    turn: State
    """The lowest phrase that has a second member. The rule's lexeme begins that member."""
    below: tuple[int, ...]
    """The nonterminals of one member each that lead down from there, ending in the one that recurs."""


class Tangled(Exception):
    pass


class TooMany(Exception):
    pass


_T = TypeVar("_T")


def at_most(items: Iterator[_T]) -> Iterator[_T]:
    """For things that each make at least one rule."""
    yield from islice(items, MOST_RULES)
    for _ in items:
        raise TooMany


class Spines:
    def __init__(self, states: States) -> None:
        self._states = states
        self._steps = 0

    def to_terminals(self, nonterminal: int) -> Iterator[tuple[Spine, int]]:
        for spine, symbol in self._chains(nonterminal, None):
            if self._states.cfg.is_terminal(symbol):
                yield spine, symbol

    def cycles(self, nonterminal: int) -> Iterator[Cycle]:
        openers = self._openers(nonterminal)
        if nonterminal not in openers:
            return
        # Chains of single members all give the same brackets, so the shortest serves. Unit cycles end here.
        units: dict[int, tuple[int, ...]] = {nonterminal: (nonterminal,)}
        reached = [nonterminal]
        for symbol in reached:
            for state in openers.get(symbol, []):
                if state.final and state.nonterminal not in units:
                    units[state.nonterminal] = (state.nonterminal, *units[symbol])
                    reached.append(state.nonterminal)
        recurring = [nonterminal]
        for symbol in recurring:
            above = dict.fromkeys(state.nonterminal for state in openers.get(symbol, []))
            recurring += [each for each in above if each not in recurring]
        for spine, symbol in self._chains(nonterminal, set(recurring)):
            if symbol in units and self._states.edges(spine[-1]):
                yield Cycle(spine[:-1], spine[-1], units[symbol])

    def _openers(self, top: int) -> dict[int, list[State]]:
        """For each nonterminal that `top` can begin with, the states that it opens."""
        openers: dict[int, list[State]] = {}
        reached = [top]
        for nonterminal in reached:
            for symbol, state in self._states.openings(nonterminal).items():
                if not self._states.cfg.is_terminal(symbol):
                    if symbol not in openers and symbol != top:
                        reached.append(symbol)
                    openers.setdefault(symbol, []).append(state)
        return openers

    def _chains(self, top: int, within: set[int] | None) -> Iterator[tuple[Spine, int]]:
        """Each spine from `top` with no nonterminal twice, and the first member of its lowest phrase."""
        states = self._states
        pending: list[tuple[Spine, int]] = [((), top)]
        while pending:
            spine, symbol = pending.pop()
            self._steps += 1
            if self._steps > MOST_STEPS:
                raise Tangled
            if spine:
                yield spine, symbol
            if not states.cfg.is_terminal(symbol) and all(state.nonterminal != symbol for state in spine):
                for first, state in reversed(states.openings(symbol).items()):
                    if within is None or first in within:
                        pending.append(((*spine, state), first))
