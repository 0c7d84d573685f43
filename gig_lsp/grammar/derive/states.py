"""How far a phrase has got. One state stands for all the productions that share what it holds so far.

A symbol that may be empty is stepped over, so every edge covers some text and no rule has to make a gap.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from gig_lsp.grammar.cfg.model import Cfg
from gig_lsp.graph.node import Label


class Rest(NamedTuple):
    """What a production still lacks."""

    symbols: tuple[int, ...]
    label: Label


@dataclass(eq=False)
class State:
    nonterminal: int
    rests: tuple[Rest, ...]
    final: bool
    edges: dict[int, State] | None = None

    @property
    def label(self) -> Label:
        """That of the phrase if it ends here, or else the atoms that it has however it ends."""
        if self.final:
            return next(rest.label for rest in self.rests if not rest.symbols)
        return tuple(atom for atom in self.rests[0].label if all(atom in rest.label for rest in self.rests))


class States:
    def __init__(self, cfg: Cfg) -> None:
        self.cfg = cfg
        self.nullable: set[int] = set()
        self._textual = set(range(len(cfg.terminals)))
        size = -1
        while size != (size := len(self.nullable) + len(self._textual)):
            for production in reversed(cfg.productions):
                if self.nullable.issuperset(production.rhs):
                    self.nullable.add(production.lhs)
                if not self._textual.isdisjoint(production.rhs):
                    self._textual.add(production.lhs)
        self.priorities = {production.lhs: production.priority for production in cfg.productions}
        rests: dict[int, list[Rest]] = {}
        for production in cfg.productions:
            rests.setdefault(production.lhs, []).append(Rest(production.rhs, production.label))
        self._interned: dict[tuple[int, frozenset[Rest]], State] = {}
        self._initial = {symbol: self._state(symbol, found) for symbol, found in rests.items()}

    def openings(self, nonterminal: int) -> dict[int, State]:
        """The symbols that its phrases can begin with, and the state after each."""
        return self.edges(self._initial[nonterminal])

    def edges(self, state: State) -> dict[int, State]:
        if state.edges is None:
            after: dict[int, list[Rest]] = {}
            for symbols, label in state.rests:
                if symbols and symbols[0] in self._textual:
                    after.setdefault(symbols[0], []).append(Rest(symbols[1:], label))
            state.edges = {symbol: self._state(state.nonterminal, rests) for symbol, rests in after.items()}
        return state.edges

    def run(self, state: State) -> tuple[list[int], State]:
        """The symbols that must come next, up to the state where the phrase may end or has a choice."""
        symbols = []
        while not state.final and len(edges := self.edges(state)) == 1:
            [(symbol, state)] = edges.items()
            symbols.append(symbol)
        return symbols, state

    def _state(self, nonterminal: int, rests: Iterable[Rest]) -> State:
        closed: dict[Rest, None] = {}
        for rest in rests:
            closed[rest] = None
            while rest.symbols and rest.symbols[0] in self.nullable:
                rest = Rest(rest.symbols[1:], rest.label)
                closed[rest] = None
        key = (nonterminal, frozenset(closed))
        if key not in self._interned:
            self._interned[key] = State(nonterminal, tuple(closed), any(not rest.symbols for rest in closed))
        return self._interned[key]
