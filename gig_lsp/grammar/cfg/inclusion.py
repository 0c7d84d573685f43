"""Proves that one frontier accepts every ending that another does, so that the other need not be tried.

That is undecidable in general, so the proof is a small game, and giving up is always safe. The narrow stack
reads on, a symbol of the grammar at a time, and the wide one must read the same symbols until it can reduce
to the very stack that the narrow one has reached.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import Final

from gig_lsp.grammar.cfg.lr0 import Lr0Automaton, Lr0State, state_of
from gig_lsp.graph.frontier import Frontier

_MOST_UNSHARED: Final = 24
"""Frontiers that differ in more cells are not compared."""
_SHARED_CELLS: Final = (1, 3, 8)
"""How many of the cells below their difference a proof may read, at each try."""
_MOST_MOVES: Final = 600
_USUAL_STACKS: Final = 32
"""Proofs that succeed follow few wide stacks at once, so a move with more than this counts many times."""
_MOST_KEPT: Final = 50_000

Stack = tuple[Lr0State, ...]
_Stacks = frozenset[Stack]
_Position = tuple[Stack, int, tuple[int, ...], _Stacks]
"""The stack below a phrase, its nonterminal, the symbols that it lacks, and where the wide stack can be."""


class _Verdict(Enum):
    PROVED = auto()
    UNPROVED = auto()
    NEEDS_MORE_CELLS = auto()


class Inclusion:
    def __init__(self, automaton: Lr0Automaton) -> None:
        self._automaton = automaton
        self._verdicts: dict[tuple[Stack, Stack], _Verdict] = {}

    def covers(self, wide: Frontier, narrow: Frontier) -> tuple[bool, int]:
        """Whether that is proved, and the depth at and below which no cell was read."""
        upper: list[Lr0State] = []
        lower: list[Lr0State] = []
        while wide is not narrow:
            if len(upper) + len(lower) > _MOST_UNSHARED:
                return False, max(min(wide.depth, narrow.depth) - 1, 0)
            if wide.depth >= narrow.depth:
                upper.append(state_of(wide.cell))
                wide = wide.down(1)
            else:
                lower.append(state_of(narrow.cell))
                narrow = narrow.down(1)
        verdict, count = _Verdict.UNPROVED, 0
        for count in _SHARED_CELLS:
            shared = [state_of(cell) for cell in wide.top(count)]
            verdict = self._verdict(tuple(shared + upper[::-1]), tuple(shared + lower[::-1]))
            if verdict is not _Verdict.NEEDS_MORE_CELLS:
                break
        return verdict is _Verdict.PROVED, max(wide.depth - count, 0)

    def _verdict(self, wide: Stack, narrow: Stack) -> _Verdict:
        verdict = self._verdicts.get((wide, narrow))
        if verdict is None:
            if len(self._verdicts) > _MOST_KEPT:
                self._verdicts.clear()
            game = _Game(self._automaton, max(len(wide), len(narrow)))
            verdict = self._verdicts[wide, narrow] = game.play(wide, narrow)
        return verdict


class _Game:
    def __init__(self, automaton: Lr0Automaton, height: int) -> None:
        self._automaton = automaton
        self._height = height
        self._pending: list[_Position] = []
        self._moves = 0
        self._is_too_shallow = False

    def play(self, wide: Stack, narrow: Stack) -> _Verdict:
        automaton = self._automaton
        terminals = (1 << len(automaton.cfg.terminals)) - 1
        seen: set[_Position] = set()
        self._go_on(narrow, self._reduced([wide]))
        while self._pending:
            position = self._pending.pop()
            if position in seen:
                continue
            seen.add(position)
            self._moves += 1
            if self._moves > _MOST_MOVES:
                return _Verdict.UNPROVED
            below, lhs, rest, stacks = position
            if not rest:
                if lhs != automaton.whole.lhs:
                    self._go_on((*below, automaton.goto(below[-1], lhs)), stacks)
                elif not any(item.production.lhs == lhs for stack in stacks for item in stack[-1].complete):
                    return _Verdict.UNPROVED
                continue
            symbol, rest = rest[0], rest[1:]
            if symbol < 0:
                self._repeat(below, lhs, ~symbol, rest, stacks)
                continue
            if symbol in automaton.empty:
                self._pending.append((below, lhs, rest, stacks))
            acceptable = 0
            after: list[Stack] = []
            for stack in stacks:
                acceptable |= stack[-1].next
                if stack[-1].next >> symbol & 1:
                    after.append((*stack, automaton.goto(stack[-1], symbol)))
            if after:
                self._pending.append((below, lhs, rest, self._reduced(after)))
            elif automaton.corners.get(symbol, 1 << symbol) & terminals & ~acceptable:
                return _Verdict.UNPROVED
            else:
                # The wide stack may know the same text by another name.
                for production in automaton.productions_of[symbol]:
                    if production.rhs[:1] != (symbol,):
                        self._pending.append((below, lhs, (*production.rhs, ~symbol, *rest), stacks))
        return _Verdict.NEEDS_MORE_CELLS if self._is_too_shallow else _Verdict.PROVED

    def _repeat(self, below: Stack, lhs: int, symbol: int, rest: tuple[int, ...], stacks: _Stacks) -> None:
        """`~symbol` stands for any number of the tails of that symbol's left-recursive productions."""
        self._pending.append((below, lhs, rest, stacks))
        for production in self._automaton.productions_of[symbol]:
            if production.rhs[:1] == (symbol,):
                self._pending.append((below, lhs, (*production.rhs[1:], ~symbol, *rest), self._low(stacks)))

    def _low(self, stacks: _Stacks) -> _Stacks:
        """Without the taller stacks, a repetition leads back to a position that has been seen."""
        return frozenset([stack for stack in stacks if len(stack) <= self._height + 1])

    def _go_on(self, narrow: Stack, stacks: _Stacks) -> None:
        """Queue each way to end a phrase that is open on top of the narrow stack."""
        if narrow in stacks:
            return
        stacks = self._low(stacks)
        for item in narrow[-1].items:
            if item.length >= len(narrow):
                self._is_too_shallow = True
            else:
                below = narrow[: len(narrow) - item.length]
                self._pending.append((below, item.production.lhs, item.production.rhs[item.dot :], stacks))

    def _reduced(self, pending: list[Stack]) -> _Stacks:
        """These stacks, and all that they can be reduced to."""
        found: set[Stack] = set()
        while pending:
            stack = pending.pop()
            if stack not in found:
                found.add(stack)
                for item in stack[-1].complete:
                    if item.length < len(stack) and item.production is not self._automaton.whole:
                        below = stack[: len(stack) - item.length]
                        pending.append((*below, self._automaton.goto(below[-1], item.production.lhs)))
        self._moves += len(found) ** 2 // _USUAL_STACKS
        return frozenset(found)
