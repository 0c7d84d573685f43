"""What a CFG's interpolation adds to the tree: the phrases reduced before its lexeme, then the lexeme."""

from __future__ import annotations

from collections import deque
from typing import Final

from gig_lsp.grammar.cfg.lr0 import Item, Lr0Automaton
from gig_lsp.grammar.cfg.model import Production
from gig_lsp.graph.footprint import Footprint
from gig_lsp.graph.fragment import Fragment, Part, hole, skipped_text
from gig_lsp.graph.node import DANGLING, GAP, HOLE, LEXEME, PHRASE, Label

_LONGEST_SHARED: Final = 64
_MOST_SHARED: Final = 20_000

_Key = tuple[tuple[Item, ...], int, bool]


def label_of(automaton: Lr0Automaton, symbol: int) -> Label:
    cfg = automaton.cfg
    if cfg.is_terminal(symbol):
        name = cfg.terminals[symbol].name
        return (name,) if name else ()
    nonterminal = cfg.nonterminal(symbol)
    return () if nonterminal.inline else (nonterminal.name,)


class CfgAddendum:
    __slots__ = ("_cells", "_dangling", "_ends_text", "_fragments", "_read", "_reduced")

    def __init__(self, fragments: Fragments, reduced: tuple[Item, ...], cells: int, ends_text: bool) -> None:
        self._fragments = fragments
        self._reduced = reduced
        self._cells = cells
        self._ends_text = ends_text
        self._read: Fragment | None = None
        self._dangling: Fragment | None = None

    def fragment(self, dangles: bool) -> Fragment:
        if dangles:
            if self._dangling is None:
                self._dangling = self._fragments.of(self._reduced, self._cells, True)
            return self._dangling
        if self._read is None and self._ends_text:
            self._read = self._fragments.last(self._reduced, self._cells)
        elif self._read is None:
            self._read = self._fragments.of(self._reduced, self._cells, False)
        return self._read

    def productions(self) -> list[Production]:
        """Those that it reduces, the empty ones included."""
        return self._fragments.productions(self._reduced, self._ends_text)


class Fragments:
    """A fragment depends only on the reductions, so many interpolations share each."""

    def __init__(self, automaton: Lr0Automaton) -> None:
        self._automaton = automaton
        self._shared: dict[_Key, Fragment] = {}
        self._footprints: dict[tuple[int, bool], Footprint] = {}

    def footprint(self, reduced: tuple[Item, ...], cells: int) -> Footprint:
        """A shift alone writes the top cell too, since skipped text would go there."""
        appends = not reduced or _appends(reduced[-1])
        found = self._footprints.get((cells, appends))
        if found is None:
            found = self._footprints[cells, appends] = Footprint(
                1 - cells, 1 - cells + int(appends), 2 - cells
            )
        return found

    def of(self, reduced: tuple[Item, ...], cells: int, dangles: bool) -> Fragment:
        found = self._shared.get((reduced, cells, dangles))
        if found is None:
            row = self._reduce(reduced, cells)[0]
            leaf = Part(DANGLING if dangles else LEXEME)
            # Skipped text goes beside the dangling node that takes its place, or else between phrases.
            found = Fragment(
                [row, [skipped_text(), leaf]] if dangles else [[*row, skipped_text()], [leaf]], leaf
            )
            if len(self._shared) > _MOST_SHARED:
                self._shared.clear()
            if len(reduced) <= _LONGEST_SHARED:
                self._shared[reduced, cells, dangles] = found
        return found

    def last(self, reduced: tuple[Item, ...], cells: int) -> Fragment:
        """The first cell holds only the text that was skipped before any lexeme."""
        row, is_phrase = self._reduce(reduced, cells) if cells > 1 else ([], False)
        if is_phrase:
            return Fragment([[row[0].adopt([hole(0), *row[0].children, skipped_text()])]], None)
        cfg = self._automaton.cfg
        rule = next(production.rule for production in cfg.productions if production.lhs == cfg.start)
        for part in row:
            part.rule = part.rule or rule
        root = Part(PHRASE, (cfg.nonterminal(cfg.start).name,)).adopt([hole(0), *row, skipped_text()])
        return Fragment([[root]], None, not reduced or bool(reduced[-1].production.label))

    def productions(self, reduced: tuple[Item, ...], ends_text: bool) -> list[Production]:
        empty = [self._automaton.cfg.start] if ends_text and not reduced else []
        for item in reduced:
            empty += [symbol for at, symbol in enumerate(item.production.rhs) if item.empty >> at & 1]
        found = [item.production for item in reduced]
        while empty:
            found.append(self._automaton.empty[empty.pop()])
            empty.extend(found[-1].rhs)
        return found

    def _reduce(self, reduced: tuple[Item, ...], cells: int) -> tuple[list[Part], bool]:
        """The row that the reductions leave, and whether that is one phrase and no inline rule's list.

        The top cell holds one leaf, and each reduction ends with the result of the one before. So whether a
        `?rule` has just one child never depends on what a hole holds.
        """
        cell = cells - 1
        row = deque([hole(cell)])
        unruled = [row[0]]
        is_phrase = False
        for item in reduced:
            production = item.production
            if is_phrase and len(production.rhs) == 1 and (production.label or production.collapses):
                if not production.collapses:
                    row[0].label = tuple(sorted({*row[0].label, *production.label}))
                continue
            # The row stands for the last symbol that is not empty.
            last = max([index for index in range(len(production.rhs)) if not item.empty >> index & 1])
            for symbol in production.rhs[last + 1 :]:
                row.extend(self._gaps(symbol))
            for index in range(last - 1, -1, -1):
                if item.empty >> index & 1:
                    row.extendleft(reversed(self._gaps(production.rhs[index])))
                else:
                    cell -= 1
                    row.appendleft(hole(cell))
                    unruled.append(row[0])
            if production.label or production.rule.name:
                for part in unruled:
                    part.rule = production.rule
                unruled = []
            if production.label and not (production.collapses and len(row) == 1):
                row = deque([Part(PHRASE, production.label).adopt(list(row))])
                row[0].rule = production.rule
            is_phrase = bool(production.label) and row[0].kind is not HOLE
        return list(row), is_phrase

    def _gaps(self, symbol: int) -> list[Part]:
        production = self._automaton.empty[symbol]
        inner = [gap for part in production.rhs for gap in self._gaps(part)]
        if not production.label:
            return inner
        return [Part(GAP, tuple(sorted({*production.label, *[atom for gap in inner for atom in gap.label]})))]


def _appends(item: Item) -> bool:
    """Whether reducing it only makes an inline list longer."""
    production = item.production
    return (
        not production.label
        and production.rhs[0] == production.lhs
        and item.length > 1
        and not item.empty & 1
    )
