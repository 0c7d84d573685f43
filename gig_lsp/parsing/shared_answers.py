"""A rule source's answers under the top cells that they depend on, for all the documents of a grammar."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

from gig_lsp.grammar.model import Grammar
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import Cell, Interpolation

_DEEPEST: Final = 24
_MOST: Final = 100_000
"""The answers are dropped past this many, so that memory stays level."""


class _Trie:
    """The answers that depend on just the cells on the way here, from the top of the frontier down."""

    __slots__ = ("accepted", "below", "interpolations")

    def __init__(self) -> None:
        self.below: dict[Cell, _Trie] = {}
        self.accepted: tuple[int, int] | None = None
        self.interpolations: dict[int, tuple[Sequence[Interpolation], int]] = {}


class SharedAnswers:
    def __init__(self, grammar: Grammar) -> None:
        self._source = grammar.source
        self._root = _Trie()
        self._size = 0

    def accepted(self, frontier: Frontier) -> tuple[int, int]:
        trie: _Trie | None = self._root
        level: Frontier | None = frontier
        while trie is not None and level is not None:
            trie, level = trie.below.get(level.cell), level.below
            if trie is not None and trie.accepted is not None:
                return trie.accepted
        answer = self._source.accepted(frontier)
        if answer[1] <= _DEEPEST:
            self._place(frontier, answer[1]).accepted = answer
        return answer

    def interpolations(self, frontier: Frontier, terminal: int) -> tuple[Sequence[Interpolation], int]:
        trie: _Trie | None = self._root
        level: Frontier | None = frontier
        while trie is not None and level is not None:
            trie, level = trie.below.get(level.cell), level.below
            if trie is not None and terminal in trie.interpolations:
                return trie.interpolations[terminal]
        answer = self._source.interpolations(frontier, terminal)
        if answer[1] <= _DEEPEST:
            self._place(frontier, answer[1]).interpolations[terminal] = answer
        return answer

    def _place(self, frontier: Frontier, reach: int) -> _Trie:
        self._size += 1
        if self._size > _MOST:
            self._root, self._size = _Trie(), 0
        trie = self._root
        for cell in reversed(frontier.top(reach)):
            if cell not in trie.below:
                trie.below[cell] = _Trie()
            trie = trie.below[cell]
        return trie
