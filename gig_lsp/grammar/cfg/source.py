"""The rule source that derives interpolations from a CFG as they are needed.

A lexeme closes some complete phrases, then extends an open one or opens one above what it closed.
"""

from collections.abc import Sequence
from typing import Final

from gig_lsp.grammar.cfg.addendum import DerivedAddendum, label_of
from gig_lsp.grammar.cfg.closing import Closings
from gig_lsp.grammar.cfg.finishing import NOTHING, Finishing
from gig_lsp.grammar.cfg.model import Cfg
from gig_lsp.grammar.cfg.prefixes import Item, Prefix, Prefixes, prefix_of
from gig_lsp.grammar.terminal import missing_lexeme, noun_for
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import DANGLE, END, END_OF_TEXT, READ, Cell, Interpolation, Missing
from gig_lsp.graph.node import PHRASE, Label, Node

MANY_TERMINALS: Final = 3
"""A list of expected things names a phrase that can begin with this many terminals, not the terminals."""

_OPENERS: Final = {")": "(", "]": "[", "}": "{"}


class DerivedRules:
    def __init__(self, cfg: Cfg) -> None:
        self.cfg = cfg
        self._prefixes = Prefixes(cfg)
        self._closings = Closings(self._prefixes)
        self._finishing = Finishing(self._prefixes)
        self._terminal_bits = (1 << len(cfg.terminals)) - 1
        self.initial: Cell = self._prefixes.initial.cell

    def accepted(self, frontier: Frontier) -> tuple[int, int]:
        bits, reach = self._closings.outlook(frontier)
        return bits & self._terminal_bits, reach

    def interpolations(self, frontier: Frontier, terminal: int) -> tuple[Sequence[Interpolation], int]:
        bits, reach = self._closings.outlook(frontier)
        if not bits >> terminal & 1:
            return (), reach
        found = self._placing(frontier, terminal, END if terminal == END_OF_TEXT else READ, None)
        return found, reach

    def concessions(self, frontier: Frontier) -> Sequence[Interpolation]:
        needed = self._finishing.plan(frontier)[1]
        if needed == NOTHING:
            return ()
        found = self._placing(frontier, needed, DANGLE, self._missing(needed))
        if len(found) > 1:
            found = [min(found, key=lambda way: self._left_after(frontier, way))]
        for symbol in self._wanted(prefix_of(frontier.cell)):
            if symbol != needed and not self.cfg.is_terminal(symbol):
                found += self._placing(frontier, symbol, DANGLE, self._missing(symbol))[:1]
        return found

    def expected(self, frontier: Frontier) -> list[str]:
        prefixes = [prefix_of(frontier.cell)]
        prefixes += [
            site.reached for site in self._closings.sites(frontier, self._terminal_bits) if site.reached
        ]
        symbols = [self._finishing.plan(frontier)[1]]
        symbols += [symbol for prefix in prefixes for symbol in self._wanted(prefix)]
        starts = {symbol: self._first_terminals(symbol) for symbol in symbols if symbol != NOTHING}
        phrases: dict[int, int] = {}
        covered = 0
        for symbol, bits in sorted(starts.items(), key=lambda start: -start[1].bit_count()):
            if (bits & ~covered).bit_count() >= MANY_TERMINALS:
                phrases[symbol] = bits
                covered |= bits
        names: list[str] = []
        for symbol, bits in starts.items():
            if symbol in phrases:
                names.append(self._missing(symbol).display)
            else:
                names += [t.display for t in self.cfg.terminals if (bits & ~covered) >> t.id & 1]
        return list(dict.fromkeys(names))

    def sketch(self, slots: list[Node], cells: Sequence[Cell], contents: Sequence[list[Node]]) -> None:
        for cell, nodes in zip(cells, contents, strict=True):
            symbol = prefix_of(cell).symbol
            named = symbol >= 0 and not self.cfg.is_terminal(symbol)
            slot = Node(PHRASE, label_of(self._prefixes, symbol) if named else ())
            slot.adopt(nodes)
            slots.append(slot)

    def describe(self, label: Label) -> Missing:
        return Missing(label, noun_for(label[0]) if label else "something")

    def _placing(
        self, frontier: Frontier, symbol: int, kind: int, missing: Missing | None
    ) -> list[Interpolation]:
        top = prefix_of(frontier.cell)
        found: list[Interpolation] = []
        if top.next >> symbol & 1:
            found.append(self._interpolation(kind, symbol, missing, (), (), top, ()))
        for site in self._closings.sites(frontier, 1 << symbol):
            assert site.reached is not None
            removed = tuple(frontier.top(frontier.depth - site.base.depth))
            closed = site.closed.in_order()
            found.append(
                self._interpolation(
                    kind, symbol, missing, removed, (site.reached.cell,), site.reached, closed
                )
            )
        return found

    def _interpolation(
        self,
        kind: int,
        symbol: int,
        missing: Missing | None,
        removed: tuple[Cell, ...],
        added: tuple[Cell, ...],
        host: Prefix,
        closed: tuple[Item, ...],
    ) -> Interpolation:
        after = self._prefixes.after(host, symbol)
        return Interpolation(
            kind,
            symbol if self.cfg.is_terminal(symbol) else -1,
            removed,
            (*added, after.cell),
            DerivedAddendum(self._prefixes, closed, symbol),
            announcer=self._announcer(after) if kind == DANGLE else 0,
            missing=missing,
        )

    def _announcer(self, prefix: Prefix) -> int:
        """How many cells down the phrase begins or, for a closing bracket, its opening one is."""
        item = max(prefix.items, key=lambda each: each.length)
        filled = [
            symbol for at, symbol in enumerate(item.production.rhs[: item.dot]) if not item.empty >> at & 1
        ]
        texts = [
            self.cfg.terminals[s].spelling or "" if self.cfg.is_terminal(s) else "" for s in reversed(filled)
        ]
        opener = _OPENERS.get(texts[0][:1])
        return next((at for at, text in enumerate(texts, 1) if opener and opener in text), item.length)

    def _left_after(self, frontier: Frontier, way: Interpolation) -> int:
        after = frontier.down(len(way.removed))
        for cell in way.added:
            after = Frontier(cell, after, ())
        return self._finishing.plan(after)[0]

    def _missing(self, symbol: int) -> Missing:
        if self.cfg.is_terminal(symbol):
            return missing_lexeme(self.cfg.terminals[symbol])
        return self.describe(label_of(self._prefixes, symbol))

    def _first_terminals(self, symbol: int) -> int:
        return self._prefixes.corners.get(symbol, 1 << symbol) & self._terminal_bits

    def _wanted(self, prefix: Prefix) -> list[int]:
        """The named symbols that the prefix's items want next, looking through inline rules."""
        symbols = list(dict.fromkeys([item.next for item in prefix.items if item.next >= 0]))
        named: list[int] = []
        for symbol in symbols:
            if self.cfg.is_terminal(symbol) or not self.cfg.nonterminal(symbol).inline:
                named.append(symbol)
            else:
                symbols += [first for first in self._prefixes.firsts[symbol] if first not in symbols]
        return named
