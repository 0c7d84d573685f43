"""The LR(0) automaton of a CFG, built as documents need it. Its states are the frontier's cells.

Empty productions are never applied. An item steps over a symbol that may be empty and remembers that it did,
so every cell covers some text, and hidden left recursion cannot loop.
"""

from __future__ import annotations

from gig_lsp.grammar.cfg.model import Cfg, Production
from gig_lsp.graph.interpolation import END_OF_TEXT, Cell
from gig_lsp.graph.rule import Rule


class Item:
    """A production, read up to `dot`."""

    __slots__ = ("dot", "empty", "length", "next", "number", "production")

    def __init__(self, number: int, production: Production, dot: int, empty: int) -> None:
        self.number = number
        self.production = production
        self.dot = dot
        # A bit for each symbol before the dot that was taken as empty.
        self.empty = empty
        # How many cells the symbols before the dot fill.
        self.length = dot - empty.bit_count()
        self.next = production.rhs[dot] if dot < len(production.rhs) else -1


class Lr0State:
    def __init__(self, symbol: int, items: list[Item], corners: dict[int, int]) -> None:
        self.cell = Cell(self)
        self.symbol = symbol
        self.items = items
        # A bit for each symbol that can come next without closing a phrase.
        self.next = 0
        for item in items:
            if item.next >= 0:
                self.next |= corners.get(item.next, 1 << item.next)
        self.complete = sorted(
            (item for item in items if item.next < 0),
            key=lambda item: (-item.production.priority, item.empty.bit_count(), item.number),
        )
        # The cells and the nonterminal of each phrase that is open here.
        self.open = sorted({(item.length, item.production.lhs) for item in items if item.production.lhs >= 0})
        self.gotos: dict[int, Lr0State] = {}


def state_of(cell: Cell) -> Lr0State:
    content = cell.content
    assert isinstance(content, Lr0State)
    return content


class Lr0Automaton:
    """Builds states as documents come to need them."""

    def __init__(self, cfg: Cfg) -> None:
        self.cfg = cfg
        self.whole = Production(-1, (cfg.start, END_OF_TEXT), (), False, 0, Rule("", ""))
        self.empty: dict[int, Production] = _empty_productions(cfg)
        self.symbols = len(cfg.terminals) + len(cfg.nonterminals)
        self.longest = max([len(production.rhs) for production in cfg.productions], default=0)
        self.productions_of: dict[int, list[Production]] = {}
        self._opened_by: dict[int, list[Item]] = {}
        # For each nonterminal, the symbols that its productions begin with.
        self.firsts: dict[int, dict[int, None]] = {production.lhs: {} for production in cfg.productions}
        for number, production in enumerate(cfg.productions):
            self.productions_of.setdefault(production.lhs, []).append(production)
            for item in self._from(number, production, 0, 0):
                if item.next >= 0:
                    self.firsts[production.lhs][item.next] = None
                    opened = self._from(number, production, item.dot + 1, item.empty)
                    self._opened_by.setdefault(item.next, []).extend(opened)
        self.corners: dict[int, int] = _left_corners(self.firsts)
        self._interned: dict[tuple[tuple[int, int, int], ...], Lr0State] = {}
        self.initial = self._intern(-1, self._from(-1, self.whole, 0, 0))

    def goto(self, state: Lr0State, symbol: int) -> Lr0State:
        found = state.gotos.get(symbol)
        if found is None:
            items: list[Item] = []
            for item in state.items:
                if item.next == symbol:
                    items += self._from(item.number, item.production, item.dot + 1, item.empty)
            items += [
                item for item in self._opened_by.get(symbol, []) if state.next >> item.production.lhs & 1
            ]
            found = state.gotos[symbol] = self._intern(symbol, items)
        return found

    def _from(self, number: int, production: Production, dot: int, empty: int) -> list[Item]:
        """The item at `dot`, and those past each symbol there that may be empty."""
        items = [Item(number, production, dot, empty)]
        while items[-1].next in self.empty:
            empty |= 1 << dot
            dot += 1
            items.append(Item(number, production, dot, empty))
        return items

    def _intern(self, symbol: int, items: list[Item]) -> Lr0State:
        # Items that differ only in which symbols were empty have the same future, so one is enough.
        distinct: dict[tuple[int, int, int], Item] = {}
        for item in sorted(items, key=lambda item: (item.number, item.dot, -item.empty)):
            distinct.setdefault((item.number, item.dot, item.length), item)
        key = ((symbol, 0, 0), *[(item.number, item.dot, item.empty) for item in distinct.values()])
        found = self._interned.get(key)
        if found is None:
            found = self._interned[key] = Lr0State(symbol, list(distinct.values()), self.corners)
        return found


def _empty_productions(cfg: Cfg) -> dict[int, Production]:
    """For each nonterminal that may be empty, a production that makes it so without going round."""
    empty: dict[int, Production] = {}
    size = -1
    while size != len(empty):
        size = len(empty)
        for production in cfg.productions:
            if production.lhs not in empty and all(symbol in empty for symbol in production.rhs):
                empty[production.lhs] = production
    return empty


def _left_corners(firsts: dict[int, dict[int, None]]) -> dict[int, int]:
    """For each nonterminal, a bit for itself and for every symbol that it can begin with."""
    corners = {symbol: 1 << symbol for symbol in firsts}
    changed = True
    while changed:
        changed = False
        for symbol in reversed(list(firsts)):
            bits = corners[symbol]
            for first in firsts[symbol]:
                bits |= corners.get(first, 1 << first)
            if bits != corners[symbol]:
                corners[symbol] = bits
                changed = True
    return corners
